import { NextResponse, type NextRequest } from 'next/server';
import { isBodyLongerThan } from './lib/server/body';
import { contentPolicy, newNonce } from './lib/server/content-policy';
import { errorResponse } from './lib/server/respond';

/** Files stay in the browser, so only the log drain takes a body. */
const MOST_BODY_BYTES = 16_384;

/** Sets the content policy and refuses large requests. Access is checked by each route and page, never here. */
export async function proxy(request: NextRequest): Promise<Response> {
  if (await isBodyLongerThan(MOST_BODY_BYTES, request))
    return errorResponse('too_large', `A request may have at most ${MOST_BODY_BYTES} bytes.`);
  const policy = contentPolicy(newNonce());
  // Next reads the nonce from the request's own header.
  const forwarded = new Headers(request.headers);
  forwarded.set('content-security-policy', policy);
  const response = NextResponse.next({ request: { headers: forwarded } });
  response.headers.set('content-security-policy', policy);
  return response;
}

// A worker takes its policy from its own script's response, so those static files pass through here too.
// The drain does not: Next would hold its body for this function, and cut it short. It has limits of its own.
export const config = {
  matcher: [
    '/((?!_next/static|api/logs/drain$|api/logs/drain/v1/logs$).*)',
    '/_next/static/(.*worker.*\\.js)',
  ],
};

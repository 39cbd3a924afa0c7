import { isInputError, isSourceError, messageOf } from '../errors';

const STATUSES: Record<string, number> = {
  not_found: 404,
  bad_data: 422,
  cancelled: 499,
  warehouse_query: 502,
  warehouse_sign_in: 502,
  warehouse_unavailable: 503,
  warehouse_timeout: 504,
};
const NO_CACHE = { 'cache-control': 'private, no-store' };

export function errorResponse(code: string, message: string): Response {
  return Response.json({ error: { code, message } }, { status: STATUSES[code] ?? 500, headers: NO_CACHE });
}

function logFailure(request: Request, code: string, cause: unknown): void {
  const route = new URL(request.url).pathname;
  console.error(
    JSON.stringify({
      timestamp: new Date().toISOString(),
      level: 'error',
      route,
      code,
      message: messageOf(cause),
    }),
  );
}

/** Answers with the work's result. Of a failure, the browser gets only words that we wrote. */
export async function respond(request: Request, work: () => Promise<unknown>): Promise<Response> {
  try {
    return Response.json(await work(), { headers: NO_CACHE });
  } catch (error) {
    if (request.signal.aborted) return errorResponse('cancelled', 'The request was cancelled.');
    if (isInputError(error)) return errorResponse('bad_data', error.message);
    if (isSourceError(error)) {
      logFailure(request, error.code, error.cause ?? error);
      return errorResponse(error.code, error.message);
    }
    logFailure(request, 'internal', error);
    return errorResponse('internal', 'The server failed. Its log has the cause.');
  }
}

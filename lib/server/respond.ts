import { isInputError, isSourceError, messageOf } from '../errors';

const STATUSES: Record<string, number> = {
  bad_request: 400,
  not_found: 404,
  bad_data: 422,
  cancelled: 499,
  warehouse_query: 502,
  warehouse_sign_in: 502,
  warehouse_unavailable: 503,
  source_unavailable: 503,
  warehouse_timeout: 504,
};
const NO_CACHE = { 'cache-control': 'private, no-store' };

export function errorResponse(code: string, message: string): Response {
  return Response.json({ error: { code, message } }, { status: STATUSES[code] ?? 500, headers: NO_CACHE });
}

export function logFailure(request: Request, code: string, cause: unknown): void {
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

/**
 * Every data route answers through this: with the work's Response, or its result as JSON. The signal
 * ends the work and any stream that it returns. Of a failure, the browser gets only words that we wrote.
 */
export async function respond(
  request: Request,
  work: (signal: AbortSignal) => Promise<unknown>,
): Promise<Response> {
  try {
    const result = await work(request.signal);
    return result instanceof Response ? result : Response.json(result, { headers: NO_CACHE });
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

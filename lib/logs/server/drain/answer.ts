// The drain's side of HTTP. It never asks for sign-in, and logs no delivery that it takes: that line would be drained too.
import { isSourceError, SourceError } from '../../../errors';
import { logSettings } from '../../../feed/server/settings';
import { isBodyLongerThan } from '../../../server/body';
import type { Environment } from '../../../server/environment';
import { errorResponse, logFailure, NO_CACHE } from '../../../server/respond';
import { singleton } from '../../../server/singleton';
import type { LogService } from '../service';
import { skipBody } from './body';
import { bearerToken, SIGNATURE_HEADER } from './credentials';
import { RateError, type Receipt } from './drain';

const LOG_EVERY_MS = 60_000;
/** Vercel's unsigned trial has no entries. */
const TRIAL_BYTES = 4;
/** The codes of google.rpc.Status, which OTLP's errors carry, by HTTP status. */
const RPC_CODES: Record<number, number> = { 400: 3, 401: 16, 403: 7, 413: 8, 415: 3, 429: 8 };
const RPC_INTERNAL = 13;

const isFromVercel = ({ headers }: Request): boolean => headers.has(SIGNATURE_HEADER);
const hasCredentials = (request: Request): boolean =>
  isFromVercel(request) || bearerToken(request.headers) !== undefined;

function checkOpen(env: Environment): void {
  if (env.VERCEL || env.RELAY_URL)
    throw new SourceError(
      'closed',
      'This Fanline keeps no logs. Send the drain to a long-running one, and set RELAY_URL here.',
    );
  if (!env.LOGS_DRAIN_SECRET)
    throw new SourceError('closed', 'The drain is closed, since LOGS_DRAIN_SECRET is not set.');
  logSettings(env);
}

/** An ExportLogsServiceResponse, whose 64-bit count is text in JSON. */
const otlpAnswer = ({ rejected, reason }: Receipt): object =>
  rejected > 0 ? { partialSuccess: { rejectedLogRecords: String(rejected), errorMessage: reason } } : {};

function refusal(request: Request, error: unknown, service?: LogService): Response {
  const { code, message } = isSourceError(error)
    ? error
    : request.signal.aborted
      ? { code: 'cancelled', message: 'The sender broke off.' }
      : { code: 'internal', message: 'The server failed. Its log has the cause.' };
  if (hasCredentials(request)) service?.drainLink?.refusals.add(message, service.drain!.hadSecret(request));
  const logged = singleton('drain/logged', () => new Map<string, number>());
  if (performance.now() - (logged.get(code) ?? -Infinity) >= LOG_EVERY_MS) {
    logged.set(code, performance.now());
    logFailure(request, code, error);
  }
  const { status, headers } = errorResponse(code, message);
  if (error instanceof RateError) headers.set('retry-after', String(error.secondsToWait));
  if (status === 401) headers.set('www-authenticate', 'Bearer');
  const rpcStatus = isFromVercel(request) ? {} : { code: RPC_CODES[status] ?? RPC_INTERNAL, message };
  return Response.json({ error: { code, message }, ...rpcStatus }, { status, headers });
}

async function answer(request: Request, env: Environment, open: () => LogService): Promise<Response> {
  let service: LogService | undefined;
  try {
    checkOpen(env);
    service = open();
    const isTrial =
      request.method !== 'POST' ||
      (env.LOGS_DRAIN_VERIFY && !hasCredentials(request) && !(await isBodyLongerThan(TRIAL_BYTES, request)));
    if (isTrial) return Response.json({}, { headers: NO_CACHE });
    const receipt = await service.drain!.receive(request);
    return Response.json(isFromVercel(request) ? receipt : otlpAnswer(receipt), { headers: NO_CACHE });
  } catch (error) {
    const response = refusal(request, error, service);
    if (!(await skipBody(request))) response.headers.set('connection', 'close');
    return response;
  }
}

/** Takes a POST as a delivery. Any other request learns only whether the drain is open. */
export async function answerDrain(
  request: Request,
  env: Environment,
  open: () => LogService,
): Promise<Response> {
  const response = await answer(request, env, open);
  // Never the request's own value, or anyone could verify this endpoint as theirs.
  if (response.ok && env.LOGS_DRAIN_VERIFY) response.headers.set('x-vercel-verify', env.LOGS_DRAIN_VERIFY);
  return response;
}

import { SourceError } from '../../errors';
import { firstMessage } from '../../feed/server/probe';
import type { Link, RawMessage } from '../../feed/schema';
import { logSettings } from '../../feed/server/settings';
import { plainSocketLink } from '../../feed/server/sockets';
import { formatDuration } from '../../format/dates';
import { formatCount, listSome } from '../../format/numbers';
import { logKeys } from '../../ingest/columns/roles';
import type { Environment } from '../../server/environment';
import { checkSecretLength } from '../../server/setting-doubts';
import { countEntries, ENTRY_NEEDS } from '../describe';
import { LogScanner } from '../engine/scanner';
import { DRAIN_ROUTE, FLAGS, LEVELS, type LogBatch } from '../schema';

const OFF_CLOCK_MS = 60_000;
const MOST_FIELDS = 12;

export const logSocket = (url: string): Link<RawMessage> =>
  plainSocketLink(url, 'The log source', 'Check LOGS_URL.');

function fieldsIn(message: RawMessage): string[] {
  const text = typeof message === 'string' ? message : new TextDecoder().decode(message);
  return [...new Set(Array.from(text.matchAll(/"([\w.@-]{1,40})"\s*:/g), ([, name]) => name))];
}

const describeFields = (fields: string[]): string =>
  fields.length > 0 ? `Its fields are ${listSome(fields, MOST_FIELDS)}.` : 'It has no JSON fields.';

/** The page would chart these entries, though not as their sender meant. */
function doubtsAbout({ seconds, flags }: LogBatch, fields: string[]): string[] {
  if (seconds.length === 0) return [];
  const doubts: string[] = [];
  const age = Date.now() - seconds.reduce((a, b) => Math.max(a, b)) * 1000;
  if (Math.abs(age) > OFF_CLOCK_MS)
    doubts.push(
      `The newest entry of the log source's first message is ${formatDuration(Math.abs(age))} ${age > 0 ? 'old' : 'ahead'}. A time without a zone is read as UTC.`,
    );
  const hasLevel = flags.some((each) => LEVELS[each & FLAGS.level] !== 'other');
  if (!hasLevel && !fields.some((name) => logKeys('level').includes(name)))
    doubts.push(
      `The log source's first message has no field such as level or severity, so errors would count as "other". ${describeFields(fields)}`,
    );
  return doubts;
}

/** Says in a sentence how the log source is, or throws a SourceError. With the kernel it also reads the first message. */
export async function probeLogs(
  env: Environment,
  signal: AbortSignal,
  kernel?: WebAssembly.Module,
  warn?: (warning: string) => void,
): Promise<string> {
  const settings = logSettings(env);
  if (settings.kind === 'simulated') return `Simulated: ${countEntries(settings.rate)} a second.`;
  if (settings.kind === 'drain') return 'Taken from the drain.';
  const message = await firstMessage(logSocket(settings.url), signal);
  if (message === null) return 'Connected, but no entry has come yet.';
  if (!kernel) return 'Connected, and messages are arriving.';
  const [fields, batch] = [fieldsIn(message), new LogScanner(kernel).scan(message)];
  const { seconds, rejected, unreadable } = batch;
  if (seconds.length === 0 && rejected + unreadable > 0)
    throw new SourceError(
      'bad_data',
      `Connected, but the first message holds no entries. ${ENTRY_NEEDS} ${describeFields(fields)}`,
    );
  for (const doubt of doubtsAbout(batch, fields)) warn?.(doubt);
  return `Connected. The first message had ${countEntries(seconds.length)}, and ${formatCount(rejected)} rejected.`;
}

/** Says in a sentence where deliveries go, or throws a SourceError. */
export function probeDrain(env: Environment): string {
  logSettings(env);
  if (env.RELAY_URL)
    return `Closed here. Send deliveries to ${DRAIN_ROUTE} at RELAY_URL, and set LOGS_DRAIN_SECRET there.`;
  checkSecretLength(env, 'LOGS_DRAIN_SECRET', 'plant logs');
  const origin = env.FANLINE_URL && URL.canParse(env.FANLINE_URL) ? new URL(env.FANLINE_URL).origin : '';
  return `Open at ${origin}${DRAIN_ROUTE}. No sender was tried: /logs says when a delivery is refused.`;
}

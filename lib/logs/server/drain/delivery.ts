// A delivery's entries, read by the rules of a file and then by their sender's.
import { setImmediate as letOthersRun } from 'node:timers/promises';
import { isInputError, SourceError } from '../../../errors';
import { formatCount } from '../../../format/numbers';
import { isObject, tryParseJson } from '../../../ingest/formats/json/values';
import { ENTRY_NEEDS } from '../../describe';
import { faultOf } from '../../reading/collector';
import { isUsable, type Entry } from '../../reading/entry';
import { EntryReader } from '../../reading/entry-reader';
import { withoutColour } from '../../reading/levels';
import { plainValue } from '../../reading/values';
import { entriesIn } from '../../reading/wrappers';
import { DRAIN_LIMITS, DRAIN_ROUTE } from '../../schema';
import { attributesOf, hasOtherSignals, isLogsRequest, recordsOfRequest } from '../../senders/open-telemetry';

/** Ticks pass through the same thread, and should not wait for a large delivery. */
const RECORDS_AT_ONCE = 2000;
const OWN_PATH = new RegExp(`^(https?://[^/]+)?${DRAIN_ROUTE}(?![\\w-])`);
const OWN_LINE = new RegExp(`\\bPOST (https?://[^/ ]+)?${DRAIN_ROUTE}(?![\\w-])|"route":"${DRAIN_ROUTE}`);
const PATH_NAMES = ['path', 'requestPath', 'route', 'url', 'uri', 'request_uri'];
const PATH_ATTRIBUTES = ['url.path', 'http.route', 'http.target', 'route'];

export interface Delivery {
  entries: Entry[];
  /** Entries about the drain itself. Counted, each delivery would bring about the next. */
  own: number;
  rejected: number;
  /** Why the first of those was. */
  reason?: string;
}

/** OpenTelemetry's are taken apart here, so that a record without a time is counted like any other. */
function recordsIn(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (isObject(value) && hasOtherSignals(value))
    throw new SourceError('bad_request', 'The delivery has traces or metrics. Send only logs here.');
  return isObject(value) && isLogsRequest(value) ? recordsOfRequest(value) : [value];
}

function checkCount(records: number): void {
  if (records > DRAIN_LIMITS.records)
    throw new SourceError(
      'too_large',
      `A delivery may have at most ${formatCount(DRAIN_LIMITS.records)} records. Send smaller batches.`,
    );
}

/** One JSON value, or else JSON lines, of which a bad one is undefined. */
function* valuesIn(text: string): Generator<unknown> {
  const whole = tryParseJson(text);
  if (whole !== undefined) return yield whole;
  // Part of a document that was cut off must not pass for all of it.
  if (
    /^\s*(\[|\{\s*(\n|"resourceLogs"))/.test(text) &&
    tryParseJson(text.trimStart().split('\n', 1)[0]) === undefined
  )
    throw new SourceError('bad_request', 'The delivery is not valid JSON. It may have been cut off.');
  for (const [line] of text.matchAll(/\S[^\n]*/g)) yield tryParseJson(line);
}

function isAboutDrain({ record = {}, message = '' }: Entry): boolean {
  const isOwnPath = (value: unknown): boolean => typeof value === 'string' && OWN_PATH.test(value);
  const hasOwnPath = (value: unknown): boolean =>
    isObject(value) && PATH_NAMES.some((name) => isOwnPath(value[name]));
  const attributes = attributesOf(record);
  const written = [message, record.message, record.log, plainValue(record.body)];
  return (
    [record, record.proxy, record.req].some(hasOwnPath) ||
    PATH_ATTRIBUTES.some((name) => isOwnPath(attributes.get(name))) ||
    written.some((text) => typeof text === 'string' && text.includes(DRAIN_ROUTE) && OWN_LINE.test(text))
  );
}

async function gather(text: string): Promise<Delivery> {
  const reader = new EntryReader();
  const delivery: Delivery = { entries: [], own: 0, rejected: 0 };
  let [passed, pauseAt] = [0, RECORDS_AT_ONCE];
  for (const value of valuesIn(text)) {
    const records = recordsIn(value);
    checkCount(passed + records.length);
    for (const record of records) {
      // An empty object is how OTLP says nothing, and how Vercel tries an endpoint.
      if (record === value && isObject(record) && Object.keys(record).length === 0) continue;
      for (const entry of entriesIn(record, reader)) {
        entry.message &&= withoutColour(entry.message);
        checkCount(++passed);
        if (!isUsable(entry)) {
          delivery.rejected++;
          delivery.reason ??= `Record ${formatCount(passed)} has ${record === undefined ? 'JSON that is not valid' : faultOf(entry)}. ${ENTRY_NEEDS}`;
        } else if (isAboutDrain(entry)) delivery.own++;
        else delivery.entries.push(entry);
      }
      if (passed < pauseAt) continue;
      pauseAt = passed + RECORDS_AT_ONCE;
      await letOthersRun();
    }
  }
  return delivery;
}

/** Refuses one that has records, none of them usable. */
export async function readDelivery(body: Uint8Array): Promise<Delivery> {
  const delivery = await gather(new TextDecoder().decode(body)).catch((error: unknown) => {
    if (error instanceof RangeError)
      throw new SourceError('bad_request', 'A record is nested too deeply to be read.');
    throw isInputError(error) ? new SourceError('bad_request', error.message) : error;
  });
  if (delivery.rejected > 0 && delivery.entries.length + delivery.own === 0)
    throw new SourceError('bad_request', `The delivery has no usable log entry. ${delivery.reason}`);
  return delivery;
}

/** Vercel gives each entry an id, so it is known again in whatever batch it comes. */
export const identityOf = ({ record, at, message }: Entry): string | undefined =>
  typeof record?.id === 'string' && 'deploymentId' in record ? `${record.id} ${at} ${message}` : undefined;

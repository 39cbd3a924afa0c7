// OpenTelemetry keeps an exception, a request's status and sometimes the whole entry in attributes.
import { cellOf, isObject, isScalar, type JsonObject } from '../../ingest/formats/json/values';
import type { Entry } from '../reading/entry';
import type { EntryReader } from '../reading/entry-reader';
import { levelOfName, levelOfStatus } from '../reading/levels';
import { plainValue } from '../reading/values';

/** The lists that lead to a request's records, each as OTLP names it, as protobuf does, and as it was before 0.15. */
const NESTING = [
  ['resourceLogs', 'resource_logs'],
  ['scopeLogs', 'scope_logs', 'instrumentationLibraryLogs', 'instrumentation_library_logs'],
  ['logRecords', 'log_records', 'logs'],
];
const HOLDS_NO_RECORDS = /^(resource|scope|instrumentation_?library|schema_?url)$/i;
const OTHER_SIGNALS = ['resourceSpans', 'resource_spans', 'resourceMetrics', 'resource_metrics'];
/** Where a collector's parser leaves the level, unless it is told to make a severity of it. */
const LEVEL_ATTRIBUTES = ['level', 'severity', 'log.level', 'levelname'];

export const isOpenTelemetryRecord = (record: JsonObject): boolean =>
  'timeUnixNano' in record ||
  'observedTimeUnixNano' in record ||
  'time_unix_nano' in record ||
  'observed_time_unix_nano' in record;

export const isLogsRequest = (value: JsonObject): boolean => NESTING[0].some((name) => name in value);
export const hasOtherSignals = (value: JsonObject): boolean => OTHER_SIGNALS.some((name) => name in value);

const isEmpty = (value: unknown): boolean => value === null || (Array.isArray(value) && value.length === 0);

/** A part of any other shape comes whole, to be read or rejected, and never passes for an empty one. */
export function recordsOfRequest(part: unknown, depth = 0): unknown[] {
  if (depth === NESTING.length || !isObject(part)) return [part];
  const list = NESTING[depth].map((name) => part[name]).find((each) => Array.isArray(each) && !isEmpty(each));
  if (list) return (list as unknown[]).flatMap((item) => recordsOfRequest(item, depth + 1));
  return Object.keys(part).every((name) => HOLDS_NO_RECORDS.test(name) || isEmpty(part[name])) ? [] : [part];
}

/** A record's attributes, less those that are nested. */
export function attributesOf({ attributes }: JsonObject): Map<unknown, string> {
  const plain = new Map<unknown, string>();
  for (const pair of Array.isArray(attributes) ? attributes : []) {
    if (!isObject(pair)) continue;
    const value = plainValue(pair.value) ?? '';
    if (isScalar(value) && value !== '') plain.set(pair.key, cellOf(value));
  }
  return plain;
}

const joined = (parts: (string | undefined)[], between: string): string =>
  [...new Set(parts)].filter(Boolean).join(between);

/** What a body that is itself a record says, whether it came as members or as JSON. */
function titleOf(body: string, eventName: string | undefined, reader: EntryReader): string | undefined {
  if (body[0] !== '{') return undefined;
  const { record, message } = reader.fromLine(body, 1);
  return record && (message && reader.fromRecord(record, 1).message ? message : eventName);
}

/** Gives the entry of an OTLP record a first line that says what happened, with any exception below it. */
export function openOpenTelemetryEntry(entry: Entry, record: JsonObject, reader: EntryReader): Entry {
  const attributes = attributesOf(record);
  const named = record.eventName ?? record.event_name;
  const eventName = typeof named === 'string' && named ? named : attributes.get('event.name');
  const exception = joined([attributes.get('exception.type'), attributes.get('exception.message')], ': ');
  const stack = attributes.get('exception.stacktrace');
  const body = entry.message === '{}' || entry.message === eventName ? '' : (entry.message ?? '');
  const title = titleOf(body, eventName, reader);
  const message =
    joined([title, body, stack?.startsWith(exception) ? undefined : exception, stack], '\n') ||
    eventName ||
    [...attributes].map(([key, value]) => `${cellOf(key)}=${value}`).join(' ');
  const status = attributes.get('http.response.status_code') ?? attributes.get('http.status_code');
  const level =
    entry.level ??
    levelOfName(LEVEL_ATTRIBUTES.map((name) => attributes.get(name)).find(Boolean) ?? '') ??
    (exception ? 'error' : levelOfStatus(Number(status)));
  return { ...entry, level, message: message || entry.message };
}

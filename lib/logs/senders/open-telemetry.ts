// OpenTelemetry keeps an exception, a request's status and sometimes the whole entry in attributes.
import { cellOf, isObject, type JsonObject } from '../../ingest/formats/json/values';
import type { Entry } from '../reading/entry';
import { levelOfStatus } from '../reading/levels';

export const isOpenTelemetryRecord = (record: JsonObject): boolean =>
  'timeUnixNano' in record || 'observedTimeUnixNano' in record;

/** A list of keys and values, less those that are nested. */
function plainPairs(pairs: unknown): Map<unknown, string> {
  const plain = new Map<unknown, string>();
  for (const pair of Array.isArray(pairs) ? pairs : []) {
    if (!isObject(pair) || !isObject(pair.value)) continue;
    const { stringValue, intValue, doubleValue, boolValue } = pair.value;
    const text = cellOf(stringValue ?? intValue ?? doubleValue ?? boolValue ?? '');
    if (text !== '') plain.set(pair.key, text);
  }
  return plain;
}

const joined = (parts: (string | undefined)[], between: string): string =>
  [...new Set(parts)].filter(Boolean).join(between);

/** Gives the entry of an OTLP record a first line that says what happened, with any exception below it. */
export function openOpenTelemetryEntry(entry: Entry, record: JsonObject): Entry {
  const attributes = plainPairs(record.attributes);
  const { kvlistValue } = isObject(record.body) ? record.body : {};
  const members = plainPairs(isObject(kvlistValue) ? kvlistValue.values : undefined);
  const eventName = typeof record.eventName === 'string' ? record.eventName : attributes.get('event.name');
  const exception = joined([attributes.get('exception.type'), attributes.get('exception.message')], ': ');
  const stack = attributes.get('exception.stacktrace');
  const body = entry.message === '{}' || entry.message === eventName ? '' : entry.message;
  const title = members.size > 0 ? (members.get('message') ?? members.get('msg') ?? eventName) : undefined;
  const message =
    joined([title, body, stack?.startsWith(exception) ? undefined : exception, stack], '\n') ||
    eventName ||
    [...attributes].map(([key, value]) => `${cellOf(key)}=${value}`).join(' ');
  const status = attributes.get('http.response.status_code') ?? attributes.get('http.status_code');
  const level = entry.level ?? (exception ? 'error' : levelOfStatus(Number(status)));
  return { ...entry, level, message: message || entry.message };
}

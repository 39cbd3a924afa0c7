// Finds the entries in a JSON value of any shape: a record, a list, a wrapper, or OpenTelemetry's nesting.
import { itemsOf, type JsonLayout } from '../../ingest/formats/json/records';
import { isObject, isScalar, type JsonObject } from '../../ingest/formats/json/values';
import { openEnvelope } from '../senders/envelope';
import { isUsable, type Entry } from './entry';
import type { EntryReader } from './entry-reader';

const DEEPEST = 10;
/** A response may have a time and a message of its own, beside one of these. */
const LISTS =
  /^(logs|entries|records|events|logEvents|resourceLogs|scopeLogs|logRecords|data|items|results)$/i;
const NOT_A_RECORD: Entry = { at: NaN, score: NaN, format: 'JSON' };

/** CloudWatch Insights writes a record as a list of fields, and Loki as a time and a line. */
function recordOfList(list: unknown[]): JsonObject | undefined {
  if (
    list.length > 0 &&
    list.every((item) => isObject(item) && typeof item.field === 'string' && 'value' in item)
  )
    return Object.fromEntries((list as JsonObject[]).map(({ field, value }) => [field, value]));
  const [timestamp, message] = list;
  return typeof timestamp === 'string' && /^\d{19}$/.test(timestamp) && typeof message === 'string'
    ? { timestamp, message }
    : undefined;
}

/** A table's cells, where a list of texts by itself is lines. */
const isRow = (item: unknown): boolean =>
  Array.isArray(item) && item.length > 0 && item.every(isScalar) && !recordOfList(item);

const holdsRecords = (key: string, member: unknown): boolean =>
  Array.isArray(member) && LISTS.test(key) && !member.slice(0, 1).some(isScalar);

/** The member of an object that holds its entries, if the object is not one itself. */
function wrappedIn(
  object: JsonObject,
  own: Entry,
  reader: EntryReader,
  depth: number,
): { key: string; entries: Entry[] } | undefined {
  const isEntry = isUsable(own);
  if (isEntry && own.level !== undefined) return undefined;
  let best: { key: string; entries: Entry[]; count: number } | undefined;
  for (const key in object) {
    const member = object[key];
    const isList = holdsRecords(key, member);
    // An entry that lacks its time is no wrapper of the objects that it mentions.
    if (isScalar(member) || (!isList && own.message !== undefined)) continue;
    const entries = entriesIn(member, reader, depth + 1);
    const count = entries.filter(isUsable).length + (isList && !isEntry ? 0.5 : 0);
    if (count > (best?.count ?? 0)) best = { key, entries, count };
  }
  return best;
}

type LokiStream = { stream: JsonObject; values: unknown[] };

const isLokiStream = (value: unknown): value is LokiStream =>
  isObject(value) && isObject(value.stream) && Array.isArray(value.values);

/** Loki keeps the level among the labels that a stream's lines share. A line's own comes first. */
function entriesOfStream({ stream, values }: LokiStream, reader: EntryReader): Entry[] {
  const { level } = reader.fromRecord({ level: stream.detected_level ?? null, ...stream });
  return entriesIn(values, reader, DEEPEST - 1).map((entry) => ({ ...entry, level: entry.level ?? level }));
}

/** Those that are not usable come too, to be counted. */
export function entriesIn(value: unknown, reader: EntryReader, depth = 0): Entry[] {
  if (depth > DEEPEST) return [NOT_A_RECORD];
  if (Array.isArray(value)) {
    const record = recordOfList(value);
    return record
      ? [reader.fromRecord(record)]
      : itemsOf(value).flatMap((item) => (isRow(item) ? NOT_A_RECORD : entriesIn(item, reader, depth + 1)));
  }
  if (!isObject(value))
    return [typeof value === 'string' ? { ...reader.fromLine(value), isText: false } : NOT_A_RECORD];
  if (isLokiStream(value)) return entriesOfStream(value, reader);
  const own = reader.fromRecord(value);
  return wrappedIn(value, own, reader, depth)?.entries ?? [openEnvelope(own, reader)];
}

/** The way to the entries of a document that is too large to hold, from its start. */
export function layoutOfEntries(start: unknown, reader: EntryReader): JsonLayout {
  const path: string[] = [];
  for (let value = start; ;) {
    while (Array.isArray(value) && !recordOfList(value)) value = value[0];
    if (Array.isArray(value) && isScalar(value[0])) return { path, positions: [] };
    if (isLokiStream(value)) return { path };
    const key = isObject(value) ? wrappedIn(value, reader.fromRecord(value), reader, 0)?.key : undefined;
    if (key === undefined) return { path };
    path.push(key);
    value = (value as JsonObject)[key];
  }
}

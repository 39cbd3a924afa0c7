// Takes a time, a text or a record out of what loggers wrap it in.
import { cellOf, isObject, tryParseJson, type JsonObject } from '../../ingest/formats/json/values';
import { withoutColour } from './levels';
import { HEAD_CHARACTERS } from './text-line';
import { offsetOf } from './zone';

/** Loggers wrap a time in an object in several ways. */
export function timeWithin(time: JsonObject): unknown {
  const seconds = time.epochSecond ?? time.seconds;
  if (seconds !== undefined)
    return Number(seconds) * 1000 + Math.floor(Number(time.nanoOfSecond ?? time.nanos ?? 0) / 1e6);
  const isZoned = typeof time.date === 'string' && typeof time.timezone === 'string';
  return (
    time.timestamp ?? time.$date ?? (isZoned ? `${cellOf(time.date)} ${cellOf(time.timezone)}` : time.date)
  );
}

/** Fortinet gives a local time, and its offset in a field of its own. */
export const offsetIn = (zone: unknown): number =>
  typeof zone === 'string' && /^(UTC|GMT|(UTC|GMT)?[+-]\d\d?(:?\d\d)?)$/.test(zone) ? offsetOf(zone) : NaN;

const valuesOf = (list: unknown): JsonObject[] =>
  isObject(list) && Array.isArray(list.values) ? list.values.filter(isObject) : [];

/** Bytes that are no text stay as they came. */
function textOfBase64(encoded: string): string {
  try {
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return encoded;
  }
}

/** OpenTelemetry wraps each value in an object that names its type. */
export function plainValue(value: unknown): unknown {
  if (!isObject(value)) return value;
  const text = value.stringValue ?? value.string_value;
  if (text !== undefined) return text;
  const [list, pairs] = [value.arrayValue ?? value.array_value, value.kvlistValue ?? value.kvlist_value];
  if (list) return valuesOf(list).map(plainValue);
  if (pairs) return Object.fromEntries(valuesOf(pairs).map((pair) => [pair.key, plainValue(pair.value)]));
  const bytes = value.bytesValue ?? value.bytes_value;
  if (typeof bytes === 'string') return textOfBase64(bytes);
  const number = value.intValue ?? value.int_value ?? value.doubleValue ?? value.double_value;
  return number ?? value.boolValue ?? value.bool_value ?? value;
}

export function textOf(written: unknown): string {
  const value = plainValue(written);
  if (typeof value === 'string') return value;
  // journald writes a message with control characters as its bytes.
  const isBytes =
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((byte) => Number.isInteger(byte) && byte >= 0 && byte < 256);
  return isBytes ? withoutColour(new TextDecoder().decode(Uint8Array.from(value))) : cellOf(value);
}

/** The object that ends a line, and where it begins. */
export function objectIn(text: string): { index: number; record: JsonObject } | undefined {
  if (!text.endsWith('}')) return undefined;
  const index = text[0] === '{' ? 0 : text.slice(0, HEAD_CHARACTERS).search(/\{ ?"/);
  const record = index < 0 ? undefined : tryParseJson(text.slice(index));
  return isObject(record) ? { index, record } : undefined;
}

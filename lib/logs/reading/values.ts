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

/** OpenTelemetry wraps each value in an object that names its type. */
export function plainValue(value: unknown): unknown {
  if (!isObject(value)) return value;
  const valuesOf = (list: unknown): JsonObject[] =>
    isObject(list) && Array.isArray(list.values) ? list.values.filter(isObject) : [];
  if (value.arrayValue) return valuesOf(value.arrayValue).map(plainValue);
  if (value.kvlistValue)
    return Object.fromEntries(valuesOf(value.kvlistValue).map((pair) => [pair.key, plainValue(pair.value)]));
  return (
    value.stringValue ?? value.string_value ?? value.intValue ?? value.doubleValue ?? value.boolValue ?? value
  );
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

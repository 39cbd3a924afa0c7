// Reads one object's wanted members into fields. Neighbouring records are nearly always written alike, so the
// bytes that led to each value last time (such as `,"price":`) are remembered, and one SIMD comparison takes the
// place of reading the key. Any order and spacing is learnt from a single record.
import { byteAt, CLOSE_OBJECT, COMMA, fail, OPEN_LIST, OPEN_OBJECT, QUOTE, skipSpace, SPACE } from './bytes';
import { ABSENT, ESCAPED, fieldOf, NESTED, PLAIN, storeText } from './fields';
import { IGNORED, kindOf, meaningOf, NUMBER, TEXT, TIME, WRAPPER } from './keys';
import { readNumber, toFloat } from './numbers';
import { escaped, skipString, unescape } from './strings';
import { NO_TIME, readIsoTime, toEpoch } from './times';
import { findMember, skipKey, skipValue, startsNumber } from './values';

// A lead is 64 bytes: up to 32 of text, a bit for each of them, their count, and the key's meaning.
export const LEAD_BYTES = 64;
const LONGEST_LEAD = 32;
export const LEAD_MASK = 32;
export const LEAD_LENGTH = 36;
export const LEAD_MEANING = 40;
const LEAD_COUNT = 32;
export const leads = memory.data(LEAD_COUNT * LEAD_BYTES, 16);

const LONGEST_QUOTED = 64;
const quoted = memory.data(LONGEST_QUOTED + 32);

/** The value of the last record's wrapper key, or 0. */
export let wrapped: usize = 0;
/** After the last record's leads. */
export let leadsEnd: usize = 0;

/** A number or a time that is not written as a bare number. */
function readSpelled(start: usize, kind: i32, field: usize): usize {
  const end = skipValue(start);
  if (kind == TIME) store<u64>(field, NO_TIME);
  else store<f64>(field, NaN);
  if (end == 0) return 0;
  if (kind == TIME && byteAt(start) == OPEN_OBJECT) {
    // Loguru writes a time as an object.
    const inner = findMember(start, 'timestamp');
    if (inner != 0 && startsNumber(inner)) store<u64>(field, toEpoch(inner, readNumber(inner, false)));
  }
  if (byteAt(start) != QUOTE) return end;
  let from = start + 1;
  let to = end - 1;
  if (escaped) {
    const length = unescape(from, i32(to - from), quoted, LONGEST_QUOTED);
    if (length > LONGEST_QUOTED) return end;
    from = quoted;
    to = quoted + length;
    store<u8>(to, 0);
  }
  const numeric = readNumber(from, true) == to;
  if (kind == TIME) store<u64>(field, numeric ? toEpoch(from, to) : readIsoTime(from, to));
  else if (numeric) store<f64>(field, toFloat(from, to));
  return end;
}

function readUnquotedText(start: usize, field: usize): usize {
  const end = skipValue(start);
  const nested = byteAt(start) == OPEN_OBJECT || byteAt(start) == OPEN_LIST;
  storeText(field, start, end, nested ? NESTED : startsNumber(start) ? PLAIN : ABSENT);
  return end;
}

/** Of two keys for one field the higher rank wins, and of equals the later, as in JSON.parse. */
export function readValue(start: usize, meaning: i32, record: usize): usize {
  const kind = kindOf(meaning);
  const index = meaning & 0xff;
  const rank = meaning >> 16;
  if (kind == IGNORED || kind == WRAPPER || rank < i32(load<u8>(record + index))) {
    if (kind == WRAPPER && (byteAt(start) == OPEN_LIST || byteAt(start) == OPEN_OBJECT)) wrapped = start;
    return skipValue(start);
  }
  store<u8>(record + index, rank);
  const field = fieldOf(record, index);
  if (kind == TEXT) {
    if (byteAt(start) != QUOTE) return readUnquotedText(start, field);
    const end = skipString(start);
    storeText(field, start + 1, end - 1, escaped ? ESCAPED : PLAIN);
    return end;
  }
  if (!startsNumber(start)) return readSpelled(start, kind, field);
  const end = readNumber(start, false);
  if (end == 0) return 0;
  if (kind == NUMBER) store<f64>(field, toFloat(start, end));
  else store<u64>(field, toEpoch(start, end));
  return end;
}

// @inline
export function follows(at: usize, lead: usize): bool {
  const mask = load<i32>(lead, LEAD_MASK);
  let same = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(lead)));
  if (u32(mask) > 0xffff) same |= i8x16.bitmask(i8x16.eq(v128.load(at, 16), v128.load(lead, 16))) << 16;
  return (~same & mask) == 0;
}

/** Reads a key the long way, remembers what led to its value, and returns that value's address. */
function learn(start: usize, key: usize, lead: usize): usize {
  const value = skipKey(key);
  if (value == 0) return 0;
  const length = i32(value - start);
  v128.store(lead, v128.load(start));
  v128.store(lead, v128.load(start, 16), 16);
  store<i32>(lead, length > LONGEST_LEAD ? 0 : i32((u64(1) << length) - 1), LEAD_MASK);
  store<i32>(lead, length, LEAD_LENGTH);
  store<i32>(lead, meaningOf(key), LEAD_MEANING);
  return value;
}

function endRecord(brace: usize, lead: usize): usize {
  // The last lead is shared, so a record that reaches it is no model for others.
  leadsEnd = lead < leads + (LEAD_COUNT - 1) * LEAD_BYTES ? lead : leads;
  return brace + 1;
}

/** From an opening brace. */
export function readRecord(start: usize, record: usize): usize {
  store<u64>(record, 0);
  wrapped = 0;
  let at = start;
  let lead = leads;
  while (byteAt(at) != CLOSE_OBJECT) {
    if (load<i32>(lead, LEAD_MASK) != 0 && follows(at, lead)) {
      at += load<i32>(lead, LEAD_LENGTH);
      if (byteAt(at) <= SPACE) at = skipSpace(at);
    } else {
      const mark = skipSpace(at);
      if (byteAt(mark) == CLOSE_OBJECT) return endRecord(mark, lead);
      if (at != start && byteAt(mark) != COMMA) return fail(mark);
      const key = skipSpace(mark + 1);
      if (at == start && byteAt(key) == CLOSE_OBJECT) return endRecord(key, lead);
      at = learn(at, key, lead);
      if (at == 0) return 0;
    }
    at = readValue(at, load<i32>(lead, LEAD_MEANING), record);
    if (at == 0) return 0;
    // Members past the last lead share it.
    if (lead < leads + (LEAD_COUNT - 1) * LEAD_BYTES) lead += LEAD_BYTES;
  }
  return endRecord(at, lead);
}

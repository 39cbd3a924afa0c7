// A message's pattern is its words, with each run of numbers and ids as one blank. Punctuation only parts words.
import { byteAt, isDigit, isLetter, LOWER_CASE } from '../shared/json/bytes';
import { ends, flags, LEVEL_BITS, messageStart, text } from './columns';

const PARTING = 0;
const LETTER = 1;
const CAPITAL = 2;
const NOT_HEX = 4;
/** A digit, or the @ of an address. */
const VARIES = 8;
const JOINER = 16;
const EQUALS = 0x3d;
const SHORTEST_HEX_ID = 4;
/** A longer run of hex letters is an id, even where it spells a word. */
const LONGEST_HEX_WORD = 5;
/** Words that logs use and that have only hex letters, each as the number that it spells. */
const HEX_WORDS = memory.data<u32>([
  0xadded, 0xbeef, 0xcafe, 0xceded, 0xdead, 0xdeaf, 0xdeed, 0xebade, 0xebadf, 0xface, 0xfaced, 0xfade,
  0xfaded, 0xfeed, 0,
]);

const FNV_START: u32 = 0x811c9dc5;
const FNV_PRIME: u32 = 0x01000193;
const BLANK: u32 = 1;
/** A listed word is three u32: its start, its end and its hash. */
const WORD_BYTES = 12;

const classes = memory.data(256);

// Hashes of the last message read: its pattern, and its count of words with the first, and with the last.
export let pattern: u32 = 0;
export let opening: u32 = 0;
export let closing: u32 = 0;

export function prepareClasses(): void {
  for (let byte = 0; byte < 256; byte++) {
    let kind = PARTING;
    if (isDigit(byte) || byte == 0x40) kind = VARIES;
    else if (byte == 0x2d || byte == 0x5f) kind = JOINER;
    else if (byte >= 0x80) kind = LETTER | NOT_HEX;
    else if (isLetter(byte))
      kind = LETTER | (byte & LOWER_CASE ? 0 : CAPITAL) | ((byte | LOWER_CASE) > 0x66 ? NOT_HEX : 0);
    store<u8>(classes + byte, kind);
  }
}

// @inline
function mix(hash: u32, value: u32): u32 {
  const mixed = (hash ^ value) * 0x9e3779b1;
  return mixed ^ (mixed >> 15);
}

/** Whether a word without digits ends in a hex id, by itself or after a joiner: ffbae, req_ffbae. */
function endsInHexId(from: usize, to: usize): bool {
  let at = to;
  let spelled: u32 = 0;
  for (; at > from; at--) {
    const kind = i32(load<u8>(byteAt(at - 1), classes));
    if (kind == JOINER) break;
    if (kind & NOT_HEX) return false;
    spelled |= u32((byteAt(at - 1) | LOWER_CASE) - 0x57) << (u32(to - at) << 2);
  }
  const length = i32(to - at);
  if (length < SHORTEST_HEX_ID) return false;
  if (length > LONGEST_HEX_WORD) return true;
  for (let word = HEX_WORDS; load<u32>(word) != 0; word += 4) if (load<u32>(word) == spelled) return false;
  return true;
}

/** Returns the count of words. Unless `list` is 0, they are written there. */
// @inline
function readWords(start: usize, end: usize, level: i32, list: usize): i32 {
  let whole = mix(FNV_START, level);
  let first: u32 = 0;
  let last: u32 = 0;
  let words = 0;
  let at = start;
  while (at < end) {
    const from = at;
    let hash = FNV_START;
    let seen = 0;
    let capitals = 0;
    for (; at < end; at++) {
      const kind = i32(load<u8>(byteAt(at), classes));
      if (kind == PARTING) break;
      seen |= kind;
      capitals += (kind & CAPITAL) >> 1;
      hash = (hash ^ u32(byteAt(at))) * FNV_PRIME;
    }
    const length = i32(at++ - from);
    if ((seen & (LETTER | VARIES)) == 0) continue;
    const mayBeHex = (seen & VARIES) == 0 && (seen & (NOT_HEX | JOINER)) != NOT_HEX;
    const isHex =
      mayBeHex && (((seen & NOT_HEX) == 0 && length > LONGEST_HEX_WORD) || endsInHexId(from, from + length));
    const isJumbled = (seen & JOINER) == 0 && length >= 8 && capitals * 3 > length && capitals < length;
    const isValue = from > start && byteAt(from - 1) == EQUALS;
    const word = (seen & VARIES) != 0 || isHex || isJumbled || isValue ? BLANK : hash;
    if (word == BLANK && last == BLANK) {
      if (list) store<u32>(list + (words - 1) * WORD_BYTES, from + length - start, 4);
      continue;
    }
    if (list) {
      store<u32>(list + words * WORD_BYTES, from - start);
      store<u32>(list + words * WORD_BYTES, from + length - start, 4);
      store<u32>(list + words * WORD_BYTES, word, 8);
    }
    whole = mix(whole, word);
    last = word;
    if (first <= BLANK) first = word;
    words++;
  }
  pattern = whole;
  opening = mix(mix(mix(1, level), words), first);
  // A blank at the end says nothing of the kind of message.
  closing = last == BLANK ? mix(opening, 1) : mix(mix(mix(2, level), words), last);
  return words;
}

export function readPattern(row: i32): void {
  const level = i32(load<u8>(flags + row)) & LEVEL_BITS;
  readWords(text + messageStart(row), text + load<i32>(ends + (row << 2)), level, 0);
}

/** Writes the u32 hash of each entry's pattern. */
export function hashPatterns(count: i32, out: usize): void {
  for (let row = 0; row < count; row++) {
    readPattern(row);
    store<u32>(out + (row << 2), pattern);
  }
}

/** Returns how many it wrote. `out` has room for a word to every two bytes. */
export function listWords(start: usize, length: i32, out: usize): i32 {
  return readWords(start, start + length, 0, out);
}

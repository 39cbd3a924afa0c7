// A message's pattern is its words, with each run of numbers and ids as one blank. Punctuation only parts words.
import { byteAt, isDigit, isLetter, LOWER_CASE } from '../shared/json/bytes';

const PARTING = 0;
const LETTER = 1;
const CAPITAL = 2;
const NOT_HEX = 4;
/** A digit, or the @ of an address. */
const VARIES = 8;
const JOINER = 16;
const EQUALS = 0x3d;
const SHORTEST_HEX_ID = 6;

const FNV_START: u32 = 0x811c9dc5;
const FNV_PRIME: u32 = 0x01000193;
const BLANK: u32 = 1;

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

export function readPattern(start: usize, end: usize, level: i32): void {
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
    const isHex = (seen & NOT_HEX) == 0 && length >= SHORTEST_HEX_ID;
    const isJumbled = (seen & JOINER) == 0 && length >= 8 && capitals * 3 > length && capitals < length;
    const isValue = from > start && byteAt(from - 1) == EQUALS;
    const word = (seen & VARIES) != 0 || isHex || isJumbled || isValue ? BLANK : hash;
    if (word == BLANK && last == BLANK) continue;
    whole = mix(whole, word);
    last = word;
    if (first <= BLANK) first = word;
    words++;
  }
  pattern = whole;
  opening = mix(mix(mix(1, level), words), first);
  // A blank at the end says nothing of the kind of message.
  closing = last == BLANK ? mix(opening, 1) : mix(mix(mix(2, level), words), last);
}

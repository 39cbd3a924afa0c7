import { BACKSLASH, byteAt, fail, isDigit, LOWER_CASE, QUOTE, SLASH, ZERO } from './bytes';

const LETTER_U = 0x75;
/** Sixteen quotes, sixteen backslashes, and sixteen of the last control character. */
// prettier-ignore
const MARKS = memory.data<u32>([
  0x22222222, 0x22222222, 0x22222222, 0x22222222, 0x5c5c5c5c, 0x5c5c5c5c, 0x5c5c5c5c, 0x5c5c5c5c,
  0x1f1f1f1f, 0x1f1f1f1f, 0x1f1f1f1f, 0x1f1f1f1f,
], 16);
const REPLACEMENT_CHARACTER = 0xfffd;

/** Whether the last string that was skipped holds an escape. */
export let escaped = false;

/** A bit for each of 16 bytes that is a quote, a backslash or a control character. */
// @inline
function stopsAt(at: usize): i32 {
  const bytes = v128.load(at);
  const marks = v128.or(i8x16.eq(bytes, v128.load(MARKS)), i8x16.eq(bytes, v128.load(MARKS, 16)));
  return i8x16.bitmask(v128.or(marks, i8x16.le_u(bytes, v128.load(MARKS, 32))));
}

/** Four hex digits, or -1. */
function hexAt(at: usize): i32 {
  let code = 0;
  for (let index = 0; index < 4; index++) {
    const byte = byteAt(at + index);
    const letter = (byte | LOWER_CASE) - 0x61;
    if (!isDigit(byte) && u32(letter) >= 6) return -1;
    code = (code << 4) | (isDigit(byte) ? byte - ZERO : letter + 10);
  }
  return code;
}

/** The byte that \n and its like stand for, or 0. */
function shortEscape(letter: i32): i32 {
  if (letter == QUOTE || letter == BACKSLASH || letter == SLASH) return letter;
  if (letter == 0x62) return 0x08;
  if (letter == 0x66) return 0x0c;
  if (letter == 0x6e) return 0x0a;
  if (letter == 0x72) return 0x0d;
  return letter == 0x74 ? 0x09 : 0;
}

function skipEscaped(start: usize): usize {
  let at = start;
  while (byteAt(at) == BACKSLASH) {
    const letter = byteAt(at + 1);
    if (letter == LETTER_U ? hexAt(at + 2) < 0 : shortEscape(letter) == 0) return fail(at + 1);
    at = nextStop(at + (letter == LETTER_U ? 6 : 2));
  }
  return byteAt(at) == QUOTE ? at + 1 : fail(at);
}

// @inline
export function nextStop(start: usize): usize {
  let at = start;
  let stops = stopsAt(at);
  while (stops == 0) {
    at += 16;
    stops = stopsAt(at);
  }
  return at + ctz(stops);
}

/** From an opening quote. */
// @inline
export function skipString(quote: usize): usize {
  const stop = nextStop(quote + 1);
  const plain = byteAt(stop) == QUOTE;
  escaped = !plain;
  return plain ? stop + 1 : skipEscaped(stop);
}

function writeUtf8(out: usize, code: i32): usize {
  if (code < 0x80) {
    store<u8>(out, code);
    return out + 1;
  }
  const following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  store<u8>(out, (0xff80 >> following) | (code >> (6 * following)));
  for (let index = 1; index <= following; index++)
    store<u8>(out + index, 0x80 | ((code >> (6 * (following - index))) & 0x3f));
  return out + following + 1;
}

/**
 * Writes the text of a string that `skipString` has passed, and returns its length. It stops once that exceeds
 * `most`, so `out` needs room for `most` + 4 bytes.
 */
export function unescape(start: usize, length: i32, out: usize, most: i32): i32 {
  let at = start;
  let to = out;
  while (at < start + length && i32(to - out) <= most) {
    if (byteAt(at) != BACKSLASH) {
      store<u8>(to++, byteAt(at++));
    } else if (byteAt(at + 1) != LETTER_U) {
      store<u8>(to++, shortEscape(byteAt(at + 1)));
      at += 2;
    } else {
      let code = hexAt(at + 2);
      at += 6;
      if ((code & 0xfc00) == 0xd800 && byteAt(at) == BACKSLASH && byteAt(at + 1) == LETTER_U) {
        const low = hexAt(at + 2);
        if ((low & 0xfc00) == 0xdc00) {
          code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
          at += 6;
        }
      }
      to = writeUtf8(to, code >= 0xd800 && code < 0xe000 ? REPLACEMENT_CHARACTER : code);
    }
  }
  return i32(to - out);
}

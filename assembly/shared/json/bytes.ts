// The caller follows the input with 64 zero bytes. No token may hold a zero, so every loop stops there
// without a bounds check, and a 16-byte load never leaves the region.
// A reader returns the address after what it read, or 0 with `faultAt` set.

export const NEWLINE = 0x0a;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const OPEN_LIST = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_LIST = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
/** Set in a letter, it gives the lower case. */
export const LOWER_CASE = 0x20;

export let faultAt: usize = 0;

export function fail(at: usize): usize {
  faultAt = at;
  return 0;
}

// @inline
export function byteAt(at: usize): i32 {
  return load<u8>(at);
}

// @inline
export function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}

// @inline
export function isLetter(byte: i32): bool {
  return u32((byte | LOWER_CASE) - 0x61) < 26;
}

// @inline
export function skipSpace(start: usize): usize {
  let at = start;
  let byte = byteAt(at);
  while (byte <= SPACE && (byte == SPACE || byte == NEWLINE || byte == 0x0d || byte == 0x09))
    byte = byteAt(++at);
  return at;
}

/** Whether the bytes at `at` begin with an ASCII word. */
export function spells(at: usize, word: string): bool {
  for (let index = 0; index < word.length; index++)
    if (byteAt(at + index) != word.charCodeAt(index)) return false;
  return true;
}

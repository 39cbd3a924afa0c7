import { byteAt, isDigit, isLetter, LOWER_CASE, SPACE, ZERO } from '../shared/json/bytes';
import { ERROR, INFO, OTHER, WARN } from './columns';

/** Four lower-case letters as they lie in memory. A shorter name ends in spaces. */
// @inline
function word(a: i32, b: i32, c: i32, d: i32): u32 {
  return u32(a | (b << 8) | (c << 16) | (d << 24));
}

const INFO_WORD = word(0x69, 0x6e, 0x66, 0x6f);
const WARN_WORD = word(0x77, 0x61, 0x72, 0x6e);
const DEBUG_WORD = word(0x64, 0x65, 0x62, 0x75);
const ERROR_WORD = word(0x65, 0x72, 0x72, 0x6f);
const EVERY_LOWER_CASE: u32 = 0x20202020;

/** The first four letters of each name, in runs of five characters. */
const INFO_NAMES = 'info,inf ,i   ';
const WARN_NAMES = 'warn,wrn ,w   ';
const ERROR_NAMES = 'erro,err ,e   ,fata,ftl ,f   ,crit,crt ,pani,dpan,aler,emer,seve,exce';

function isAmong(name: u32, names: string): bool {
  for (let at = 0; at < names.length; at += 5) {
    if (
      name ==
      word(names.charCodeAt(at), names.charCodeAt(at + 1), names.charCodeAt(at + 2), names.charCodeAt(at + 3))
    )
      return true;
  }
  return false;
}

/** Levels are ten apart, from `info`; the last runs on through fatal. */
export function levelOfNumber(level: f64, info: f64): i32 {
  if (level >= info + 20) return ERROR;
  if (level >= info + 10) return WARN;
  return level >= info ? INFO : OTHER;
}

function unusualLevel(start: usize, end: usize): i32 {
  let at = start;
  while (at < end && !isLetter(byteAt(at)) && !isDigit(byteAt(at))) at++;
  if (at < end && isDigit(byteAt(at))) {
    let level: f64 = 0;
    for (; at < end && isDigit(byteAt(at)); at++) level = level * 10 + f64(byteAt(at) - ZERO);
    // As pino and Bunyan number them.
    return levelOfNumber(level, 30);
  }
  let name = word(SPACE, SPACE, SPACE, SPACE);
  for (let shift = 0; shift < 32 && at < end && isLetter(byteAt(at)); shift += 8)
    name |= u32(byteAt(at++) | LOWER_CASE) << shift;
  if (isAmong(name, INFO_NAMES)) return INFO;
  if (isAmong(name, WARN_NAMES)) return WARN;
  return isAmong(name, ERROR_NAMES) ? ERROR : OTHER;
}

/** By name in any case, or by number. */
// @inline
export function levelOf(start: usize, length: i32): i32 {
  const name = length < 4 ? 0 : load<u32>(start) | EVERY_LOWER_CASE;
  if (name == INFO_WORD) return INFO;
  if (name == DEBUG_WORD) return OTHER;
  if (name == WARN_WORD) return WARN;
  if (name == ERROR_WORD) return ERROR;
  return unusualLevel(start, start + length);
}

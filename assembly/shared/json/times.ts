// A time is one u64: the epoch second in its upper half, and the nanosecond in its lower. Times order as integers.
import {
  byteAt,
  COLON,
  COMMA,
  isDigit,
  isLetter,
  LOWER_CASE,
  MINUS,
  PLUS,
  POINT,
  SLASH,
  SPACE,
  spells,
  ZERO,
} from './bytes';
import { exponent, mantissa, overlong, powerOfTen, toFloat } from './numbers';

export const NO_TIME: u64 = u64.MAX_VALUE;
/** 2100-01-01 */
export const END_SECOND: i64 = 4_102_444_800;
const NANOS: u64 = 1_000_000_000;
/** An epoch below this is in seconds; each factor of 1,000 beyond it is the next finer unit. */
const FIRST_MILLISECOND: u64 = 100_000_000_000;
const DAY_SECONDS = 86_400;
/** From 0000-03-01 to 1970-01-01. */
const EPOCH_DAY = 719_468;

// @inline
export function timeOf(second: u32, nano: u32): u64 {
  return (u64(second) << 32) | u64(nano);
}

// @inline
export function secondOf(time: u64): u32 {
  return u32(time >> 32);
}

/** The last number read, as epoch seconds, milliseconds, microseconds or nanoseconds, told apart by size. */
export function toEpoch(start: usize, end: usize): u64 {
  const value = toFloat(start, end);
  const first = f64(FIRST_MILLISECOND);
  const unit = value < first ? 9 : value < first * 1e3 ? 6 : value < first * 1e6 ? 3 : 0;
  const rough = value * f64(powerOfTen(unit));
  if (!(rough >= 0 && rough < f64(END_SECOND) * 1e9)) return NO_TIME;
  // From the digits, because a double cannot hold nanoseconds.
  const shift = exponent + unit;
  let nanos = u64(rough);
  if (!overlong && abs(shift) <= 19)
    nanos = shift < 0 ? mantissa / powerOfTen(-shift) : mantissa * powerOfTen(shift);
  return timeOf(u32(nanos / NANOS), u32(nanos % NANOS));
}

/** Two digits, or a number too large for any part of a date. */
// @inline
function pairAt(at: usize): i32 {
  return isDigit(byteAt(at)) && isDigit(byteAt(at + 1))
    ? (byteAt(at) - ZERO) * 10 + byteAt(at + 1) - ZERO
    : 9999;
}

/** Counts years from March, which puts the leap day last. */
// @inline
function dayNumber(year: i32, month: i32, day: i32): i32 {
  const years = year - i32(month < 3);
  const months = month + (month < 3 ? 9 : -3);
  return years * 365 + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 1 - EPOCH_DAY;
}

/** Seconds east of UTC, or i32.MAX_VALUE where the text up to `end` is not a zone. */
function zoneOffset(start: usize, end: usize): i32 {
  let at = start + usize(start < end && byteAt(start) == SPACE);
  if (at < end && (byteAt(at) | LOWER_CASE) == 0x7a) at++;
  else if (at + 3 <= end && (spells(at, 'UTC') || spells(at, 'GMT'))) at += 3;
  if (at == end) return 0;
  const sign = byteAt(at);
  const hours = pairAt(at + 1);
  let minutes = 0;
  at += 3;
  if (at < end && byteAt(at) != SPACE) {
    at += usize(byteAt(at) == COLON);
    minutes = pairAt(at);
    at += 2;
  }
  // Go follows the offset with the zone's name.
  const ended = at == end || (at < end && byteAt(at) == SPACE && isLetter(byteAt(at + 1)));
  if (!ended || (sign != PLUS && sign != MINUS) || hours > 23 || minutes > 59) return i32.MAX_VALUE;
  return (sign == MINUS ? -60 : 60) * (hours * 60 + minutes);
}

/** ISO 8601, also with slashes in the date, a space or any letter for the T, and a comma before the fraction. */
export function readIsoTime(start: usize, end: usize): u64 {
  const mark = byteAt(start + 4);
  if (end - start < 10 || (mark != MINUS && mark != SLASH) || byteAt(start + 7) != mark) return NO_TIME;
  const year = pairAt(start) * 100 + pairAt(start + 2);
  const month = pairAt(start + 5);
  const day = pairAt(start + 8);
  if (year < 1969 || year > 2100 || month < 1 || month > 12 || day < 1) return NO_TIME;
  const days = dayNumber(year, month, day);
  if (day > 28 && days >= dayNumber(year, month + 1, 1)) return NO_TIME;

  let at = start + 10;
  let clock = 0;
  let nano = 0;
  if (at < end) {
    const hour = pairAt(at + 1);
    const minute = pairAt(at + 4);
    const parted = byteAt(at) == SPACE || isLetter(byteAt(at));
    if (at + 6 > end || !parted || byteAt(at + 3) != COLON || hour > 23 || minute > 59) return NO_TIME;
    clock = hour * 3600 + minute * 60;
    at += 6;
    if (at < end && byteAt(at) == COLON) {
      const second = pairAt(at + 1);
      if (second > 60) return NO_TIME;
      clock += second;
      at += 3;
      if (at < end && (byteAt(at) == POINT || byteAt(at) == COMMA)) {
        let digits = 0;
        for (at++; isDigit(byteAt(at)); at++) if (digits++ < 9) nano = nano * 10 + byteAt(at) - ZERO;
        nano *= i32(powerOfTen(max(0, 9 - digits)));
      }
    }
  }
  const offset = zoneOffset(at, end);
  const second = i64(days) * DAY_SECONDS + clock - offset;
  return offset == i32.MAX_VALUE || second < 0 || second >= END_SECOND ? NO_TIME : timeOf(u32(second), nano);
}

import { byteAt, fail, isDigit, LOWER_CASE, MINUS, PLUS, POINT, ZERO } from './bytes';
import { exactNumber } from './host';

/** This many digits always fit in 64 bits. */
const MOST_DIGITS = 19;
/** The largest power of ten, and the largest run of integers, that a double holds exactly. */
const EXACT_POWER = 22;
const EXACT_INTEGER: u64 = 1 << 53;
const LETTER_E = 0x65;
const EXPONENT_CEILING = 100_000;

// prettier-ignore
const WHOLE_POWERS = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000,
  1000000000000, 10000000000000, 100000000000000, 1000000000000000, 10000000000000000, 100000000000000000,
  1000000000000000000, 10000000000000000000,
]);
// prettier-ignore
const FLOAT_POWERS = memory.data<f64>([
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);

// The last number read is ±mantissa × 10^exponent, unless it is overlong.
export let mantissa: u64 = 0;
export let exponent = 0;
let negative = false;
export let overlong = false;

// @inline
export function powerOfTen(power: i32): u64 {
  return load<u64>(WHOLE_POWERS + (usize(power) << 3));
}

// @inline
function everyByte(byte: u64): u64 {
  return byte * (u64.MAX_VALUE / 0xff);
}

/** Eight digit values, the first in the lowest byte, joined in pairs, fours and then all eight. */
// @inline
function joinDigits(digits: u64): u64 {
  const pairs = ((digits * ((10 << 8) + 1)) >> 8) & (((u64(0x00ff00ff) << 32) | 0x00ff00ff) as u64);
  const fours = ((pairs * ((100 << 16) + 1)) >> 16) & 0x0000ffff0000ffff;
  return (fours * ((u64(10_000) << 32) + 1)) >> 32;
}

/** Appends a run of digits to the mantissa, eight at a time, with no branch on a short run's length. */
// @inline
function readDigits(start: usize): usize {
  let at = start;
  let count = 8;
  while (count == 8) {
    const digits = load<u64>(at) ^ everyByte(ZERO);
    count = i32(ctz(((digits + everyByte(0x80 - 10)) | digits) & everyByte(0x80))) >> 3;
    if (count == 0) break;
    mantissa = mantissa * powerOfTen(count) + joinDigits(digits << u64(64 - (count << 3)));
    at += count;
  }
  return at;
}

function readExponent(start: usize): usize {
  const sign = byteAt(start);
  let at = start + usize(sign == MINUS || sign == PLUS);
  if (!isDigit(byteAt(at))) return fail(at);
  let power = 0;
  while (isDigit(byteAt(at))) power = min(power * 10 + byteAt(at++) - ZERO, EXPONENT_CEILING);
  if (power == EXPONENT_CEILING) overlong = true;
  exponent += sign == MINUS ? -power : power;
  return at;
}

/** In quotes, a number may have leading zeros. */
export function readNumber(start: usize, quoted: bool): usize {
  const minus = byteAt(start) == MINUS;
  const first = start + usize(minus);
  negative = minus;
  mantissa = 0;
  let at = readDigits(first);
  const whole = i32(at - first);
  if (whole == 0 || (!quoted && byteAt(first) == ZERO && whole > 1)) return fail(first);
  let decimals = 0;
  if (byteAt(at) == POINT) {
    const fraction = at + 1;
    at = readDigits(fraction);
    decimals = i32(at - fraction);
    if (decimals == 0) return fail(at);
  }
  exponent = -decimals;
  overlong = whole + decimals > MOST_DIGITS;
  return (byteAt(at) | LOWER_CASE) == LETTER_E ? readExponent(at + 1) : at;
}

/** The upper 26 bits of a double (Veltkamp's split), so that products of halves are exact. */
// @inline
function upperHalf(value: f64): f64 {
  const scaled = value * 134_217_729.0;
  return scaled - (scaled - value);
}

/**
 * mantissa / divisor for a mantissa past 2^53: a quotient, then a correction from its exact remainder (Dekker's
 * product). NaN where the result lies so near a tie that the correction's own error could decide it.
 */
function longQuotient(divisor: f64): f64 {
  const lowBits: u64 = 0x7ff;
  const high = f64(mantissa & ~lowBits);
  const quotient = high / divisor;
  const product = quotient * divisor;
  const a = upperHalf(quotient);
  const b = upperHalf(divisor);
  const lost = a * b - product + a * (divisor - b) + (quotient - a) * b + (quotient - a) * (divisor - b);
  const correction = (high - product + f64(mantissa & lowBits) - lost) / divisor;
  const doubt = quotient * 1e-26;
  const result = quotient + (correction + doubt);
  return result == quotient + (correction - doubt) ? result : NaN;
}

function hardFloat(start: usize, end: usize): f64 {
  if (!overlong && abs(exponent) <= EXACT_POWER) {
    const power = load<f64>(FLOAT_POWERS + (usize(abs(exponent)) << 3));
    let size: f64 = NaN;
    if (exponent == 0) size = f64(mantissa);
    else if (exponent < 0) size = longQuotient(power);
    else if (mantissa <= EXACT_INTEGER) size = f64(mantissa) * power;
    if (!isNaN(size)) return negative ? -size : size;
  }
  return exactNumber(start, end);
}

/** One division of exact doubles, and so correctly rounded (Clinger's fast path). */
// @inline
export function scaleDown(digits: i64, decimals: i32): f64 {
  return f64(digits) / load<f64>(usize(decimals) << 3, FLOAT_POWERS);
}

/** The last number read, correctly rounded. */
export function toFloat(start: usize, end: usize): f64 {
  if (overlong || mantissa > EXACT_INTEGER || u32(-exponent) > u32(EXACT_POWER)) return hardFloat(start, end);
  const size = scaleDown(i64(mantissa), -exponent);
  return negative ? -size : size;
}

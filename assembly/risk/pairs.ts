// Sums over pairs of columns. A column is padded with NaN to a multiple of 8, and NaN is a missing value.
// Columns are centred first, so the terms are small and of both signs, and plain sums lose about √n ulps.
import { bothLanes } from './moments';

/** Subtracts the mean of the known values, and returns it. */
export function centre(column: usize, length: i32): f64 {
  let total = f64x2.splat(0);
  let count = f64x2.splat(0);
  const end = column + (usize(length) << 3);
  for (let at = column; at < end; at += 16) {
    const known = f64x2.eq(v128.load(at), v128.load(at));
    total = f64x2.add(total, v128.and(v128.load(at), known));
    count = f64x2.add(count, v128.and(f64x2.splat(1), known));
  }
  const mean = bothLanes(total) / bothLanes(count);
  for (let at = column; at < end; at += 16) v128.store(at, f64x2.sub(v128.load(at), f64x2.splat(mean)));
  return mean;
}

/** Over the rows where both are known, writes the count and the sums of a, b, a², b² and ab. */
export function sumPair(a: usize, b: usize, length: i32, out: usize): void {
  let count = i64x2.splat(0);
  let sumA = count,
    sumB = count,
    sumAA = count,
    sumBB = count,
    sumAB = count;
  for (let at: usize = 0; at < usize(length) << 3; at += 16) {
    const rawA = v128.load(a + at);
    const rawB = v128.load(b + at);
    const product = f64x2.mul(rawA, rawB);
    const known = f64x2.eq(product, product);
    const x = v128.and(rawA, known);
    const y = v128.and(rawB, known);
    count = i64x2.sub(count, known);
    sumA = f64x2.add(sumA, x);
    sumB = f64x2.add(sumB, y);
    sumAA = f64x2.add(sumAA, f64x2.mul(x, x));
    sumBB = f64x2.add(sumBB, f64x2.mul(y, y));
    sumAB = f64x2.add(sumAB, v128.and(product, known));
  }
  store<f64>(out, f64(i64x2.extract_lane(count, 0) + i64x2.extract_lane(count, 1)));
  store<f64>(out, bothLanes(sumA), 8);
  store<f64>(out, bothLanes(sumB), 16);
  store<f64>(out, bothLanes(sumAA), 24);
  store<f64>(out, bothLanes(sumBB), 32);
  store<f64>(out, bothLanes(sumAB), 40);
}

// @inline
function addProduct(sum: v128, a: usize, b: usize): v128 {
  return f64x2.add(sum, f64x2.mul(v128.load(a), v128.load(b)));
}

/** The sum of ab where neither has a missing value: a quarter of sumPair's work. */
export function dot(a: usize, b: usize, count: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0,
    s2 = s0,
    s3 = s0;
  const end = a + (usize(count) << 3);
  for (; a + 64 <= end; a += 64, b += 64) {
    s0 = addProduct(s0, a, b);
    s1 = addProduct(s1, a + 16, b + 16);
    s2 = addProduct(s2, a + 32, b + 32);
    s3 = addProduct(s3, a + 48, b + 48);
  }
  let total = bothLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; a < end; a += 8, b += 8) total += load<f64>(a) * load<f64>(b);
  return total;
}

/** As `dot`, of b with four columns `stride` bytes apart, so that b is read from memory once for all four. */
export function dotFour(a: usize, stride: usize, b: usize, count: i32, out: usize): void {
  let s0 = f64x2.splat(0);
  let s1 = s0,
    s2 = s0,
    s3 = s0;
  for (const end = b + (usize(count & ~1) << 3); b < end; a += 16, b += 16) {
    s0 = addProduct(s0, a, b);
    s1 = addProduct(s1, a + stride, b);
    s2 = addProduct(s2, a + 2 * stride, b);
    s3 = addProduct(s3, a + 3 * stride, b);
  }
  store<f64>(out, bothLanes(s0) + dot(a, b, count & 1));
  store<f64>(out, bothLanes(s1) + dot(a + stride, b, count & 1), 8);
  store<f64>(out, bothLanes(s2) + dot(a + 2 * stride, b, count & 1), 16);
  store<f64>(out, bothLanes(s3) + dot(a + 3 * stride, b, count & 1), 24);
}

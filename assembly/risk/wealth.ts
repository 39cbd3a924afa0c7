import { valueAt } from '../shared/select';

/** Few enough that their product cannot overflow, and enough that the logarithm costs little. */
const RETURNS_PER_LOG: i32 = 16;

export function logGrowth(returns: usize, count: i32): f64 {
  let total = 0.0;
  for (let first = 0; first < count; first += RETURNS_PER_LOG) {
    let product = 1.0;
    for (let index = first; index < min(count, first + RETURNS_PER_LOG); index++)
      product *= 1 + valueAt(returns, index);
    total += Math.log(product);
  }
  return total;
}

/** Writes each period's fall from the peak so far, with wealth starting at 1, and returns the worst. */
export function drawdowns(returns: usize, count: i32, out: usize): f64 {
  let level = 1.0;
  let lowest = 1.0;
  for (let index = 0; index < count; index++) {
    level *= 1 + valueAt(returns, index);
    if (level > 1) level = 1;
    if (level < lowest) lowest = level;
    store<f64>(out + (usize(index) << 3), level - 1);
  }
  return lowest - 1;
}

/** out += weight × column. Both are padded to an even length. */
export function addWeighted(out: usize, column: usize, count: i32, weight: f64): void {
  for (let at: usize = 0; at < usize(count) << 3; at += 16) {
    v128.store(
      out + at,
      f64x2.add(v128.load(out + at), f64x2.mul(f64x2.splat(weight), v128.load(column + at))),
    );
  }
}

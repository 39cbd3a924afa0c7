// One step of several correlated holdings, a strip of paths at a time so that each draw is read from memory once.
import { exponentiateStrip, FACTORS, linearGrowth, STRIP_BYTES, twoPicks, widened } from './steps';

const MIXED = memory.data(i32(STRIP_BYTES), 16);

// @inline
function weighted(sum: v128, weight: v128, draws: usize): v128 {
  return f32x4.add(sum, f32x4.mul(weight, v128.load(draws)));
}

/** MIXED = the sum of weights[k] × the strip at `offset` in draws[k], sixteen paths at a time. */
// @inline
function mixStrip(draws: usize, weights: usize, count: usize, offset: usize): void {
  for (let at: usize = 0; at < STRIP_BYTES; at += 64) {
    let a = f32x4.splat(0);
    let b = a,
      c = a,
      d = a;
    for (let k: usize = 0; k < count << 2; k += 4) {
      const weight = v128.load32_splat(weights + k);
      const source = load<usize>(draws + k) + offset + at;
      a = weighted(a, weight, source);
      b = weighted(b, weight, source + 16);
      c = weighted(c, weight, source + 32);
      d = weighted(d, weight, source + 48);
    }
    v128.store(at, a, MIXED);
    v128.store(at, b, MIXED + 16);
    v128.store(at, c, MIXED + 32);
    v128.store(at, d, MIXED + 48);
  }
}

// @inline
function growAndAdd(holding: usize, total: usize, growth: v128): void {
  const value = f64x2.mul(v128.load(holding), growth);
  v128.store(holding, value);
  v128.store(total, f64x2.add(v128.load(total), value));
}

/**
 * Grows `count` holdings and writes their sum to `total`. `holdings` and `draws` list the addresses of their rows,
 * `shapes` has an f64 centre and spread for each, and `mixing` is a lower-triangular Cholesky factor in f32, row by row.
 */
export function stepHoldings(
  total: usize,
  holdings: usize,
  draws: usize,
  shapes: usize,
  mixing: usize,
  count: usize,
  paths: i32,
  lognormal: bool,
): void {
  for (let offset: usize = 0; offset < usize(paths) << 2; offset += STRIP_BYTES) {
    const sum = total + 2 * offset;
    memory.fill(sum, 0, 2 * STRIP_BYTES);
    for (let index: usize = 0, weights = mixing; index < count; index++, weights += index << 2) {
      const holding = load<usize>(holdings + (index << 2)) + 2 * offset;
      const centre = v128.load64_splat(shapes + (index << 4));
      const spread = load<f64>(shapes + (index << 4), 8);
      mixStrip(draws, weights, index + 1, offset);
      if (lognormal) {
        exponentiateStrip(MIXED, spread);
        for (let at: usize = 0; at < STRIP_BYTES; at += 16) {
          growAndAdd(holding + 2 * at, sum + 2 * at, f64x2.mul(centre, widened(FACTORS + at)));
          growAndAdd(holding + 2 * at + 16, sum + 2 * at + 16, f64x2.mul(centre, widened(FACTORS + at + 8)));
        }
      } else {
        for (let at: usize = 0; at < STRIP_BYTES; at += 8) {
          growAndAdd(
            holding + 2 * at,
            sum + 2 * at,
            linearGrowth(centre, f64x2.splat(spread), widened(MIXED + at)),
          );
        }
      }
    }
  }
}

/** Grows one holding by table[pick], and adds it to `total`. */
export function replayHolding(total: usize, holding: usize, picks: usize, paths: i32, table: usize): void {
  for (let at: usize = 0; at < usize(paths) << 2; at += 8) {
    growAndAdd(holding + 2 * at, total + 2 * at, twoPicks(table, picks + at));
  }
}

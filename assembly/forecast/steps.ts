// One time step for all paths: balance = max(0, balance × growth + flow), in f64.
// Balances and draws are padded to whole blocks, so no loop needs a scalar tail.

// @inline
function settle(balances: usize, growth: v128, flow: v128): void {
  const grown = f64x2.add(f64x2.mul(v128.load(balances), growth), flow);
  v128.store(balances, f64x2.pmax(f64x2.splat(0), grown));
}

// @inline
function widenLow(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(lanes);
}

// @inline
function widenHigh(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f32>(lanes, lanes, 2, 3, 2, 3));
}

/** growth = max(0, centre + spread × shock) */
export function stepLinear(
  balances: usize,
  shocks: usize,
  paths: i32,
  centre: f64,
  spread: f64,
  flow: f64,
): void {
  const centres = f64x2.splat(centre);
  const spreads = f64x2.splat(spread);
  const flows = f64x2.splat(flow);
  const zero = f64x2.splat(0);
  for (const end = shocks + (usize(paths) << 2); shocks < end; shocks += 16, balances += 32) {
    const shock = v128.load(shocks);
    settle(balances, f64x2.pmax(zero, f64x2.add(centres, f64x2.mul(spreads, widenLow(shock)))), flows);
    settle(balances + 16, f64x2.pmax(zero, f64x2.add(centres, f64x2.mul(spreads, widenHigh(shock)))), flows);
  }
}

const MANTISSA_BITS: i32 = 23;

// V8 rebuilds a vector constant on each pass of a loop, which costs more than reading it from memory.
/** Adding 1.5 × 2²³ rounds an f32 to an integer and leaves that integer in the low bits. */
const ROUNDER = memory.data<f32>([1.5 * f32(1 << MANTISSA_BITS)]);
/** The Taylor terms of 2^x: ln(2)^k / k! */
const TERMS = memory.data(7 * sizeof<f32>());
for (let power = 0, value = 1.0; power < 7; value *= Math.LN2 / ++power) {
  store<f32>(TERMS + (power << 2), f32(value));
}

// @inline
function term(power: usize): v128 {
  return v128.load32_splat(TERMS + (power << 2));
}

// @inline
function termPair(x: v128, power: usize): v128 {
  return f32x4.add(term(power), f32x4.mul(x, term(power + 1)));
}

/** 2^x for |x| < 126, by Estrin's scheme on the fraction. Relative error under 4e-7; exactly 1 at 0. */
// @inline
function exp2(x: v128): v128 {
  const rounder = v128.load32_splat(ROUNDER);
  const rounded = f32x4.add(x, rounder);
  const fraction = f32x4.sub(x, f32x4.sub(rounded, rounder));
  const square = f32x4.mul(fraction, fraction);
  let sum = f32x4.add(termPair(fraction, 4), f32x4.mul(square, term(6)));
  sum = f32x4.add(termPair(fraction, 2), f32x4.mul(square, sum));
  sum = f32x4.add(termPair(fraction, 0), f32x4.mul(square, sum));
  return i32x4.add(sum, i32x4.shl(rounded, MANTISSA_BITS));
}

// Two short loops over a strip take 40% less time than one long one, whose chain of results stalls.
const STRIP_BYTES: usize = 1024;
const FACTORS = memory.data(i32(STRIP_BYTES), 16);

/** growth = centre × e^(spread × shock). Only the random factor is f32, as the shock itself is. */
export function stepLognormal(
  balances: usize,
  shocks: usize,
  paths: i32,
  centre: f64,
  spread: f64,
  flow: f64,
): void {
  const centres = f64x2.splat(centre);
  const spreads = f32x4.splat(f32(spread * Math.LOG2E));
  const flows = f64x2.splat(flow);
  for (const end = shocks + (usize(paths) << 2); shocks < end; shocks += STRIP_BYTES) {
    for (let at: usize = 0; at < STRIP_BYTES; at += 16) {
      v128.store(at, exp2(f32x4.mul(spreads, v128.load(shocks + at))), FACTORS);
    }
    for (let at: usize = 0; at < STRIP_BYTES; at += 16, balances += 32) {
      settle(balances, f64x2.mul(centres, widenLow(v128.load64_zero(at, FACTORS))), flows);
      settle(balances + 16, f64x2.mul(centres, widenLow(v128.load64_zero(at, FACTORS + 8))), flows);
    }
  }
}

/** growth = kept × table[pick] */
export function stepReplay(
  balances: usize,
  picks: usize,
  paths: i32,
  table: usize,
  kept: f64,
  flow: f64,
): void {
  const shares = f64x2.splat(kept);
  const flows = f64x2.splat(flow);
  for (const end = picks + (usize(paths) << 2); picks < end; picks += 8, balances += 16) {
    const first = v128.load64_zero(table + (load<u32>(picks) << 3));
    const both = v128.load64_lane(table + (load<u32>(picks, 4) << 3), first, 1);
    settle(balances, f64x2.mul(shares, both), flows);
  }
}

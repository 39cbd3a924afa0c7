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
export function exp2(x: v128): v128 {
  const rounder = v128.load32_splat(ROUNDER);
  const rounded = f32x4.add(x, rounder);
  const fraction = f32x4.sub(x, f32x4.sub(rounded, rounder));
  const square = f32x4.mul(fraction, fraction);
  let sum = f32x4.add(termPair(fraction, 4), f32x4.mul(square, term(6)));
  sum = f32x4.add(termPair(fraction, 2), f32x4.mul(square, sum));
  sum = f32x4.add(termPair(fraction, 0), f32x4.mul(square, sum));
  return i32x4.add(sum, i32x4.shl(rounded, MANTISSA_BITS));
}

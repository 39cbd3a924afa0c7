const DIGIT_BITS = 11;
const DIGITS = 3;
const BUCKETS = 1 << DIGIT_BITS;
/** Fewer values than this are sorted sooner by insertion than by a call of the built-in sort. */
const SHORT_RUN = 12;

let spare = new Float64Array(0);

const wordsOf = (values: Float64Array): Int32Array =>
  new Int32Array(values.buffer, values.byteOffset, 2 * values.length);

/** A double's sign, exponent and first 20 bits, changed so that they order as it does. */
const keyOf = (highWord: number): number => highWord ^ ((highWord >> 31) | 0x80000000);

function sortByDigit(from: Float64Array, to: Float64Array, shift: number): void {
  const words = wordsOf(from);
  const starts = new Int32Array(BUCKETS + 1);
  for (let at = 0; at < from.length; at++)
    starts[((keyOf(words[2 * at + 1]) >>> shift) & (BUCKETS - 1)) + 1]++;
  for (let bucket = 1; bucket < BUCKETS; bucket++) starts[bucket] += starts[bucket - 1];
  for (let at = 0; at < from.length; at++)
    to[starts[(keyOf(words[2 * at + 1]) >>> shift) & (BUCKETS - 1)]++] = from[at];
}

function sortRun(values: Float64Array, from: number, to: number): void {
  if (to - from >= SHORT_RUN) return void values.subarray(from, to).sort();
  for (let next = from + 1; next < to; next++) {
    const value = values[next];
    let at = next;
    for (; at > from && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** Sorts in place by radix, a few times faster than the built-in sort from some thousands of values. No NaN. */
export function sortDoubles(values: Float64Array): Float64Array {
  if (spare.length < values.length) spare = new Float64Array(values.length);
  const sides = [values, spare.subarray(0, values.length)];
  for (let digit = 0; digit < DIGITS; digit++)
    sortByDigit(sides[digit % 2], sides[1 - (digit % 2)], digit * DIGIT_BITS);
  values.set(sides[DIGITS % 2]);
  const words = wordsOf(values);
  for (let from = 0, to = 1; from < values.length; from = to++) {
    while (to < values.length && words[2 * to + 1] === words[2 * from + 1]) to++;
    if (to - from > 1) sortRun(values, from, to);
  }
  return values;
}

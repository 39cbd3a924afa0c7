// xoshiro128++ (Blackman and Vigna), four streams to a vector, seeded by SplitMix64.
// Every (seed, row, block) has streams of its own, so a draw never depends on who makes it or when.

export const BLOCK_DRAWS: i32 = 1024;
export const BLOCK_BYTES: usize = BLOCK_DRAWS * sizeof<u32>();

const GOLDEN_GAMMA: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const MIX_FIRST: u64 = (u64(0xbf58476d) << 32) | 0x1ce4e5b9;
const MIX_SECOND: u64 = (u64(0x94d049bb) << 32) | 0x133111eb;

function mix(value: u64): u64 {
  value = (value ^ (value >> 30)) * MIX_FIRST;
  value = (value ^ (value >> 27)) * MIX_SECOND;
  return value ^ (value >> 31);
}

/** SplitMix64 outputs 2·word + 1 and 2·word + 2: one state word for each of the four streams. */
function stateWord(key: u64, word: u64): v128 {
  return i64x2(mix(key + (2 * word + 1) * GOLDEN_GAMMA), mix(key + (2 * word + 2) * GOLDEN_GAMMA));
}

// @inline
function rotateLeft(lanes: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(lanes, bits), i32x4.shr_u(lanes, 32 - bits));
}

/** Writes BLOCK_DRAWS uniform 32-bit integers. */
export function fillBlock(out: usize, seed: f64, row: i32, block: i32): void {
  const key = mix(mix(u64(seed) + GOLDEN_GAMMA) + ((u64(row) << 32) | u64(block)));
  let s0 = stateWord(key, 0);
  let s1 = stateWord(key, 1);
  let s2 = stateWord(key, 2);
  let s3 = stateWord(key, 3);
  for (const end = out + BLOCK_BYTES; out < end; out += 16) {
    v128.store(out, i32x4.add(rotateLeft(i32x4.add(s0, s3), 7), s0));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = rotateLeft(s3, 11);
  }
}

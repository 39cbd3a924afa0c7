// The generator of assembly/shared/random.ts in plain TypeScript, bit for bit.

export const BLOCK_DRAWS = 1024;
const LANES = 4;
const GOLDEN_GAMMA = 0x9e3779b97f4a7c15n;

function mix(input: bigint): bigint {
  let value = BigInt.asUintN(64, input);
  value = BigInt.asUintN(64, (value ^ (value >> 30n)) * 0xbf58476d1ce4e5b9n);
  value = BigInt.asUintN(64, (value ^ (value >> 27n)) * 0x94d049bb133111ebn);
  return value ^ (value >> 31n);
}

export function splitMix64(seed: bigint, count: number): BigUint64Array {
  return BigUint64Array.from({ length: count }, (_, index) => mix(seed + BigInt(index + 1) * GOLDEN_GAMMA));
}

const rotateLeft = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));

export function xoshiro128PlusPlus([s0, s1, s2, s3]: readonly number[]): () => number {
  return () => {
    const output = (rotateLeft(s0 + s3, 7) + s0) >>> 0;
    const shifted = s1 << 9;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = rotateLeft(s3, 11);
    return output;
  };
}

/** The first `count` uniform 32-bit integers of a row. */
export function randomRow(seed: number, row: number, count: number): Uint32Array {
  const out = new Uint32Array(count);
  const seedKey = mix(BigInt(seed) + GOLDEN_GAMMA);
  for (let block = 0; block * BLOCK_DRAWS < count; block++) {
    const words = new Uint32Array(
      splitMix64(mix(seedKey + ((BigInt(row) << 32n) | BigInt(block))), 8).buffer,
    );
    const end = Math.min(count, (block + 1) * BLOCK_DRAWS);
    for (let lane = 0; lane < LANES; lane++) {
      const next = xoshiro128PlusPlus([0, 1, 2, 3].map((word) => words[word * LANES + lane]));
      for (let at = block * BLOCK_DRAWS + lane; at < end; at += LANES) out[at] = next();
    }
  }
  return out;
}

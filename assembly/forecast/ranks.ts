// Exact order statistics of non-negative f64 values, without sorting them.
// A float's high word rises with its value, so it gives a bin. One pass counts the bins; a second
// copies only those bins that hold a wanted rank to their sorted place; selection finishes inside them.
import { selectRank, valueAt } from '../shared/select';

export const WINDOWS: i32 = 5;

const BINS: i32 = 4096;
/** Holds zeros alone (and values under 1e-313), which are counted but never copied. */
const ZERO_BIN: i32 = 0;
/** Bins span the range of this many values. The rest fall into the end bins: slower, never wrong. */
const RANGE_SAMPLE: i32 = 256;
const KEYS_PER_MASK: i32 = 64;

/** u32[BINS + 1]: first the counts, then the rank at which each bin starts. */
const binStarts = memory.data((BINS + 1) * 4, 16);
const binCursors = memory.data(BINS * 4, 16);
/** Two vectors for each window, which test a key for lying in its bins. */
const windowTests = memory.data(WINDOWS * 32, 16);

// @inline
function binStart(bin: i32): i32 {
  return load<i32>(binStarts + (usize(bin) << 2));
}

// @inline
function rankAt(ranks: usize, index: i32): i32 {
  return load<i32>(ranks + (usize(index) << 2));
}

// @inline
function highWords(values: usize): v128 {
  return v128.shuffle<u32>(v128.load(values), v128.load(values, 16), 1, 3, 5, 7);
}

function writeKeys(values: usize, count: i32, keys: usize): void {
  let lowest = i32.MAX_VALUE;
  let highest = 0;
  for (let index = 0; index < min(count, RANGE_SAMPLE); index++) {
    const word = load<i32>(values + (usize(index) << 3), 4);
    lowest = min(lowest, word == 0 ? lowest : word);
    highest = max(highest, word);
  }
  lowest = min(lowest, highest);
  let shift = 0;
  while ((highest - lowest) >> shift >= BINS - 3) shift++;

  const origin = i32x4.splat(max(lowest - (2 << shift), 0));
  const firstBin = i16x8.splat(1);
  const lastBin = i16x8.splat(i16(BINS - 1));
  for (const end = keys + (usize(count) << 1); keys < end; keys += 16, values += 64) {
    const a = highWords(values);
    const b = highWords(values + 32);
    const bins = i16x8.narrow_i32x4_s(
      i32x4.shr_s(i32x4.sub(a, origin), shift),
      i32x4.shr_s(i32x4.sub(b, origin), shift),
    );
    // Narrowing saturates, so the words themselves give a floor of 1 that is 0 just for a zero.
    const floor = i16x8.min_s(i16x8.narrow_i32x4_s(a, b), firstBin);
    v128.store(keys, i16x8.max_s(i16x8.min_s(bins, lastBin), floor));
  }
}

// @inline
function countKey(key: u32): void {
  store<i32>(key << 2, load<i32>(key << 2, binStarts) + 1, binStarts);
}

function countBins(keys: usize, count: i32): void {
  memory.fill(binStarts, 0, (BINS + 1) * 4);
  const end = keys + (usize(count) << 1);
  for (; keys + 8 <= end; keys += 8) {
    countKey(load<u16>(keys));
    countKey(load<u16>(keys, 2));
    countKey(load<u16>(keys, 4));
    countKey(load<u16>(keys, 6));
  }
  for (; keys < end; keys += 2) countKey(load<u16>(keys));

  for (let bin = 0, rank = 0; bin <= BINS; bin++) {
    const size = binStart(bin);
    store<i32>(binStarts + (usize(bin) << 2), rank);
    rank += size;
  }
}

function binOfRank(rank: i32): i32 {
  let bin = 0;
  for (let step = BINS >> 1; step > 0; step >>= 1) {
    if (binStart(bin + step) <= rank) bin += step;
  }
  return bin;
}

/** With the first bin moved to the lowest i16, one signed comparison tests both ends of the range. */
function setWindowTest(window: i32, firstBin: i32, lastBin: i32): void {
  const test = windowTests + usize(window) * 32;
  v128.store(test, i16x8.splat(i16(i16.MIN_VALUE - firstBin)));
  v128.store(test, i16x8.splat(i16(i16.MIN_VALUE + lastBin - firstBin + 1)), 16);
}

// @inline
function inWindow(keys: v128, window: i32): v128 {
  const test = windowTests + usize(window) * 32;
  return i16x8.gt_s(v128.load(test, 16), i16x8.add(keys, v128.load(test)));
}

// @inline
function inAnyWindow(keys: v128): v128 {
  const lower = v128.or(inWindow(keys, 0), inWindow(keys, 1));
  const upper = v128.or(inWindow(keys, 3), inWindow(keys, 4));
  return v128.or(v128.or(lower, upper), inWindow(keys, 2));
}

// @inline
function wantedOfSixteen(keys: usize): u64 {
  return u64(
    i8x16.bitmask(i8x16.narrow_i16x8_s(inAnyWindow(v128.load(keys)), inAnyWindow(v128.load(keys, 16)))),
  );
}

function gatherWindows(values: usize, count: i32, keys: usize, ranked: usize): void {
  memory.copy(binCursors, binStarts, BINS * 4);
  for (let first = 0; first < count; first += KEYS_PER_MASK) {
    const at = keys + (usize(first) << 1);
    let wanted = wantedOfSixteen(at) | (wantedOfSixteen(at + 32) << 16);
    wanted |= (wantedOfSixteen(at + 64) << 32) | (wantedOfSixteen(at + 96) << 48);
    if (count - first < KEYS_PER_MASK) wanted &= (u64(1) << u64(count - first)) - 1;
    for (; wanted != 0; wanted &= wanted - 1) {
      const index = first + i32(ctz(wanted));
      const cursor = binCursors + (usize(load<u16>(keys + (usize(index) << 1))) << 2);
      const rank = load<i32>(cursor);
      store<i32>(cursor, rank + 1);
      store<f64>(ranked + (usize(rank) << 3), valueAt(values, index));
    }
  }
}

/** Puts each window's first and last rank in place, lowest first, so that none undoes another. */
function selectEdges(ranked: usize, ranks: usize): void {
  let settledEnd = binStart(ZERO_BIN + 1);
  for (let firsts = 0, lasts = 0; lasts < WINDOWS;) {
    const takeFirst = firsts < WINDOWS && rankAt(ranks, 2 * firsts) <= rankAt(ranks, 2 * lasts + 1);
    const rank = takeFirst ? rankAt(ranks, 2 * firsts++) : rankAt(ranks, 2 * lasts++ + 1);
    if (rank < settledEnd) continue;
    const bin = binOfRank(rank);
    settledEnd = selectRank(ranked, max(settledEnd, binStart(bin)), binStart(bin + 1), rank);
  }
}

/**
 * `ranks` holds WINDOWS rising pairs of i32 (first, last). For each, writes the values of those ranks
 * to `out`: the smallest first, the largest last, the others in any order. Returns the count of zeros.
 * `keys` (u16) and `ranked` (f64) are scratch; they and `values` are padded to a multiple of 64.
 */
export function rankWindows(
  values: usize,
  count: i32,
  ranks: usize,
  keys: usize,
  ranked: usize,
  out: usize,
): i32 {
  writeKeys(values, count, keys);
  countBins(keys, count);
  for (let window = 0; window < WINDOWS; window++) {
    const firstBin = max(binOfRank(rankAt(ranks, 2 * window)), ZERO_BIN + 1);
    setWindowTest(window, firstBin, binOfRank(rankAt(ranks, 2 * window + 1)));
  }
  gatherWindows(values, count, keys, ranked);
  selectEdges(ranked, ranks);

  const zeros = binStart(ZERO_BIN + 1);
  for (let window = 0; window < WINDOWS; window++) {
    const last = rankAt(ranks, 2 * window + 1);
    for (let rank = rankAt(ranks, 2 * window); rank <= last; rank++, out += 8) {
      store<f64>(out, rank < zeros ? 0 : valueAt(ranked, rank));
    }
  }
  return zeros;
}

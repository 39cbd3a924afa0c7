// The live state. lib/markets/board.ts reserves the regions, and states the same sizes.
//
// symbols  128 bytes each: the session's sums (from its first price), the last price and its time, and its cells' address
// cells    96 bytes for each trading symbol and each of the last SLOTS seconds: its sums, open and close.
//          64 symbols share a block, second by second, so that a batch touches few pages.
// tape     the columns, used as a ring of the latest ticks. It cuts a window's oldest second exactly.
import { secondOf, timeOf } from '../shared/json/times';
import { priceAt, symbolAt, timeAt, volumeAt } from './columns';
import { addToSums } from './sums';

export const SYMBOL_BYTES = 128;
const LAST_PRICE = 64;
const LAST_TIME = 72;
const CELLS = 88;

export const OPEN = 64;
export const CLOSE = 72;
const OPEN_NANO = 80;
const CLOSE_NANO = 84;
const SLOTS = 304;
const SLOT_BYTES = 64 * 96;

/** For each slot, three i64: its second + 1, and the stretch of the tape that holds that second's ticks. */
const slots = memory.data(SLOTS * 32, 16);
const TAPE_FROM = 8;
const TAPE_TO = 16;

export let symbols: usize = 0;
let tapeTicks = 0;
let blocks: usize = 0;
let taken: i64 = 0;
let newest: u64 = 0;

/** The tape's length is a power of two. */
export function useBoard(symbolTable: usize, tapeLength: i32, firstBlock: usize): void {
  symbols = symbolTable;
  tapeTicks = tapeLength;
  blocks = firstBlock;
}

export function newestSecond(): f64 {
  return secondOf(newest);
}

export function newestNano(): f64 {
  return u32(newest);
}

/** Empties the windows, for a feed whose clock has gone back. The session's sums stay. */
export function restartWindows(symbolCount: i32): void {
  memory.fill(slots, 0, SLOTS * 32);
  newest = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++)
    store<u64>(symbols + symbol * SYMBOL_BYTES, 0, LAST_TIME);
}

// @inline
function slotOf(second: i64): usize {
  return slots + (i32(second % SLOTS) << 5);
}

/** Where a second's cell lies from a symbol's first, or -1 if that second has no ticks or is no longer kept. */
export function offsetOfSecond(second: i64): i32 {
  if (second < 0 || second + SLOTS <= i64(secondOf(newest))) return -1;
  return load<i64>(slotOf(second)) == second + 1 ? i32(second % SLOTS) * SLOT_BYTES : -1;
}

/** A kept second's ticks are among those numbered from `tapeFrom` up to `tapeTo`. */
export function tapeFrom(second: i64): i64 {
  return load<i64>(slotOf(second), TAPE_FROM);
}

export function tapeTo(second: i64): i64 {
  return load<i64>(slotOf(second), TAPE_TO);
}

export function isOnTape(second: i64): bool {
  return taken - tapeFrom(second) <= i64(tapeTicks);
}

// @inline
export function rowOfTick(tick: i64): i32 {
  return i32(tick) & (tapeTicks - 1);
}

/** 0 for a symbol that has been quiet for longer than any window. */
// @inline
export function cellsOf(symbol: i32): usize {
  return load<u32>(symbols + symbol * SYMBOL_BYTES, CELLS);
}

function openSecond(second: i64, tick: i64, blockCount: i32): i32 {
  if (second + SLOTS <= i64(secondOf(newest))) return -1;
  const offset = i32(second % SLOTS) * SLOT_BYTES;
  if (offsetOfSecond(second) < 0) {
    for (let block = 0; block < blockCount; block++)
      memory.fill(blocks + block * SLOTS * SLOT_BYTES + offset, 0, SLOT_BYTES);
    store<i64>(slotOf(second), second + 1);
    store<i64>(slotOf(second), tick, TAPE_FROM);
  }
  return offset;
}

// @inline
function addToCell(cell: usize, price: f64, volume: f64, nano: u32): void {
  // A cleared cell holds zeros, so the open's time is kept inverted, and the first tick passes both tests.
  if (~nano > load<u32>(cell, OPEN_NANO)) {
    store<f64>(cell, price, OPEN);
    store<u32>(cell, ~nano, OPEN_NANO);
  }
  if (nano >= load<u32>(cell, CLOSE_NANO)) {
    store<f64>(cell, price, CLOSE);
    store<u32>(cell, nano, CLOSE_NANO);
  }
  addToSums(cell, price, volume);
}

// @inline
function addToSession(symbol: usize, price: f64, volume: f64, time: u64): void {
  if (time >= load<u64>(symbol, LAST_TIME)) {
    store<f64>(symbol, price, LAST_PRICE);
    store<u64>(symbol, time, LAST_TIME);
  }
  addToSums(symbol, price, volume);
}

/** The row at which the caller writes the next ticks. A batch that would pass the tape's end comes in two. */
export function nextRow(): i32 {
  return rowOfTick(taken);
}

/**
 * Adds the ticks just written to the tape, each to its own second. Returns how many were late: a second or more
 * before the time that the board had reached before their batch, given as `second` and `nano`.
 */
export function addTicks(count: i32, blockCount: i32, second: u32, nano: u32): i32 {
  const lateUntil = second == 0 ? u64(0) : timeOf(second - 1, nano) + 1;
  const end = nextRow() + count;
  let late = 0;
  let row = nextRow();
  while (row < end) {
    const first = row;
    const open = secondOf(timeAt(row));
    const offset = openSecond(open, taken, blockCount);
    let latest = newest;
    for (; row < end; row++) {
      const time = timeAt(row);
      if (secondOf(time) != open) break;
      const symbol = symbols + symbolAt(row) * SYMBOL_BYTES;
      const price = priceAt(row);
      const volume = volumeAt(row);
      late += i32(time < lateUntil);
      latest = max(latest, time);
      addToSession(symbol, price, volume, time);
      if (offset >= 0) addToCell(load<u32>(symbol, CELLS) + offset, price, volume, u32(time));
    }
    newest = latest;
    taken += row - first;
    if (offset >= 0) store<i64>(slotOf(open), taken, TAPE_TO);
  }
  return late;
}

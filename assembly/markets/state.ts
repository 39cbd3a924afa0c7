// The live state. lib/markets/engine/windows.ts reserves the regions, and states the same sizes.
//
// symbols  32 bytes each: the last price and its time, the first price, and the address of its cells
// cells    96 bytes for each trading symbol and each of the last SLOTS seconds: its sums, open, close and Σv·d².
//          64 symbols share a block, second by second, so that a batch touches few pages.
// tape     the columns, used as a ring of the latest ticks. It cuts a window's oldest second exactly.
import { warm } from '../shared/cache';
import { secondOf, timeOf } from '../shared/json/times';
import { priceAt, symbolAt, timeAt, volumeAt } from './columns';
import { addToSums, mergeSums, originOf, SUMS_BYTES } from './sums';

const SYMBOL_BYTES = 32;
const LAST_PRICE = 0;
const LAST_TIME = 8;
const FIRST_PRICE = 16;
const CELLS = 24;

export const OPEN = 64;
export const CLOSE = 72;
export const OPEN_NANO = 80;
export const CLOSE_NANO = 84;
export const CELL_SPREAD = 88;
const SLOTS = 304;
const CELL_BYTES = 96;
const SLOT_BYTES = 64 * CELL_BYTES;

/** For each slot, three i64: its second + 1, and the stretch of the tape that holds that second's ticks. */
const slots = memory.data(SLOTS * 32, 16);
const TAPE_FROM = 8;
const TAPE_TO = 16;

let symbols: usize = 0;
let tapeTicks = 0;
let taken: i64 = 0;
let newest: u64 = 0;

/** The tape's length is a power of two. */
export function setWindows(symbolTable: usize, tapeLength: i32): void {
  symbols = symbolTable;
  tapeTicks = tapeLength;
}

export function newestSecond(): f64 {
  return secondOf(newest);
}

export function newestNano(): f64 {
  return u32(newest);
}

/** For a state that is restored. */
export function setNewest(second: u32, nano: u32): void {
  newest = max(newest, timeOf(second, nano));
}

// @inline
function clearCell(cell: usize): void {
  for (let at = 0; at < CELL_BYTES; at += 16) v128.store(cell + at, i64x2.splat(0));
}

/** Empties a symbol's cells, so that they can go to another. */
export function closeCells(symbol: i32): void {
  const cells = cellsOf(symbol);
  for (let slot = 0; slot < SLOTS && cells != 0; slot++) clearCell(cells + slot * SLOT_BYTES);
}

/** Empties the windows, for a feed whose clock has gone back. */
export function restartWindows(symbolCount: i32): void {
  memory.fill(slots, 0, SLOTS * 32);
  newest = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    closeCells(symbol);
    store<u64>(symbols + symbol * SYMBOL_BYTES, 0, LAST_TIME);
  }
}

/** Adds the cells at one offset to each symbol's sums. */
export function mergeSecond(symbolCount: i32, offset: i32, out: usize): void {
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const cells = cellsOf(symbol);
    if (cells != 0) mergeSums(out + symbol * SUMS_BYTES, cells + offset);
  }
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

/** The first second from which every tick is among the last `count` taken. It looks no further back than the cells. */
export function wholeFromAmong(count: i32): f64 {
  const last = i64(secondOf(newest));
  let second = last;
  while (second > last - SLOTS && (offsetOfSecond(second) < 0 || tapeFrom(second) >= taken - count)) second--;
  return f64(second + 1);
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

function openSecond(second: i64, tick: i64, symbolCount: i32): i32 {
  if (second + SLOTS <= i64(secondOf(newest))) return -1;
  const offset = i32(second % SLOTS) * SLOT_BYTES;
  if (offsetOfSecond(second) < 0) {
    for (let symbol = 0; symbol < symbolCount; symbol++) {
      const cells = cellsOf(symbol);
      if (cells != 0) clearCell(cells + offset);
    }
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
  const distance = price - originOf(cell);
  store<f64>(cell, load<f64>(cell, CELL_SPREAD) + volume * distance * distance, CELL_SPREAD);
}

/** The caller marks a new symbol with a first price of NaN. */
// @inline
function notePrice(symbol: usize, price: f64, time: u64): void {
  if (time < load<u64>(symbol, LAST_TIME)) return;
  if (isNaN(load<f64>(symbol, FIRST_PRICE))) store<f64>(symbol, price, FIRST_PRICE);
  store<f64>(symbol, price, LAST_PRICE);
  store<u64>(symbol, time, LAST_TIME);
}

/** A batch of more ticks than symbols will touch most of them, and most cells of the second that it begins in. */
function warmSecond(second: i64, symbolCount: i32): void {
  warm(symbols, symbolCount * SYMBOL_BYTES);
  const offset = offsetOfSecond(second);
  if (offset < 0) return;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const cells = cellsOf(symbol);
    if (cells != 0) warm(cells + offset, CELL_BYTES);
  }
}

/** The row at which the caller writes the next ticks. A batch that would pass the tape's end comes in two. */
export function nextRow(): i32 {
  return rowOfTick(taken);
}

/**
 * Adds the ticks just written to the tape, each to its own second. Returns how many were late: a second or more
 * before the time that the board had reached before their batch, given as `second` and `nano`.
 */
export function addTicks(count: i32, symbolCount: i32, second: u32, nano: u32): i32 {
  const lateUntil = second == 0 ? u64(0) : timeOf(second - 1, nano) + 1;
  const end = nextRow() + count;
  let late = 0;
  let row = nextRow();
  if (count > symbolCount) warmSecond(secondOf(timeAt(row)), symbolCount);
  while (row < end) {
    const first = row;
    const open = secondOf(timeAt(row));
    const offset = openSecond(open, taken, symbolCount);
    let latest = newest;
    for (; row < end; row++) {
      const time = timeAt(row);
      if (secondOf(time) != open) break;
      const symbol = symbols + symbolAt(row) * SYMBOL_BYTES;
      const price = priceAt(row);
      const volume = volumeAt(row);
      late += i32(time < lateUntil);
      latest = max(latest, time);
      notePrice(symbol, price, time);
      if (offset >= 0) addToCell(load<u32>(symbol, CELLS) + offset, price, volume, u32(time));
    }
    newest = latest;
    taken += row - first;
    if (offset >= 0) store<i64>(slotOf(open), taken, TAPE_TO);
  }
  return late;
}

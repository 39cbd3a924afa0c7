// The live state. lib/markets/board.ts reserves the regions, and states the same sizes.
//
// symbols  128 bytes each: the session's sums, the last price and its time, the first price, and its cells' address
// cells    96 bytes for each trading symbol and each of the last SLOTS seconds: sums, open, close, and newest tick.
//          64 symbols share a block, second by second, so that a batch touches few pages.
// tape     a ring of the latest ticks, 24 bytes each, chained within their cell. It cuts a window's oldest second.
import { secondOf, timeOf } from '../shared/json/times';
import { priceAt, symbolAt, timeAt, volumeAt } from './columns';
import { addToSums, countOf } from './sums';

export const SYMBOL_BYTES = 128;
const LAST_PRICE = 64;
const LAST_TIME = 72;
const FIRST_PRICE = 80;
const CELLS = 88;

export const OPEN = 64;
export const CLOSE = 72;
const OPEN_NANO = 80;
const CLOSE_NANO = 84;
export const NEWEST_TICK = 88;
const SLOTS = 304;
const SLOT_BYTES = 64 * 96;

const TICK_BYTES = 24;
export const TICK_VOLUME = 8;
export const TICK_NANO = 16;
export const TICK_BEFORE = 20;

/** For each slot: its second + 1, and how many ticks the tape had taken when that began. */
const slots = memory.data(SLOTS * 16, 16);

export let symbols: usize = 0;
let tape: usize = 0;
let tapeTicks: u32 = 0;
let blocks: usize = 0;
let taken: u64 = 0;
let newest: u64 = 0;

/** The tape's length is a power of two. */
export function useBoard(symbolTable: usize, tapeStart: usize, tapeLength: u32, firstBlock: usize): void {
  symbols = symbolTable;
  tape = tapeStart;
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
  memory.fill(slots, 0, SLOTS * 16);
  newest = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++)
    store<u64>(symbols + symbol * SYMBOL_BYTES, 0, LAST_TIME);
}

/** Where a second's cell lies from a symbol's first, or -1 if that second has no ticks or is no longer kept. */
export function offsetOfSecond(second: i64): i32 {
  if (second < 0 || second + SLOTS <= i64(secondOf(newest))) return -1;
  const slot = i32(second % SLOTS);
  return load<i64>(slots + (slot << 4)) == second + 1 ? slot * SLOT_BYTES : -1;
}

/** Whether the tape still has every tick of a second that is kept. */
export function isOnTape(second: i64): bool {
  return taken - load<u64>(slots + (i32(second % SLOTS) << 4), 8) <= u64(tapeTicks);
}

/** 0 for a symbol that has been quiet for longer than any window. */
// @inline
export function cellsOf(symbol: i32): usize {
  return load<u32>(symbols + symbol * SYMBOL_BYTES, CELLS);
}

function openSecond(second: u32, blockCount: i32): i32 {
  if (second + SLOTS <= secondOf(newest)) return -1;
  const slot = i32(second % SLOTS);
  if (offsetOfSecond(second) < 0) {
    for (let block = 0; block < blockCount; block++)
      memory.fill(blocks + (block * SLOTS + slot) * SLOT_BYTES, 0, SLOT_BYTES);
    store<i64>(slots + (slot << 4), i64(second) + 1);
    store<u64>(slots + (slot << 4), taken, 8);
  }
  return slot * SLOT_BYTES;
}

// @inline
function addToCell(cell: usize, price: f64, volume: f64, nano: u32): void {
  const isFirst = countOf(cell) == 0;
  if (isFirst || nano < load<u32>(cell, OPEN_NANO)) {
    store<f64>(cell, price, OPEN);
    store<u32>(cell, nano, OPEN_NANO);
  }
  if (isFirst || nano >= load<u32>(cell, CLOSE_NANO)) {
    store<f64>(cell, price, CLOSE);
    store<u32>(cell, nano, CLOSE_NANO);
  }
  addToSums(cell, price, volume);
  const tick = tape + (u32(taken++) & (tapeTicks - 1)) * TICK_BYTES;
  store<f64>(tick, price);
  store<f64>(tick, volume, TICK_VOLUME);
  store<u32>(tick, nano, TICK_NANO);
  store<u32>(tick, load<u32>(cell, NEWEST_TICK), TICK_BEFORE);
  store<u32>(cell, tick, NEWEST_TICK);
}

/**
 * Adds the columns' ticks, each to its own second. Returns how many were late: a second or more before the time
 * that the board had reached before their batch, given as `second` and `nano`.
 */
export function addTicks(count: i32, blockCount: i32, second: u32, nano: u32): i32 {
  const lateUntil = second == 0 ? u64(0) : timeOf(second - 1, nano) + 1;
  let late = 0;
  let open = u32.MAX_VALUE;
  let offset = -1;
  for (let row = 0; row < count; row++) {
    const time = timeAt(row);
    const price = priceAt(row);
    const volume = volumeAt(row);
    const symbol = symbols + symbolAt(row) * SYMBOL_BYTES;
    late += i32(time < lateUntil);
    newest = max(newest, time);
    if (secondOf(time) != open) {
      open = secondOf(time);
      offset = openSecond(open, blockCount);
    }
    if (countOf(symbol) == 0) store<f64>(symbol, price, FIRST_PRICE);
    if (time >= load<u64>(symbol, LAST_TIME)) {
      store<f64>(symbol, price, LAST_PRICE);
      store<u64>(symbol, time, LAST_TIME);
    }
    addToSums(symbol, price, volume);
    if (offset >= 0) addToCell(load<u32>(symbol, CELLS) + offset, price, volume, u32(time));
  }
  return late;
}

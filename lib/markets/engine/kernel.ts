import type { LinearMemory } from '../../compute/linear-memory';
import type { ScanningKernel } from '../../ingest/formats/json/scanner';
import type { WindowFigures, TickColumns } from '../schema';

type Address = number;

export const SUMS_BYTES = 64;

/** The exports of assembly/markets, where each is documented. */
export interface MarketsKernel extends ScanningKernel {
  setColumns(...columns: Address[]): void;
  setSymbols(table: Address, names: Address): void;
  symbolCount(): number;
  internSymbol(text: Address, length: number): number;
  scanTicks(input: Address, length: number, report: Address, defaultSymbol: number): number;
  setWindows(symbols: Address, tapeTicks: number): void;
  closeCells(symbol: number): void;
  setSession(current: Address, earlier: Address, outbox: Address, symbols: Address, size: number): void;
  addToSession(first: number, end: number, symbols: number, open: number, close: number): number;
  takeClosed(): number;
  sumSession(symbols: number, bars: Address, sums: Address): void;
  secondBars(symbol: number, firstSecond: number, count: number, out: Address): number;
  setNewest(second: number, nano: number): void;
  wholeFromAmong(count: number): number;
  nextRow(): number;
  addTicks(count: number, symbols: number, second: number, nano: number): number;
  newestSecond(): number;
  newestNano(): number;
  restartWindows(symbols: number): void;
  sumWindow(symbols: number, seconds: number, out: Address): number;
  sumColumns(count: number, fromSecond: number, fromNano: number, endSecond: number, out: Address): void;
  figuresOf(first: Address, count: number, out: Address): void;
  candles(symbol: number, firstSecond: number, count: number, out: Address): void;
  binVolume(
    symbol: number,
    firstSecond: number,
    columns: number,
    span: number,
    low: number,
    step: number,
    bins: number,
    out: Address,
  ): number;
}

/** Makes the kernel's columns, and returns a function that views their first rows. */
export function reserveColumns(
  kernel: MarketsKernel,
  memory: LinearMemory,
  capacity: number,
): (count: number) => TickColumns {
  const [symbols, prices, volumes, seconds, nanos, sides] = [2, 8, 8, 4, 4, 1].map((bytes) =>
    memory.reserve(bytes * capacity),
  );
  kernel.setColumns(symbols, prices, volumes, seconds, nanos, sides);
  return (count) => ({
    symbols: new Uint16Array(kernel.memory.buffer, symbols, count),
    prices: memory.f64(prices, count),
    volumes: memory.f64(volumes, count),
    seconds: new Uint32Array(kernel.memory.buffer, seconds, count),
    nanos: new Uint32Array(kernel.memory.buffer, nanos, count),
    sides: new Int8Array(kernel.memory.buffer, sides, count),
  });
}

/** Copies out a run of equal columns that the kernel wrote. */
export function readColumns(
  memory: LinearMemory,
  first: Address,
  columns: number,
  length: number,
): Float64Array[] {
  return Array.from({ length: columns }, (_, at) => memory.f64(first + at * length * 8, length).slice());
}

export function readFigures(memory: LinearMemory, first: Address, symbols: number): WindowFigures {
  const [vwap, volume, deviation, count] = readColumns(memory, first, 4, symbols);
  return { vwap, volume, deviation, count };
}

import { LinearMemory } from '../../compute/linear-memory';
import { instantiateScanning } from '../../ingest/formats/json/scanner';
import { copyColumns, emptyTicks, joinColumns, pickRows, sliceColumns } from './columns';
import { BAR_DOUBLES } from './day/bars';
import { SessionBars } from './day/session-bars';
import { readColumns, readFigures, reserveColumns, SUMS_BYTES, type MarketsKernel } from './kernel';
import { MARKET_LIMITS, type WindowFigures, type TickColumns } from '../schema';

// As assembly/markets/state.ts states them.
const SYMBOL_BYTES = 32;
const SYMBOL_DOUBLES = { last: 0, first: 2 };
const SYMBOL_WORDS = { lastNano: 2, lastSecond: 3, cells: 6 };
const PRICE_WORDS = SYMBOL_WORDS.cells;
const CELL_BYTES = 96;
const BLOCK_SYMBOLS = 64;
export const KEPT_SECONDS = 304;
const BLOCK_BYTES = KEPT_SECONDS * BLOCK_SYMBOLS * CELL_BYTES;

export interface Prices {
  last: Float64Array;
  /** The session's open, or else the first price seen. */
  first: Float64Array;
  /** The epoch second of the last trade. */
  lastSecond: Float64Array;
}

export type Candles = Record<'open' | 'high' | 'low' | 'close' | 'volume', Float64Array>;

export interface HeatGrid {
  columns: number;
  /** Seconds to a column. */
  span: number;
  low: number;
  step: number;
  bins: number;
}

/** The second stage: columns to rolling windows and candles, for symbols numbered from 0. */
export class RollingWindows {
  readonly session: SessionBars;
  /** How many ticks have been put on the tape since the windows started. */
  taken = 0;
  private readonly kernel: MarketsKernel;
  private readonly memory: LinearMemory;
  private readonly columns: (count: number) => TickColumns;
  private readonly symbols: number;
  private readonly sums: number;
  private readonly out: number;
  private readonly freeCells: number[] = [];

  constructor(
    module: WebAssembly.Module,
    private readonly tapeTicks = MARKET_LIMITS.tapeTicks,
  ) {
    this.kernel = instantiateScanning(module);
    this.memory = new LinearMemory(this.kernel);
    this.columns = reserveColumns(this.kernel, this.memory, tapeTicks);
    this.symbols = this.memory.reserve(MARKET_LIMITS.symbols * SYMBOL_BYTES);
    this.sums = this.memory.reserve(MARKET_LIMITS.symbols * SUMS_BYTES);
    this.out = this.memory.reserve(MARKET_LIMITS.symbols * 4 * 8);
    this.kernel.setWindows(this.symbols, tapeTicks);
    this.session = new SessionBars(this.kernel, this.memory);
  }

  get bytes(): number {
    return this.kernel.memory.buffer.byteLength;
  }

  /** T, in epoch milliseconds; 0 before any tick. */
  get newest(): number {
    return this.kernel.newestSecond() * 1000 + this.kernel.newestNano() / 1e6;
  }

  /** Before so many symbols wake at once. */
  makeRoomFor(symbols: number): void {
    const blocks = Math.ceil((symbols - this.freeCells.length) / BLOCK_SYMBOLS);
    this.memory.makeRoom(blocks * BLOCK_BYTES);
  }

  /** Gives a symbol its cells, which it needs before any tick is added for it. */
  wake(symbol: number): void {
    if (this.freeCells.length === 0) {
      const block = this.memory.reserve(BLOCK_BYTES);
      for (let at = BLOCK_SYMBOLS - 1; at >= 0; at--) this.freeCells.push(block + at * CELL_BYTES);
    }
    this.words(symbol)[SYMBOL_WORDS.cells] = this.freeCells.pop()!;
  }

  /** Takes the cells back from a symbol that has been quiet for longer than they last, and says if it did. */
  retire(symbol: number): boolean {
    const words = this.words(symbol);
    if ((words[SYMBOL_WORDS.lastSecond] >>> 0) + KEPT_SECONDS > this.kernel.newestSecond()) return false;
    this.freeCellsOf(symbol);
    return true;
  }

  /** Forgets every tick, and takes all cells back. */
  clear(symbols: number): void {
    for (let symbol = 0; symbol < symbols; symbol++) this.freeCellsOf(symbol);
    this.restartWindows(symbols);
  }

  /** Starts the session of a new symbol, whose number may have been a retired one's. */
  begin(symbol: number): void {
    this.freeCellsOf(symbol);
    this.session.forget(symbol);
    this.memory.f64(this.symbols + symbol * SYMBOL_BYTES, SYMBOL_BYTES / 8).fill(0)[SYMBOL_DOUBLES.first] =
      NaN;
  }

  /** Returns how many were late. Ticks that the session has already are `recalled`. */
  add(ticks: TickColumns, symbols: number, { recalled = false } = {}): number {
    const [second, nano] = [this.kernel.newestSecond(), this.kernel.newestNano()];
    let late = 0;
    for (let from = 0; from < ticks.prices.length;) {
      const row = this.kernel.nextRow();
      const chunk = sliceColumns(ticks, from, from + this.tapeTicks - row);
      copyColumns(chunk, this.columns(this.tapeTicks), row);
      from += chunk.prices.length;
      late += this.kernel.addTicks(chunk.prices.length, symbols, second, nano);
      if (!recalled) this.session.add(row, row + chunk.prices.length, symbols);
    }
    this.taken += ticks.prices.length;
    return late;
  }

  /** How many of the latest ticks the tape has. */
  get onTape(): number {
    return Math.min(this.taken, this.tapeTicks);
  }

  /** The last ticks that were added, in that order, as two views of the tape. */
  private stretches(wanted: number): TickColumns[] {
    const [tape, end] = [this.columns(this.tapeTicks), this.kernel.nextRow()];
    const from = end - Math.min(wanted, this.onTape);
    return [
      sliceColumns(tape, this.tapeTicks + Math.min(0, from), this.tapeTicks),
      sliceColumns(tape, Math.max(0, from), end),
    ];
  }

  /** A copy of them. */
  latest(wanted: number): TickColumns {
    return joinColumns(...this.stretches(wanted));
  }

  /** The epoch second from which the last `count` ticks are all that there were. */
  wholeFromAmong(count: number): number {
    return this.kernel.wholeFromAmong(count);
  }

  /** One symbol's ticks among the last `among`, and at most the last `most` of those. */
  latestOf(symbol: number, among: number, most = Infinity): TickColumns {
    let found = emptyTicks();
    for (const stretch of this.stretches(among).reverse()) {
      const [rows, room] = [[] as number[], most - found.prices.length];
      const { symbols } = stretch;
      for (let row = symbols.length - 1; row >= 0 && rows.length < room; row--)
        if (symbols[row] === symbol) rows.push(row);
      found = joinColumns(pickRows(stretch, rows.reverse()), found);
    }
    return found;
  }

  /** A bar for each of the last `count` seconds in which the symbol traded. */
  secondBars(symbol: number, count: number): Float64Array {
    const bars = this.kernel.secondBars(symbol, this.kernel.newestSecond() - count + 1, count, this.out);
    return this.memory.f64(this.out, bars * BAR_DOUBLES).slice();
  }

  /** Each symbol's last price, its time and its first price, as the kernel holds them. */
  savePrices(symbols: number): Int32Array {
    const saved = new Int32Array(symbols * PRICE_WORDS);
    for (let symbol = 0; symbol < symbols; symbol++)
      saved.set(this.words(symbol).subarray(0, PRICE_WORDS), symbol * PRICE_WORDS);
    return saved;
  }

  restorePrices(saved: Int32Array): void {
    for (let symbol = 0; symbol < saved.length / PRICE_WORDS; symbol++) {
      const words = this.words(symbol);
      words.set(saved.subarray(symbol * PRICE_WORDS, (symbol + 1) * PRICE_WORDS));
      this.kernel.setNewest(words[SYMBOL_WORDS.lastSecond], words[SYMBOL_WORDS.lastNano]);
    }
  }

  restartWindows(symbols: number): void {
    this.kernel.restartWindows(symbols);
    this.taken = 0;
  }

  /** `wholeSeconds` says that the window's oldest, partial second had left the tape and is not counted. */
  figures(symbols: number, seconds: number): WindowFigures & { wholeSeconds: boolean } {
    if (seconds === Infinity) this.session.totals(symbols, this.sums);
    const wholeSeconds = seconds < Infinity && !this.kernel.sumWindow(symbols, seconds, this.sums);
    this.kernel.figuresOf(this.sums, symbols, this.out);
    return { ...readFigures(this.memory, this.out, symbols), wholeSeconds };
  }

  prices(symbols: number): Prices {
    const doubles = this.memory.f64(this.symbols, (symbols * SYMBOL_BYTES) / 8);
    const words = this.memory.i32(this.symbols, (symbols * SYMBOL_BYTES) / 4);
    const [last, first, lastSecond] = [0, 1, 2].map(() => new Float64Array(symbols).fill(NaN));
    for (let symbol = 0; symbol < symbols; symbol++) {
      const at = (symbol * SYMBOL_BYTES) / 8;
      if (Number.isNaN(doubles[at + SYMBOL_DOUBLES.first])) continue;
      last[symbol] = doubles[at + SYMBOL_DOUBLES.last];
      first[symbol] = doubles[at + SYMBOL_DOUBLES.first];
      lastSecond[symbol] = words[2 * at + SYMBOL_WORDS.lastSecond] >>> 0;
    }
    this.session.column(symbols, 'open').forEach((open, symbol) => {
      if (!Number.isNaN(open)) first[symbol] = open;
    });
    return { last, first, lastSecond };
  }

  candles(symbol: number, firstSecond: number, count: number): Candles {
    this.kernel.candles(symbol, firstSecond, count, this.out);
    const [open, high, low, close, volume] = readColumns(this.memory, this.out, 5, count);
    return { open, high, low, close, volume };
  }

  /** `coarse` says that some seconds had left the tape, and lie whole at their VWAP. */
  heat(symbol: number, firstSecond: number, grid: HeatGrid): { volumes: Float64Array; coarse: boolean } {
    const { columns, span, low, step, bins } = grid;
    const coarse = this.kernel.binVolume(symbol, firstSecond, columns, span, low, step, bins, this.out) > 0;
    return { volumes: this.memory.f64(this.out, columns * bins).slice(), coarse };
  }

  private freeCellsOf(symbol: number): void {
    const words = this.words(symbol);
    if (words[SYMBOL_WORDS.cells] === 0) return;
    this.kernel.closeCells(symbol);
    this.freeCells.push(words[SYMBOL_WORDS.cells]);
    words[SYMBOL_WORDS.cells] = 0;
  }

  private words(symbol: number): Int32Array {
    return this.memory.i32(this.symbols + symbol * SYMBOL_BYTES, SYMBOL_BYTES / 4);
  }
}

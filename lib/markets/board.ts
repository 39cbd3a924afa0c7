import { LinearMemory } from '../compute/linear-memory';
import { instantiateScanning } from '../feed/scanner';
import { copyColumns, sliceColumns } from './columns';
import { readColumns, readFigures, reserveColumns, SUMS_BYTES, type MarketsKernel } from './kernel';
import { MARKET_LIMITS, type Figures, type TickColumns } from './schema';

// As assembly/markets/board.ts states them.
const SYMBOL_BYTES = 128;
const SYMBOL_DOUBLES = { first: 6, count: 7, last: 8 };
const SYMBOL_WORDS = { lastSecond: 19, cells: 22 };
const CELL_BYTES = 96;
const BLOCK_SYMBOLS = 64;
const KEPT_SECONDS = 304;

export interface Prices {
  last: Float64Array;
  first: Float64Array;
  /** The epoch second of the last trade. */
  lastSecond: Float64Array;
}

export type Candles = Record<
  'open' | 'high' | 'low' | 'close' | 'volume' | 'vwap' | 'deviation',
  Float64Array
>;

export interface HeatGrid {
  columns: number;
  /** Seconds to a column. */
  span: number;
  low: number;
  step: number;
  bins: number;
}

/** The second stage: columns to rolling windows and candles, for symbols numbered from 0. */
export class Board {
  private readonly kernel: MarketsKernel;
  private readonly memory: LinearMemory;
  private readonly columns: (count: number) => TickColumns;
  private readonly symbols: number;
  private readonly sums: number;
  private readonly out: number;
  private readonly freeCells: number[] = [];
  private blocks = 0;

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
    this.kernel.useBoard(this.symbols, tapeTicks, this.memory.reserve(0));
  }

  get bytes(): number {
    return this.kernel.memory.buffer.byteLength;
  }

  /** T, in epoch milliseconds; 0 before any tick. */
  get newest(): number {
    return this.kernel.newestSecond() * 1000 + this.kernel.newestNano() / 1e6;
  }

  /** Gives a symbol its cells, which it needs before any tick is added for it. */
  wake(symbol: number): void {
    if (this.freeCells.length === 0) {
      const block = this.memory.reserve(KEPT_SECONDS * BLOCK_SYMBOLS * CELL_BYTES);
      this.blocks++;
      for (let at = BLOCK_SYMBOLS - 1; at >= 0; at--) this.freeCells.push(block + at * CELL_BYTES);
    }
    this.words(symbol)[SYMBOL_WORDS.cells] = this.freeCells.pop()!;
  }

  /** Takes the cells back from a symbol that has been quiet for longer than they last, and says if it did. */
  retire(symbol: number): boolean {
    const words = this.words(symbol);
    if ((words[SYMBOL_WORDS.lastSecond] >>> 0) + KEPT_SECONDS > this.kernel.newestSecond()) return false;
    this.freeCells.push(words[SYMBOL_WORDS.cells]);
    words[SYMBOL_WORDS.cells] = 0;
    return true;
  }

  /** Clears a retired symbol's session, so that its number can go to another. */
  forget(symbol: number): void {
    this.words(symbol).fill(0);
  }

  /** Returns how many were late. */
  add(ticks: TickColumns): number {
    const [second, nano] = [this.kernel.newestSecond(), this.kernel.newestNano()];
    let late = 0;
    for (let from = 0; from < ticks.prices.length;) {
      const row = this.kernel.nextRow();
      const chunk = sliceColumns(ticks, from, from + this.tapeTicks - row);
      copyColumns(chunk, this.columns(this.tapeTicks), row);
      from += chunk.prices.length;
      late += this.kernel.addTicks(chunk.prices.length, this.blocks, second, nano);
    }
    return late;
  }

  restartWindows(symbols: number): void {
    this.kernel.restartWindows(symbols);
  }

  /** `wholeSeconds` says that the window's oldest, partial second had left the tape and is not counted. */
  figures(symbols: number, seconds: number): Figures & { wholeSeconds: boolean } {
    const session = seconds === Infinity;
    const wholeSeconds = !session && !this.kernel.sumWindow(symbols, seconds, this.sums);
    this.kernel.figuresOf(
      session ? this.symbols : this.sums,
      session ? SYMBOL_BYTES : SUMS_BYTES,
      symbols,
      this.out,
    );
    return { ...readFigures(this.memory, this.out, symbols), wholeSeconds };
  }

  prices(symbols: number): Prices {
    const doubles = this.memory.f64(this.symbols, (symbols * SYMBOL_BYTES) / 8);
    const words = this.memory.i32(this.symbols, (symbols * SYMBOL_BYTES) / 4);
    const [last, first, lastSecond] = [0, 1, 2].map(() => new Float64Array(symbols).fill(NaN));
    for (let symbol = 0; symbol < symbols; symbol++) {
      const at = (symbol * SYMBOL_BYTES) / 8;
      if (doubles[at + SYMBOL_DOUBLES.count] === 0) continue;
      last[symbol] = doubles[at + SYMBOL_DOUBLES.last];
      first[symbol] = doubles[at + SYMBOL_DOUBLES.first];
      lastSecond[symbol] = words[2 * at + SYMBOL_WORDS.lastSecond] >>> 0;
    }
    return { last, first, lastSecond };
  }

  candles(symbol: number, firstSecond: number, count: number, lookBack: number): Candles {
    this.kernel.candles(symbol, firstSecond, count, lookBack, this.out);
    const [open, high, low, close, volume, vwap, deviation] = readColumns(this.memory, this.out, 7, count);
    return { open, high, low, close, volume, vwap, deviation };
  }

  /** `coarse` says that some seconds had left the tape, and lie whole at their VWAP. */
  heat(symbol: number, firstSecond: number, grid: HeatGrid): { volumes: Float64Array; coarse: boolean } {
    const { columns, span, low, step, bins } = grid;
    const coarse = this.kernel.binVolume(symbol, firstSecond, columns, span, low, step, bins, this.out) > 0;
    return { volumes: this.memory.f64(this.out, columns * bins).slice(), coarse };
  }

  private words(symbol: number): Int32Array {
    return this.memory.i32(this.symbols + symbol * SYMBOL_BYTES, SYMBOL_BYTES / 4);
  }
}

import { seededUniform } from '../../../stats/seeded';
import { BAR, BAR_DOUBLES, barAt, barsIn, emptyBar, mergeBars, setTrade, type Bar } from '../day/bars';
import { simulatedListings, type SimulatedListing } from './listings';
import { bellOf, lotOf, PATTERNS, PULL, trendOf, VOLATILITY } from './ticks';

const TRADES_A_MINUTE = 4;
const STEP_SECONDS = 60 / TRADES_A_MINUTE;
/** Over these last minutes the price returns to its trend, where the live market starts. */
const SETTLING_MINUTES = 5;

/**
 * The simulated market's minutes before it was opened. Symbols that ride the same waves share one pattern of bars,
 * scaled to their price and their share of the trading, so a day of 10,000 symbols costs no more than one of 256.
 */
export class SimulatedPast {
  readonly listings: SimulatedListing[];
  private readonly totals: Bar[] = [];

  /** `from` and `to` are whole minutes, in epoch milliseconds. */
  constructor(
    symbols: number,
    private readonly rate: number,
    private readonly from: number,
    private readonly to: number,
  ) {
    this.listings = simulatedListings(symbols);
  }

  totalOf(index: number): Bar {
    const pattern = index % PATTERNS;
    if (!this.totals[pattern]) {
      this.totals[pattern] = emptyBar();
      for (const bar of barsIn(this.pattern(pattern))) mergeBars(this.totals[pattern], bar);
    }
    return this.scaled(index, this.totals[pattern].slice());
  }

  minutesOf(index: number): Float64Array {
    return this.scaled(index, this.pattern(index % PATTERNS));
  }

  /** Prices are multiples of the previous close, and volumes are tenths of a lot. */
  private pattern(pattern: number): Float64Array {
    const random = seededUniform(this.from + pattern);
    const minutes = Math.max(0, (this.to - this.from) / 60_000);
    const [bars, trade] = [new Float64Array(minutes * BAR_DOUBLES), emptyBar()];
    let wander = 0;
    for (let minute = 0; minute < minutes; minute++) {
      const [bar, start] = [barAt(bars, minute), this.from + minute * 60_000];
      const weight = Math.min(1, (minutes - 1 - minute) / SETTLING_MINUTES);
      const trend = trendOf(pattern, start);
      bar[BAR.start] = start / 1000;
      for (let step = 0; step < TRADES_A_MINUTE; step++) {
        const push = bellOf(random);
        wander += push * VOLATILITY * Math.sqrt(STEP_SECONDS) - wander * PULL * STEP_SECONDS;
        const [price, volume] = [Math.exp(trend + wander * weight), Math.ceil(4 + 24 * random())];
        mergeBars(bar, setTrade(trade, price, volume, start + step * STEP_SECONDS * 1000, push < 0 ? -1 : 1));
      }
    }
    return bars;
  }

  private scaled(index: number, bars: Float64Array): Float64Array {
    const { previousClose: price, decimals } = this.listings[index];
    const share = Math.sqrt((index + 1) / this.listings.length) - Math.sqrt(index / this.listings.length);
    const copies = Math.max(1, Math.round(this.rate * share * STEP_SECONDS));
    const units = (copies * lotOf(price)) / 10;
    const factors: [field: number, factor: number][] = [
      [BAR.count, copies],
      [BAR.origin, price],
      [BAR.distances, copies * price],
      [BAR.squares, copies * price ** 2],
      [BAR.volume, units],
      [BAR.bought, units],
      [BAR.sold, units],
      [BAR.value, units * price],
      [BAR.spread, units * price ** 2],
    ];
    for (const bar of barsIn(bars)) {
      for (const [field, factor] of factors) bar[field] *= factor;
      for (const field of [BAR.open, BAR.minusHigh, BAR.low, BAR.close])
        bar[field] = Number((bar[field] * price).toFixed(decimals));
    }
    return bars;
  }
}

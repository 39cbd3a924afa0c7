import type { CandleSeries, DayStatus } from '../engine/day/schema';
import type { SymbolDay } from '../engine/day/symbol-day';
import { MARKET_LIMITS, type CandleLength } from '../schema';

/** A row for each stretch of the clock, NaN where nothing traded. `netVolume` is all bought less all sold so far. */
export type ClockCandles = Omit<CandleSeries, 'buyVolume' | 'sellVolume'> & { netVolume: Float64Array };

export interface PriceSeries {
  symbol: string;
  length: CandleLength;
  state: SymbolDay['state'];
  candles: ClockCandles;
  /** The span is too long for a row for each stretch: only the latest that traded have one. */
  isCut: boolean;
  /** Early minutes have been let go, though the VWAP and the net volume still have their trades. */
  lacksMinutes?: boolean;
  /** In epoch seconds, on the feed's clock. */
  gaps: [from: number, to: number][];
}

/** Spreads out the candles that begin before the epoch second `until`. The net volume starts from `netBefore`. */
export function onClock(
  { buyVolume, sellVolume, ...traded }: CandleSeries,
  length: CandleLength,
  until = Infinity,
  netBefore = 0,
): Pick<PriceSeries, 'candles' | 'isCut'> {
  const { time } = traded;
  const count = time.findLastIndex((start) => start < until) + 1;
  const span = count === 0 ? 0 : (time[count - 1] - time[0]) / length + 1;
  const isCut = span > MARKET_LIMITS.candles;
  const skipped = Math.max(0, count - MARKET_LIMITS.candles);
  let net = netBefore;
  const netVolume = buyVolume.map((bought, at) => (net += bought - sellVolume[at]));
  function spread(column: Float64Array): Float64Array {
    if (isCut) return column.slice(skipped, count);
    const rows = new Float64Array(span).fill(NaN);
    for (let at = 0; at < count; at++) rows[(time[at] - time[0]) / length] = column[at];
    return rows;
  }
  const candles = Object.fromEntries(
    Object.entries({ ...traded, netVolume }).map(([name, column]) => [name, spread(column)]),
  ) as ClockCandles;
  if (!isCut) candles.time = candles.time.map((_, row) => time[0] + row * length);
  return { candles, isCut };
}

/** Gaps are dated by arrival, so those of a late feed lie `lag` earlier among its ticks. */
export const gapsOnFeedClock = ({ gaps }: DayStatus, lag: number): PriceSeries['gaps'] =>
  gaps.map(({ from, to }) => [(from - lag) / 1000, (to - lag) / 1000]);

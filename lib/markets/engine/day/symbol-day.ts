import type { TickColumns } from '../../schema';
import { inTimeOrder, joinColumns, millisecondsAt, sliceColumns } from '../columns';
import { BAR, barsIn, emptyBar, mergeBars, setTrade, spreadAbout, type Bar } from './bars';
import { DAY_LIMITS, type CandleSeries, type SymbolRecord, type Trades } from './schema';

/** Less of the session's volume than this is what rounding leaves of none. */
const NEGLIGIBLE = 1e-12;
const FIELDS = 'time open high low close volume buyVolume sellVolume vwap deviation'.split(' ');

function mergeAt(bars: Map<number, Bar>, length: number, second: number, from: Bar): void {
  if (from[BAR.count] === 0) return;
  const start = second - (second % length);
  if (!bars.has(start)) bars.set(start, emptyBar()).get(start)![BAR.start] = start;
  mergeBars(bars.get(start)!, from);
}

function grouped(bars: Iterable<Bar>, length: number): Map<number, Bar> {
  const groups = new Map<number, Bar>();
  for (const bar of bars) mergeAt(groups, length, bar[BAR.start], bar);
  return groups;
}

/** For bars that are the whole session. Working back from its totals would lose the digits of a tiny first trade. */
function accumulateVwap(bars: Bar[], { vwap, deviation }: CandleSeries): void {
  const soFar = emptyBar();
  bars.forEach((bar, at) => {
    mergeBars(soFar, bar);
    vwap[at] = soFar[BAR.value] / soFar[BAR.volume];
    deviation[at] = Math.sqrt(Math.max(0, spreadAbout(soFar, vwap[at]) / soFar[BAR.volume]));
  });
}

let versions = 0;

/** One symbol's candles and trades: a record of it, and the ticks since. */
export class SymbolDay {
  /** Until it is ready, it has only what this viewer was sent. */
  state: 'loading' | 'ready' | 'failed' = 'ready';
  /** Changes whenever the data does. */
  version = ++versions;
  /** How many of the engine's ticks, of all symbols, it has been through. */
  counted: number;
  private readonly total: Bar;
  private readonly minutes: Map<number, Bar>;
  private readonly seconds: Map<number, Bar>;
  private recent: TickColumns;

  constructor(
    record: SymbolRecord,
    private readonly isInSession: (second: number) => boolean,
  ) {
    this.counted = record.counted;
    this.total = record.total.slice();
    this.minutes = grouped(barsIn(record.minutes), 60);
    this.seconds = grouped(barsIn(record.seconds), 1);
    this.recent = inTimeOrder(record.trades);
  }

  get trades(): Trades {
    const { recent } = this;
    return {
      time: recent.prices.map((_, row) => millisecondsAt(recent, row)),
      price: recent.prices.slice(),
      volume: recent.volumes.slice(),
      side: recent.sides?.slice() ?? new Int8Array(recent.prices.length),
    };
  }

  /** Set if some of the session's trades are in no minute candle: `net` is what they bought less what they sold. */
  get uncharted(): { net: number } | undefined {
    const { total } = this;
    let [count, net] = [total[BAR.count], total[BAR.bought] - total[BAR.sold]];
    for (const bar of this.minutes.values()) {
      count -= bar[BAR.count];
      net -= bar[BAR.bought] - bar[BAR.sold];
    }
    return count === 0 ? undefined : { net };
  }

  /** Takes this symbol's next ticks, and lets go of seconds and trades that are no longer recent. */
  advance(ticks: TickColumns, newestSecond: number): void {
    const trade = emptyBar();
    ticks.seconds.forEach((second, row) => {
      const time = second * 1000 + ticks.nanos[row] * 1e-6;
      setTrade(trade, ticks.prices[row], ticks.volumes[row], time, ticks.sides?.[row] ?? 0);
      mergeAt(this.seconds, 1, second, trade);
      if (!this.isInSession(second)) return;
      mergeAt(this.minutes, 60, second, trade);
      mergeBars(this.total, trade);
    });
    const [oldest, held] = [newestSecond - DAY_LIMITS.recentSeconds + 1, this.seconds.size];
    for (const second of this.seconds.keys()) if (second < oldest) this.seconds.delete(second);
    const all = ticks.prices.length > 0 ? inTimeOrder(joinColumns(this.recent, ticks)) : this.recent;
    let from = Math.max(0, all.prices.length - DAY_LIMITS.trades);
    while (all.seconds[from] < oldest) from++;
    this.recent = sliceColumns(all, from, all.prices.length);
    if (ticks.prices.length > 0 || this.seconds.size < held) this.version = ++versions;
  }

  /** Of a second, over the last five minutes; or of whole minutes, over the session. */
  candles(length: 1 | 60 | 300): CandleSeries {
    const chosen =
      length === 1 ? this.seconds : length === 60 ? this.minutes : grouped(this.minutes.values(), length);
    const bars = [...chosen.values()].sort((a, b) => a[BAR.start] - b[BAR.start]);
    const series = Object.fromEntries(
      FIELDS.map((name) => [name, new Float64Array(bars.length).fill(NaN)]),
    ) as CandleSeries;
    const hasSides = length > 1 && this.total[BAR.bought] + this.total[BAR.sold] > 0;
    bars.forEach((bar, at) => {
      series.time[at] = bar[BAR.start];
      series.open[at] = bar[BAR.open];
      series.high[at] = -bar[BAR.minusHigh];
      series.low[at] = bar[BAR.low];
      series.close[at] = bar[BAR.close];
      series.volume[at] = bar[BAR.volume];
      if (hasSides) [series.buyVolume[at], series.sellVolume[at]] = [bar[BAR.bought], bar[BAR.sold]];
    });
    if (length > 1 && !this.uncharted) accumulateVwap(bars, series);
    else this.traceVwap(bars, series, length > 1);
    return series;
  }

  /** Works back from the session's totals, so the line is right even where earlier candles are not at hand. */
  private traceVwap(bars: Bar[], { vwap, deviation }: CandleSeries, areAllInSession: boolean): void {
    const { total } = this;
    const centre = total[BAR.value] / total[BAR.volume];
    let [volume, excess, spread] = [total[BAR.volume], 0, spreadAbout(total, centre)];
    for (let at = bars.length - 1; at >= 0 && volume > NEGLIGIBLE * total[BAR.volume]; at--) {
      const bar = bars[at];
      if (!areAllInSession && !this.isInSession(bar[BAR.start])) continue;
      vwap[at] = centre + excess / volume;
      deviation[at] = Math.sqrt(Math.max(0, spread / volume - (excess / volume) ** 2));
      volume -= bar[BAR.volume];
      excess -= bar[BAR.value] - centre * bar[BAR.volume];
      spread -= spreadAbout(bar, centre);
    }
  }
}

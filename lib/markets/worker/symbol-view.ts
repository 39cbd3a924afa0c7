import { chartOf, type SymbolChart } from '../engine/chart';
import { DAY_LIMITS, type DayFigures, type DayStatus } from '../engine/day/schema';
import type { MarketEngine } from '../engine/engine';
import { WINDOWS, type CandleLength, type SideView, type WindowName } from '../schema';
import { gapsOnFeedClock, onClock, type PriceSeries } from './price-series';
import type { TableRow } from './table';
import { timeAndSales, type TimeAndSales } from './time-and-sales';

export interface SymbolRequest {
  window: WindowName;
  paused: boolean;
  /** Without it, minutes if the day has more than the seconds reach. */
  candles?: CandleLength | null;
  /** What is on show beside the price chart. Without it, neither is. */
  beside?: SideView;
}

export interface SymbolView {
  series?: PriceSeries;
  sales?: TimeAndSales;
  /** `partialFrom` is set if it has only the ticks from that epoch second on. */
  heatmap?: (SymbolChart & { partialFrom: number | null }) | null;
}

interface Moment {
  newest: number;
  day: DayStatus;
  dayFigures: DayFigures;
}

/** The chosen symbol's charts and trades. */
export class SymbolViews {
  private frozen?: { key: string; view: SymbolView };
  private usualLength?: CandleLength;

  constructor(private readonly engine: MarketEngine) {}

  view(entry: TableRow | undefined, request: SymbolRequest, moment: Moment): SymbolView {
    const key = JSON.stringify([entry?.symbol, request.window, request.candles, request.beside]);
    if (request.paused && this.frozen?.key === key) return this.frozen.view;
    const view = entry && entry.slot >= 0 && request.beside ? this.take(entry, request, moment) : {};
    const isSettled = moment.newest > 0 && (view.series?.state ?? 'ready') === 'ready';
    this.frozen = request.paused && isSettled ? { key, view } : undefined;
    return view;
  }

  private take(
    { symbol, slot, decimals }: TableRow,
    { window, candles, beside }: SymbolRequest,
    { newest, day: status, dayFigures }: Moment,
  ): SymbolView {
    const { history, windows, day, lag } = this.engine;
    const symbolDay = history.symbol(symbol);
    if (!symbolDay) return {};
    const [lastSecond, length] = [Math.floor(newest / 1000), candles ?? this.lengthFor(status, newest)];
    // In a pause the engine counts on, so a candle that was open then has later ticks by now.
    const until = windows.newest > newest ? lastSecond - length + 1 : Infinity;
    const uncharted = length > 1 ? symbolDay.uncharted : undefined;
    const series = {
      ...onClock(symbolDay.candles(length), length, until, uncharted?.net),
      lacksMinutes: uncharted !== undefined,
      symbol,
      length,
      state: symbolDay.state,
      gaps: gapsOnFeedClock(status, lag ?? 0),
    };
    if (beside === 'heatmap') {
      const chart = chartOf(windows, slot, decimals, lastSecond, WINDOWS[window]);
      const partialFrom = chart && chart.firstSecond < history.wholeFrom ? history.wholeFrom : null;
      return { series, heatmap: chart && { ...chart, partialFrom } };
    }
    const totals = { buyVolume: dayFigures.buyVolume[slot], sellVolume: dayFigures.sellVolume[slot] };
    const isInSession = (second: number): boolean => day.includes(second);
    const wanted = { until: newest, largeOnly: beside === 'large', isInSession };
    return { series, sales: timeAndSales(symbolDay.trades, totals, wanted) };
  }

  /** Settled once, so that the chart does not change by itself. */
  private lengthFor({ since, backfilledFrom }: DayStatus, newest: number): CandleLength {
    const first = backfilledFrom ?? since ?? newest;
    return (this.usualLength ??= newest - first > DAY_LIMITS.recentSeconds * 1000 ? 60 : 1);
  }
}

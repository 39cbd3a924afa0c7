import { createChartEx, CrosshairMode, type IChartApiBase, type Time } from 'lightweight-charts';
import { formatSecond } from '@/lib/format/dates';
import { rowsAlike, withEarlier } from '@/lib/markets/client/candle-changes';
import type { ClockCandles, PriceSeries } from '@/lib/markets/worker/price-series';
import { formatTick, LocalTimeScale } from './chart-clock';
import { ChartCursor } from './chart-cursor';
import { ChartSeries } from './chart-series';
import { ChartShading } from './chart-shading';
import { coloursIn, frameStyle, onThemeChange, type ChartColours } from './chart-theme';

const BAR_PIXELS = 6;
const SPARE_BARS = 3;
/** With more new rows than this it is quicker to set all. */
const MOST_UPDATES = 20;

export type Candle = Record<keyof ClockCandles, number>;

const emptyChartIn = (element: HTMLElement): IChartApiBase =>
  createChartEx<Time, LocalTimeScale>(element, new LocalTimeScale(), {
    autoSize: true,
    // Its logo needs an inline style sheet, which the content policy forbids. The panel has the credit.
    layout: { attributionLogo: false, fontFamily: getComputedStyle(element).fontFamily, fontSize: 11 },
    crosshair: { mode: CrosshairMode.Normal },
    handleScroll: { vertTouchDrag: false },
    localization: { locale: 'en-GB', timeFormatter: (time: Time) => formatSecond(time as number) },
    rightPriceScale: { borderVisible: false },
    timeScale: {
      borderVisible: false,
      timeVisible: true,
      tickMarkFormatter: formatTick,
      barSpacing: BAR_PIXELS,
      minBarSpacing: 0.04,
      maxBarSpacing: 40,
      rightOffset: SPARE_BARS,
    },
  });

/** One symbol's candles on lightweight-charts, which is told only of what has changed. */
export class CandleChart {
  readonly series: ChartSeries;
  readonly cursor: ChartCursor;
  private readonly chart: IChartApiBase;
  private readonly shading = new ChartShading();
  private readonly closed = new AbortController();
  private colours: ChartColours;
  private drawn?: PriceSeries;

  constructor(element: HTMLElement, onCursor: () => void) {
    this.colours = coloursIn(element);
    this.chart = emptyChartIn(element);
    this.series = new ChartSeries(this.chart, this.colours);
    this.series.prices.attachPrimitive(this.shading);
    const drawn = (): ClockCandles | undefined => this.drawn?.candles;
    this.cursor = new ChartCursor(this.chart, this.series.prices, drawn, onCursor, this.closed.signal);
    this.paint();
    onThemeChange(() => ((this.colours = coloursIn(element)), this.paint()), this.closed.signal);
  }

  /** The one under the cursor, if any is. */
  get pointed(): Candle | undefined {
    const { row } = this.cursor;
    if (row < 0) return undefined;
    return Object.fromEntries(
      Object.entries(this.drawn!.candles).map(([name, column]) => [name, column[row]]),
    ) as Candle;
  }

  show(next: PriceSeries, decimals: number): void {
    const before = this.drawn;
    const isSameView = before?.symbol === next.symbol && before.length === next.length;
    const goesOn = isSameView && before.state === next.state;
    const candles = goesOn && next.length === 1 ? withEarlier(before.candles, next.candles) : next.candles;
    this.drawn = { ...next, candles };
    this.series.setDecimals(decimals);
    const gainsPane = this.series.setNetPane(candles.netVolume.some(Number.isFinite));
    const [alike, last] = goesOn
      ? [rowsAlike(before.candles, candles), before.candles.time.length - 1]
      : [-1, 0];
    const onlyGrew = alike >= last && candles.time[last] === before?.candles.time[last];
    if (onlyGrew && !gainsPane && candles.time.length - alike <= MOST_UPDATES)
      this.series.append(candles, alike);
    else this.replace(candles, isSameView && before.candles.time[0] !== candles.time[0]);
    this.shading.show(this.drawn, this.colours);
    if (!isSameView) this.startView(before?.length !== next.length);
    this.cursor.refresh();
  }

  showAll(): void {
    this.series.fitPrices();
    this.chart.timeScale().fitContent();
  }

  showLatest(): void {
    this.cursor.drop();
    this.series.fitPrices();
    this.chart.timeScale().resetTimeScale();
  }

  /** About the cursor, or else the right edge. */
  zoom(factor: number): void {
    const scale = this.chart.timeScale();
    const range = scale.getVisibleLogicalRange();
    if (!range) return;
    const { row } = this.cursor;
    const about = row < 0 ? range.to : row;
    scale.setVisibleLogicalRange({
      from: about + (range.from - about) / factor,
      to: about + (range.to - about) / factor,
    });
    if (row >= 0) this.cursor.pointAt(row);
  }

  close(): void {
    this.closed.abort();
    this.chart.remove();
  }

  private startView(isNewLength: boolean): void {
    const { length, candles } = this.drawn!;
    this.cursor.drop();
    this.series.fitPrices();
    if (!isNewLength) return;
    // Seconds would be flattened by a scale that reached to the day's VWAP.
    this.series.keepVwapInSight(length > 1);
    const scale = this.chart.timeScale();
    scale.applyOptions({ secondsVisible: length === 1 });
    if (length === 300 && candles.time.length * BAR_PIXELS > scale.width()) scale.fitContent();
    else scale.resetTimeScale();
  }

  /** Rows are counted from the first, so where that `moves`, a view of the past is put back by its times. */
  private replace(candles: ClockCandles, moves: boolean): void {
    const scale = this.chart.timeScale();
    const kept = moves && scale.scrollPosition() < 0 && scale.getVisibleRange();
    this.series.replace(candles);
    if (kept && (kept.to as number) > candles.time[0]) scale.setVisibleRange(kept);
  }

  private paint(): void {
    this.chart.applyOptions(frameStyle(this.colours));
    this.series.paint(this.colours);
    if (this.drawn) this.shading.show(this.drawn, this.colours);
  }
}

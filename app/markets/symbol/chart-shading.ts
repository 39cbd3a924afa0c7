import type {
  IPrimitivePaneRenderer,
  IPrimitivePaneView,
  ISeriesPrimitive,
  Logical,
  SeriesAttachedParameter,
} from 'lightweight-charts';
import { placeOf } from '@/lib/markets/client/candle-changes';
import type { PriceSeries } from '@/lib/markets/worker/price-series';
import { faded, type ChartColours } from './chart-theme';

const BAND_OPACITY = 0.08;
const GAP_OPACITY = 0.22;
/** A gap of a second must show on a chart of the whole day. */
const LEAST_GAP_PIXELS = 2;

type Across = (row: number) => number;

/** Behind the candles: the VWAP's bands at one and two deviations, and the gaps. */
export class ChartShading implements ISeriesPrimitive {
  private shown?: { series: PriceSeries; colours: ChartColours };
  private host?: SeriesAttachedParameter;
  private readonly renderer: IPrimitivePaneRenderer = {
    draw: (target) =>
      target.useMediaCoordinateSpace(({ context, mediaSize }) => this.draw(context, mediaSize.height)),
  };
  private readonly views: IPrimitivePaneView[] = [{ zOrder: () => 'bottom', renderer: () => this.renderer }];

  attached(host: SeriesAttachedParameter): void {
    this.host = host;
  }

  paneViews(): IPrimitivePaneView[] {
    return this.views;
  }

  show(series: PriceSeries, colours: ChartColours): void {
    this.shown = { series, colours };
    this.host?.requestUpdate();
  }

  private draw(context: CanvasRenderingContext2D, height: number): void {
    const scale = this.host?.chart.timeScale();
    const range = scale?.getVisibleLogicalRange();
    if (!scale || !range || !this.shown) return;
    const { series, colours } = this.shown;
    const { time } = series.candles;
    // The library places whole rows only.
    const [first, second] = [0, 1].map((row) => scale.logicalToCoordinate(row as Logical) ?? 0);
    const x: Across = (row) => first + row * (second - first);

    const rows: number[] = [];
    for (let row = 0; row < time.length; row++) if (!Number.isNaN(series.candles.vwap[row])) rows.push(row);
    const from = Math.max(
      0,
      rows.findLastIndex((row) => row <= range.from),
    );
    const to = rows.findIndex((row) => row >= range.to) + 1 || rows.length;
    context.fillStyle = faded(colours.accent, BAND_OPACITY);
    for (const deviations of [1, 2]) this.fillBand(context, x, rows.slice(from, to), deviations);

    context.fillStyle = faded(colours.caution, GAP_OPACITY);
    for (const gap of series.gaps) {
      if (gap[1] <= time[0] || gap[0] >= time[time.length - 1] + series.length) continue;
      const [left, right] = gap.map((at) => x(placeOf(at, time, series.length) - 0.5));
      context.fillRect(left, 0, Math.max(LEAST_GAP_PIXELS, right - left), height);
    }
  }

  private fillBand(context: CanvasRenderingContext2D, x: Across, rows: number[], deviations: number): void {
    const { vwap, deviation } = this.shown!.series.candles;
    const trace = (row: number, reach: number): void =>
      context.lineTo(x(row), this.host!.series.priceToCoordinate(vwap[row] + reach * deviation[row]) ?? 0);
    context.beginPath();
    for (const row of rows) trace(row, deviations);
    for (const row of rows.toReversed()) trace(row, -deviations);
    context.fill();
  }
}

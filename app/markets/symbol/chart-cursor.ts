import type { IChartApiBase, ISeriesApi, Time } from 'lightweight-charts';
import type { ClockCandles } from '@/lib/markets/worker/price-series';

/** The candle under the pointer, or the one that the keyboard has moved to. */
export class ChartCursor {
  private second: number | null = null;
  private isKeyed = false;

  constructor(
    private readonly chart: IChartApiBase,
    private readonly prices: ISeriesApi<'Candlestick'>,
    private readonly drawn: () => ClockCandles | undefined,
    private readonly onChange: () => void,
    private readonly closed: AbortSignal,
  ) {
    chart.subscribeCrosshairMove(({ time, sourceEvent }) => {
      // The library keeps its crosshair at a pixel, but the keyboard's cursor stays with its candle.
      if (sourceEvent) this.isKeyed = false;
      if (!this.isKeyed) this.set((time as number | undefined) ?? null);
    });
  }

  /** -1 if it is on none. */
  get row(): number {
    return this.drawn()?.time.indexOf(this.second ?? NaN) ?? -1;
  }

  /** Call when the candles have changed. */
  refresh(): void {
    if (this.isKeyed && this.row >= 0) this.pointAt(this.row);
    if (this.second !== null) this.onChange();
  }

  /** By so many candles that traded, and pans to keep it in sight. */
  move(steps: number): void {
    const scale = this.chart.timeScale();
    const range = scale.getVisibleLogicalRange();
    const [candles, second] = [this.drawn(), this.second];
    if (!candles || !range) return;
    const { time, close } = candles;
    const traded = [...time.keys()].filter((row) => !Number.isNaN(close[row]));
    const at = traded.findLastIndex((row) => (second === null ? row <= range.to : time[row] <= second));
    const row = traded[Math.max(0, Math.min(traded.length - 1, at + (second === null ? 0 : steps)))];
    const shift = Math.min(0, row - 1 - range.from) + Math.max(0, row + 1 - range.to);
    if (shift !== 0) scale.setVisibleLogicalRange({ from: range.from + shift, to: range.to + shift });
    this.pointAt(row);
  }

  pointAt(row: number): void {
    const { time, close } = this.drawn()!;
    this.isKeyed = true;
    this.set(time[row]);
    // The scale moves on the next frame, and the crosshair is placed by it.
    requestAnimationFrame(() => {
      if (!this.closed.aborted && this.second === time[row] && !Number.isNaN(close[row]))
        this.chart.setCrosshairPosition(close[row], time[row] as Time, this.prices);
    });
  }

  drop(): void {
    this.isKeyed = false;
    this.chart.clearCrosshairPosition();
    this.set(null);
  }

  private set(second: number | null): void {
    if (second === this.second) return;
    this.second = second;
    this.onChange();
  }
}

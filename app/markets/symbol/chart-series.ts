import {
  BaselineSeries,
  CandlestickSeries,
  HistogramSeries,
  LineSeries,
  LineStyle,
  type CandlestickData,
  type IChartApiBase,
  type ISeriesApi,
  type SingleValueData,
  type Time,
  type WhitespaceData,
} from 'lightweight-charts';
import { formatCompact } from '@/lib/format/numbers';
import { formatPrice } from '@/lib/format/prices';
import type { ClockCandles } from '@/lib/markets/worker/price-series';
import { candleStyle, faded, type ChartColours } from './chart-theme';

/** The price scale counts in steps of a last decimal, which must stay whole in a double. */
const MOST_DECIMALS = 12;

type Single = [series: ISeriesApi<'Histogram' | 'Line' | 'Baseline'>, values: Float64Array];

function candleAt(
  { time, open, high, low, close }: ClockCandles,
  row: number,
): CandlestickData | WhitespaceData {
  if (Number.isNaN(close[row])) return { time: time[row] as Time };
  return { time: time[row] as Time, open: open[row], high: high[row], low: low[row], close: close[row] };
}

/** What a chart draws: candles, volume, the VWAP, alerts' levels, and net volume in a pane of its own. */
export class ChartSeries {
  readonly prices: ISeriesApi<'Candlestick'>;
  private readonly volumes: ISeriesApi<'Histogram'>;
  private readonly vwap: ISeriesApi<'Line'>;
  private net?: ISeriesApi<'Baseline'>;
  private decimals?: number;

  constructor(
    private readonly chart: IChartApiBase,
    private colours: ChartColours,
  ) {
    const priceLineVisible = false;
    this.volumes = chart.addSeries(HistogramSeries, {
      priceLineVisible,
      lastValueVisible: false,
      priceScaleId: 'volume',
    });
    this.vwap = chart.addSeries(LineSeries, {
      priceLineVisible,
      lineWidth: 2,
      crosshairMarkerVisible: false,
    });
    this.prices = chart.addSeries(CandlestickSeries);
    this.volumes.priceScale().applyOptions({ scaleMargins: { top: 0.84, bottom: 0 } });
    this.prices.priceScale().applyOptions({ scaleMargins: { top: 0.04, bottom: 0.2 } });
  }

  append(candles: ClockCandles, from: number): void {
    for (let row = from; row < candles.time.length; row++) {
      this.prices.update(candleAt(candles, row));
      for (const [series, values] of this.singles(candles))
        if (Number.isFinite(values[row]))
          series.update({ time: candles.time[row] as Time, value: values[row] });
    }
  }

  replace(candles: ClockCandles): void {
    this.prices.setData(Array.from(candles.time, (_, row) => candleAt(candles, row)));
    for (const [series, values] of this.singles(candles)) {
      const points: SingleValueData[] = [];
      values.forEach(
        (value, row) => Number.isFinite(value) && points.push({ time: candles.time[row] as Time, value }),
      );
      series.setData(points);
    }
  }

  markLevels(levels: number[]): void {
    const style = { color: this.colours.caution, lineWidth: 1, lineStyle: LineStyle.Dashed } as const;
    for (const line of this.prices.priceLines()) this.prices.removePriceLine(line);
    for (const price of levels) this.prices.createPriceLine({ ...style, price });
  }

  fitPrices(): void {
    this.prices.priceScale().applyOptions({ autoScale: true });
  }

  keepVwapInSight(isKept: boolean): void {
    this.vwap.applyOptions({ autoscaleInfoProvider: (usual: () => unknown) => (isKept ? usual() : null) });
  }

  setDecimals(wanted: number): void {
    const decimals = Math.min(wanted, MOST_DECIMALS);
    if (decimals === this.decimals) return;
    this.decimals = decimals;
    const formatter = (price: number): string => formatPrice(Number(price.toFixed(decimals)), decimals);
    const priceFormat = {
      type: 'custom',
      formatter,
      minMove: 10 ** -decimals,
      base: 10 ** decimals,
    } as const;
    for (const series of [this.prices, this.vwap]) series.applyOptions({ priceFormat });
  }

  /** Says whether it added the pane. */
  setNetPane(wanted: boolean): boolean {
    if (wanted === (this.net !== undefined)) return false;
    if (this.net) this.chart.removeSeries(this.net);
    const priceFormat = { type: 'custom', formatter: formatCompact, minMove: 1e-6 } as const;
    const options = { lineWidth: 1, priceLineVisible: false, priceFormat } as const;
    this.net = wanted ? this.chart.addSeries(BaselineSeries, options, 1) : undefined;
    this.chart.panes()[0].setStretchFactor(4);
    this.paint(this.colours);
    return wanted;
  }

  paint(colours: ChartColours): void {
    this.colours = colours;
    this.prices.applyOptions(candleStyle(colours));
    this.volumes.applyOptions({ color: faded(colours.edge, 0.45) });
    this.vwap.applyOptions({ color: colours.accent });
    for (const line of this.prices.priceLines()) line.applyOptions({ color: colours.caution });
    this.net?.applyOptions({ topLineColor: colours.good, bottomLineColor: colours.bad });
  }

  private singles({ volume, vwap, netVolume }: ClockCandles): Single[] {
    const singles: Single[] = [
      [this.volumes, volume],
      [this.vwap, vwap],
    ];
    return this.net ? [...singles, [this.net, netVolume]] : singles;
  }
}

import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { messageOf } from '@/lib/errors';
import { formatSecond } from '@/lib/format/dates';
import { formatCompact, formatCount } from '@/lib/format/numbers';
import { formatDeviation, formatPrice, formatVolume } from '@/lib/format/prices';
import { candlesState } from '@/lib/markets/client/state';
import { isSession, windowLabel } from '@/lib/markets/day-words';
import type { DayStatus } from '@/lib/markets/engine/day/schema';
import { MARKET_LIMITS, type CandleLength } from '@/lib/markets/schema';
import type { PriceSeries } from '@/lib/markets/worker/price-series';
import { useRecoilState } from '@/lib/state/recoil';
import { Segmented } from '@/app/_components/fields/choice-fields';
import { Panel } from '@/app/_components/layout/panel';
import { Badge } from '@/app/_components/status/notice';
import type { Candle, CandleChart } from './candle-chart';
import styles from './symbol.module.css';

const LENGTHS = { 1: '1s', 60: '1m', 300: '5m' };
const PAGE_CANDLES = 30;
const ZOOM = 1.5;
const KEYS: Record<string, (chart: CandleChart) => void> = {
  ArrowLeft: (chart) => chart.cursor.move(-1),
  ArrowRight: (chart) => chart.cursor.move(1),
  PageUp: (chart) => chart.cursor.move(-PAGE_CANDLES),
  PageDown: (chart) => chart.cursor.move(PAGE_CANDLES),
  '+': (chart) => chart.zoom(ZOOM),
  '=': (chart) => chart.zoom(ZOOM),
  '-': (chart) => chart.zoom(1 / ZOOM),
  Home: (chart) => chart.showAll(),
  End: (chart) => chart.showLatest(),
  Escape: (chart) => chart.cursor.drop(),
};
const HELP =
  'Drag to pan and scroll to zoom. By keyboard: the arrows, Page Up and Down, + and −, Home and End.';

interface PriceProps {
  series?: PriceSeries;
  day?: DayStatus;
  decimals: number;
  /** The prices at which the symbol's alerts fire. */
  levels: number[];
  /** Said in place of a chart. */
  empty: string;
}

/** The library is fetched apart from the page, and so is compiled in a task of its own. */
function useCandleChart(element: HTMLElement | null): {
  chart?: CandleChart;
  pointed?: Candle;
  failure?: string;
} {
  const [state, setState] = useState<ReturnType<typeof useCandleChart>>({});
  useEffect(() => {
    if (!element) return;
    let [chart, isWanted] = [undefined as CandleChart | undefined, true];
    import('./candle-chart')
      .then(({ CandleChart }) => {
        if (!isWanted) return;
        chart = new CandleChart(element, () => setState({ chart, pointed: chart?.pointed }));
        setState({ chart });
      })
      .catch((error: unknown) => setState({ failure: messageOf(error) }));
    return () => ((isWanted = false), chart?.close());
  }, [element]);
  return state;
}

function Readout({ candle, decimals }: { candle: Candle; decimals: number }): ReactElement {
  const price = (value: number): string => formatPrice(value, decimals);
  const figures = {
    O: price(candle.open),
    H: price(candle.high),
    L: price(candle.low),
    C: price(candle.close),
    Vol: formatVolume(candle.volume, 7),
    VWAP: formatPrice(candle.vwap, decimals + 2),
    σ: formatDeviation(candle.deviation, decimals),
    ...(Number.isFinite(candle.netVolume) && { Net: formatCompact(candle.netVolume) }),
  };
  return (
    <>
      <span>{formatSecond(candle.time)} </span>
      {Number.isNaN(candle.close)
        ? 'No trade'
        : Object.entries(figures).map(([name, figure]) => (
            <span key={name}>
              {name} <b>{figure}</b>{' '}
            </span>
          ))}
    </>
  );
}

function lastCandleOf({ candles }: PriceSeries): Candle {
  return Object.fromEntries(Object.entries(candles).map(([name, column]) => [name, column.at(-1)])) as Candle;
}

function Standing({ series }: { series?: PriceSeries }): ReactElement | null {
  if (series?.state === 'loading') return <Badge tone="info">Loading the day</Badge>;
  if (series?.state === 'failed') return <Badge tone="bad">Earlier trades are missing; trying again</Badge>;
  if (series?.lacksMinutes) return <Badge tone="caution">Early candles are missing</Badge>;
  if (series?.isCut)
    return <Badge tone="caution">At most {formatCount(MARKET_LIMITS.candles)} candles, side by side</Badge>;
  return null;
}

export function PricePanel({ series, day, decimals, levels, empty }: PriceProps): ReactElement {
  const [length, setLength] = useRecoilState(candlesState);
  const [element, setElement] = useState<HTMLElement | null>(null);
  const [isKeyed, setKeyed] = useState(false);
  const frame = useRef<HTMLDivElement>(null);
  const { chart, pointed, failure } = useCandleChart(element);
  const shown = series && series.candles.time.length > 0 ? series : undefined;
  useEffect(() => {
    if (shown) chart?.show(shown, decimals);
    frame.current!.dataset.day = chart && series ? series.state : 'none';
  }, [chart, series, shown, decimals]);
  useEffect(() => chart?.series.markLevels(levels), [chart, levels]);

  function onKeyDown(event: KeyboardEvent): void {
    if (!chart || !Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    setKeyed(true);
    KEYS[event.key](chart);
  }

  const tools = (
    <>
      <Standing series={series} />
      <button className="link-button" onClick={() => chart?.showAll()}>
        Fit all
      </button>
      <button className="link-button" onClick={() => chart?.showLatest()}>
        Latest
      </button>
      <Segmented<string>
        label="Candles"
        value={String(length ?? series?.length)}
        options={LENGTHS}
        onChange={(seconds) => setLength(Number(seconds) as CandleLength)}
      />
    </>
  );
  const vwap = isSession(day) ? 'Session VWAP' : `VWAP ${windowLabel('session', day).replace(/^S/, 's')}`;
  return (
    <Panel title="Price" tools={tools} className={styles.price}>
      <div
        ref={frame}
        className={styles.frame}
        role="application"
        aria-label={`Candles with VWAP, its bands and volume. ${HELP}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onBlur={() => (setKeyed(false), chart?.cursor.drop())}
      >
        <div ref={setElement} className="marks" aria-hidden />
        <p className={styles.readout} aria-live={isKeyed && pointed ? 'polite' : 'off'} data-testid="candle">
          {shown && <Readout candle={pointed ?? lastCandleOf(shown)} decimals={decimals} />}
        </p>
        {failure ? (
          <p role="alert" className={styles.empty}>
            The chart could not be loaded, so reload the page. Cause: {failure}
          </p>
        ) : (
          !shown && <p className={styles.empty}>{series?.state === 'loading' ? 'Loading the day…' : empty}</p>
        )}
      </div>
      <footer className={styles.legend}>
        <span className={styles.vwapKey}>{vwap}</span>
        <span className={styles.bandKey} title="Deviations of the price from the VWAP, weighted by volume">
          ±1σ, ±2σ
        </span>
        {shown?.candles.netVolume.some(Number.isFinite) && (
          <span className={styles.netKey} title="In the lower pane: all bought less all sold">
            Net
          </span>
        )}
        {series && series.gaps.length > 0 && <span className={styles.gapKey}>Gap</span>}
        <a href="https://www.tradingview.com/" target="_blank" rel="noreferrer">
          TradingView Lightweight Charts™ © 2026 TradingView, Inc.
        </a>
      </footer>
    </Panel>
  );
}

import {
  lazy,
  memo,
  startTransition,
  Suspense,
  useEffect,
  useMemo,
  useState,
  type ReactElement,
} from 'react';
import { besideState } from '@/lib/markets/client/state';
import { levelsOf } from '@/lib/markets/engine/alerts';
import { SIDE_VIEWS, type Alert, type SideView } from '@/lib/markets/schema';
import type { ScreenView } from '@/lib/markets/worker/screen';
import { useRecoilState } from '@/lib/state/recoil';
import { Segmented } from '@/app/_components/fields/choice-fields';
import { Panel } from '@/app/_components/layout/panel';
import { PricePanel } from './price-panel';
import { SalesTable } from './sales-table';
import styles from './symbol.module.css';

/** It alone needs Recharts here. */
const VolumeHeatmap = lazy(() => import('./volume-heatmap'));

export type SymbolFigures = Pick<ScreenView, 'series' | 'sales' | 'heatmap' | 'day'> & {
  chosen: { symbol: string; decimals: number } | null;
};

function emptyWords(view?: SymbolFigures): string {
  if (!view?.chosen) return 'Waiting for the first trade…';
  if (!view.series) return `${view.chosen.symbol} has not traded.`;
  return view.series.length === 1
    ? `${view.chosen.symbol} has not traded in the last 5 minutes.`
    : `${view.chosen.symbol} has no trade within the session's hours. Any in the last 5 minutes are under 1s.`;
}

interface PanelsProps {
  view?: SymbolFigures;
  alerts: Alert[];
}

const Panels = memo(function Panels({ view, alerts }: PanelsProps): ReactElement {
  const [beside, setBeside] = useRecoilState(besideState);
  const { series, sales, heatmap, day, chosen } = view ?? {};
  const decimals = chosen?.decimals ?? 2;
  const symbol = chosen?.symbol;
  const levels = useMemo(
    () =>
      alerts
        .flatMap((alert) =>
          alert.symbol === symbol && alert.kind !== 'vwap' ? Object.values(levelsOf(alert)) : [],
        )
        .filter(Number.isFinite),
    [alerts, symbol],
  );
  const tools = (
    <Segmented<SideView>
      label="Beside the chart"
      value={beside}
      options={SIDE_VIEWS}
      onChange={(name) => setBeside(name)}
    />
  );
  const none =
    series?.state === 'loading' ? 'Loading…' : `No ${beside === 'large' ? 'large print' : 'trade'} lately.`;
  return (
    <div className={styles.panels}>
      <PricePanel series={series} day={day} decimals={decimals} levels={levels} empty={emptyWords(view)} />
      <Panel title="Trades" tools={tools} className={styles.trades}>
        {sales && <SalesTable sales={sales} day={day} decimals={decimals} empty={none} />}
        <Suspense>{heatmap && <VolumeHeatmap chart={heatmap} decimals={decimals} />}</Suspense>
        {!sales && !heatmap && <p className={styles.none}>{chosen ? none : 'None yet.'}</p>}
      </Panel>
    </div>
  );
});

/** They follow a frame behind the quotes. Together, the two make a frame long enough to be felt on a busy machine. */
export function SymbolPanels({ view, alerts }: PanelsProps): ReactElement {
  const [drawn, setDrawn] = useState(view);
  useEffect(() => {
    const frame = requestAnimationFrame(() => startTransition(() => setDrawn(view)));
    return () => cancelAnimationFrame(frame);
  }, [view]);
  return <Panels view={drawn} alerts={alerts} />;
}

import { type ReactElement, type ReactNode } from 'react';
import { logTicks, ticksAround, wholeTicks } from '@/lib/charts/ticks';
import type { YearRow } from '@/lib/forecast/present';
import { PERCENTILES } from '@/lib/forecast/schema';
import { presentationState, viewState, type View } from '@/lib/forecast/state';
import { formatChance, formatCompactMoney, formatMoney } from '@/lib/format/numbers';
import { useRecoilState, useRecoilValue } from '@/lib/state/recoil';
import { ChartFrame, Legend, Tip, type LegendEntry, type Size } from '../_components/chart';
import { BandMark, LineMark, Plot } from '../_components/plot';
import { Segmented } from '../_components/choice-fields';
import { Panel } from '../_components/panel';
import { useSteadyReach } from '../_hooks/use-held';
import styles from './forecast.module.css';

const LEGEND: LegendEntry[] = [
  { label: 'Median', colour: 'var(--accent)' },
  { label: '25th to 75th percentile', colour: 'var(--accent)', fill: 0.36 },
  { label: '5th to 95th', colour: 'var(--accent)', fill: 0.14 },
];
/** A log axis goes no lower than this share of the largest median. */
const LOG_DEPTH = 1e-3;

function valueTicks(years: YearRow[], scale: View['scale'], highest: number): number[] {
  if (scale === 'linear') return ticksAround(0, highest);
  const positive = years.flatMap(({ balances }) => Object.values(balances)).filter((balance) => balance > 0);
  if (positive.length === 0) return [1, 10];
  const emptied = years.some(({ balances }) => balances[5] === 0);
  const floor = (years[0].balances[50] || positive[0]) * LOG_DEPTH;
  return logTicks(Math.max(floor, Math.min(...positive) / (emptied ? 2 : 1)), highest);
}

function YearTip({ row }: { row: YearRow }): ReactElement {
  const balances = PERCENTILES.toReversed().map((percent): [string, string] => [
    `${percent}th`,
    formatMoney(row.balances[percent]),
  ]);
  return <Tip title={`Year ${row.year}`} rows={[...balances, ['Ran out', formatChance(row.ranOut)]]} />;
}

function FanChart({
  years,
  scale,
  ...size
}: { years: YearRow[]; scale: View['scale'] } & Size): ReactElement {
  const ticks = valueTicks(
    years,
    scale,
    useSteadyReach(Math.max(...years.map(({ balances }) => balances[95]))),
  );
  const lastYear = years.length - 1;
  const xs = years.map(({ year }) => year);
  const [p5, p25, median, p75, p95] = PERCENTILES.map((percent) =>
    years.map((row) => Math.max(ticks[0], row.balances[percent])),
  );
  return (
    <Plot
      {...size}
      label="Fan chart of the balance by year"
      x={{
        domain: [0, lastYear],
        ticks: wholeTicks(lastYear, size.width / 90),
        format: (year) => (year ? `${year} yr` : 'Now'),
      }}
      y={{ ticks, scale, format: formatCompactMoney }}
      steps={lastYear}
      tip={(year) => years[Math.round(year)] && <YearTip row={years[Math.round(year)]} />}
    >
      {(scales) => (
        <>
          <BandMark scales={scales} xs={xs} lows={p5} highs={p95} fillOpacity={0.14} />
          <BandMark scales={scales} xs={xs} lows={p25} highs={p75} fillOpacity={0.26} />
          <LineMark scales={scales} xs={xs} ys={median} className="median" />
        </>
      )}
    </Plot>
  );
}

function Fan({ empty }: { empty: string }): ReactElement {
  const { scale } = useRecoilValue(viewState);
  const years = useRecoilValue(presentationState)?.years;
  return (
    <>
      <ChartFrame empty={empty}>
        {years && ((size) => <FanChart years={years} scale={scale} {...size} />)}
      </ChartFrame>
      {scale === 'log' && years?.some(({ balances }) => balances[5] === 0) && (
        <p className="small">A log scale has no zero: balances that run out are drawn along the bottom.</p>
      )}
    </>
  );
}

export function FanPanel({ empty, children }: { empty: string; children: ReactNode }): ReactElement {
  const [view, setView] = useRecoilState(viewState);
  const tools = (
    <>
      <Legend entries={LEGEND} />
      <Segmented
        label="Money"
        value={view.money}
        options={{ nominal: 'Nominal', real: "Today's money" }}
        onChange={(money) => setView({ ...view, money })}
      />
      <Segmented
        label="Scale"
        value={view.scale}
        options={{ linear: 'Linear', log: 'Log' }}
        onChange={(scale) => setView({ ...view, scale })}
      />
    </>
  );
  return (
    <Panel title="Balance by year" tools={tools} className={styles.fan}>
      <Fan empty={empty} />
      {children}
    </Panel>
  );
}

import { memo, type ReactElement, type ReactNode } from 'react';
import { Area, AreaChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { logTicks, ticksAround, wholeTicks } from '@/lib/charts/ticks';
import type { YearRow } from '@/lib/forecast/present';
import { PERCENTILES } from '@/lib/forecast/schema';
import { presentationState, viewState, type View } from '@/lib/forecast/state';
import { formatChance, formatCompactMoney, formatMoney } from '@/lib/format/numbers';
import { useRecoilState, useRecoilValue } from '@/lib/state/recoil';
import {
  AXIS,
  ChartFrame,
  GRID,
  Legend,
  MARGIN,
  STILL,
  Tip,
  TIP,
  type LegendEntry,
  type Size,
} from '../_components/chart';
import { Segmented } from '../_components/choice-fields';
import { Panel } from '../_components/panel';
import styles from './forecast.module.css';

const LEGEND: LegendEntry[] = [
  { label: 'Median', colour: 'var(--accent)' },
  { label: '25th to 75th percentile', colour: 'var(--accent)', fill: 0.36 },
  { label: '5th to 95th', colour: 'var(--accent)', fill: 0.14 },
];
/** A log axis goes no lower than this share of the largest median. */
const LOG_DEPTH = 1e-3;

function valueTicks(years: YearRow[], scale: View['scale']): number[] {
  const highest = Math.max(...years.map(({ balances }) => balances[95]));
  if (scale === 'linear') return ticksAround(0, highest);
  const positive = years.flatMap(({ balances }) => Object.values(balances)).filter((balance) => balance > 0);
  if (positive.length === 0) return [1, 10];
  const emptied = years.some(({ balances }) => balances[5] === 0);
  const floor = (years[0].balances[50] || positive[0]) * LOG_DEPTH;
  return logTicks(Math.max(floor, Math.min(...positive) / (emptied ? 2 : 1)), highest);
}

function YearTip({ payload }: { payload?: readonly { payload?: YearRow }[] }): ReactElement | null {
  const row = payload?.[0]?.payload;
  if (!row) return null;
  const balances = PERCENTILES.toReversed().map((percent): [string, string] => [
    `${percent}th`,
    formatMoney(row.balances[percent]),
  ]);
  return <Tip title={`Year ${row.year}`} rows={[...balances, ['Ran out', formatChance(row.ranOut)]]} />;
}

const FanChart = memo(function FanChart({
  years,
  scale,
  width,
  height,
}: { years: YearRow[]; scale: View['scale'] } & Size): ReactElement {
  const ticks = valueTicks(years, scale);
  const lastYear = years.length - 1;
  const data = years.map((row) => {
    const [p5, p25, median, p75, p95] = PERCENTILES.map((percent) =>
      Math.max(ticks[0], row.balances[percent]),
    );
    return { ...row, outer: [p5, p95], inner: [p25, p75], median };
  });
  return (
    <AreaChart
      width={width}
      height={height}
      data={data}
      margin={MARGIN}
      aria-label="Fan chart of the balance by year"
    >
      <CartesianGrid {...GRID} />
      <XAxis
        {...AXIS}
        dataKey="year"
        type="number"
        domain={[0, lastYear]}
        ticks={wholeTicks(lastYear, width / 90)}
        height={24}
        tickFormatter={(year) => (year ? `${year} yr` : 'Now')}
      />
      <YAxis
        {...AXIS}
        scale={scale}
        domain={[ticks[0], ticks.at(-1)!]}
        ticks={ticks}
        tickFormatter={formatCompactMoney}
      />
      <Tooltip {...TIP} content={YearTip} />
      <Area {...STILL} dataKey="outer" stroke="none" fill="var(--accent)" fillOpacity={0.14} />
      <Area {...STILL} dataKey="inner" stroke="none" fill="var(--accent)" fillOpacity={0.26} />
      <Area
        {...STILL}
        dataKey="median"
        className="median"
        stroke="var(--accent)"
        strokeWidth={2}
        fill="none"
      />
    </AreaChart>
  );
});

export function FanPanel({ empty, children }: { empty: string; children: ReactNode }): ReactElement {
  const [view, setView] = useRecoilState(viewState);
  const years = useRecoilValue(presentationState)?.years;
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
      <ChartFrame empty={empty}>
        {years && ((size) => <FanChart years={years} scale={view.scale} {...size} />)}
      </ChartFrame>
      {children}
      {view.scale === 'log' && years?.some(({ balances }) => balances[5] === 0) && (
        <p className="small">A log scale has no zero: balances that run out are drawn along the bottom.</p>
      )}
    </Panel>
  );
}

import { memo, type ReactElement, type ReactNode } from 'react';
import { Area, AreaChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { ticksAround, ticksWithin } from '@/lib/charts/ticks';
import { formatChance, formatRate } from '@/lib/format/numbers';
import { AXIS, GRID, MARGIN, STILL, Tip, TIP, type Size } from './chart';

export interface Bar {
  from: number;
  to: number;
  share: number;
}

interface HistogramProps extends Size {
  label: string;
  bars: Bar[];
  formatTick(value: number): string;
  formatValue(value: number): string;
  /** Recharts marks to draw over the bars. */
  children?: ReactNode;
}

/** One stepped outline, which costs far less to redraw than a shape for each bar. */
export const Histogram = memo(function Histogram({
  label,
  bars,
  formatTick,
  formatValue,
  width,
  height,
  children,
}: HistogramProps): ReactElement {
  const [first, last] = [bars[0], bars.at(-1)!];
  const data = [
    { ...first, at: first.from },
    ...bars.map((bar) => ({ ...bar, at: (bar.from + bar.to) / 2 })),
    { ...last, at: last.to },
  ];
  const shares = ticksAround(0, Math.max(...bars.map((bar) => bar.share)), 3);
  return (
    <AreaChart width={width} height={height} data={data} margin={MARGIN} aria-label={label}>
      <CartesianGrid {...GRID} />
      <XAxis
        {...AXIS}
        dataKey="at"
        type="number"
        domain={[first.from, last.to]}
        ticks={ticksWithin(first.from, last.to, width / 80)}
        tickFormatter={formatTick}
        height={24}
      />
      <YAxis
        {...AXIS}
        domain={[0, shares.at(-1)!]}
        ticks={shares}
        tickFormatter={(share) => formatRate(share)}
        width={46}
      />
      <Tooltip
        {...TIP}
        content={({ payload }) => {
          const bar: Bar | undefined = payload?.[0]?.payload;
          return (
            bar && (
              <Tip
                title={`${formatValue(bar.from)} to ${formatValue(bar.to)}`}
                rows={[['Share', formatChance(bar.share, 2)]]}
              />
            )
          );
        }}
      />
      <Area
        {...STILL}
        type="step"
        dataKey="share"
        stroke="var(--accent)"
        fill="var(--accent)"
        fillOpacity={0.26}
      />
      {children}
    </AreaChart>
  );
});

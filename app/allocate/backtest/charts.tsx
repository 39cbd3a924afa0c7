import type { Compared } from '@/lib/allocate/client/state';
import { memo, type ReactElement } from 'react';
import { layersOf, leadersOf } from '@/lib/allocate/client/layers';
import { isoDate } from '@/lib/calendar';
import { dateTicks } from '@/lib/charts/date-ticks';
import { logTicks, ticksAround } from '@/lib/charts/ticks';
import { moneyFormat } from '@/lib/format/currency';
import { formatPercent } from '@/lib/format/numbers';
import { ChartFrame, Legend } from '@/app/_components/chart/chart';
import { TimeChart } from '@/app/_components/chart/time-chart';
import { Panel } from '@/app/_components/layout/panel';
import { formatTick, LayerLegend, Stack } from '../stack';
import { runsOf } from './runs';
import styles from '../allocate.module.css';

type Props = { compared: Compared | null };

/** Past this ratio from low to high, a linear scale hides the early years. */
const LOG_FROM = 8;

const linesOf = (
  compared: Compared | null,
  line: 'growth' | 'drawdown',
): Parameters<typeof TimeChart>[0]['lines'] =>
  runsOf(compared).map(({ name, colour, dash, lines }) => ({ name, colour, dash, ...lines[line] }));

export const GrowthPanel = memo(function GrowthPanel({
  compared,
  empty,
}: Props & { empty: string }): ReactElement {
  const { compact, cents, whole } = moneyFormat(compared?.request.currency);
  const lines = linesOf(compared, 'growth');
  const values = lines.flatMap((line) => line.values).filter((value) => value > 0);
  const [low, high] = [Math.min(1, ...values), Math.max(1, ...values)];
  const y =
    high / low > LOG_FROM
      ? { scale: 'log' as const, ticks: logTicks(low, high) }
      : { ticks: ticksAround(low, high) };
  const title = `Growth of ${whole(1)}`;
  return (
    <Panel
      title={title}
      className={styles.frontier}
      tools={
        <Legend entries={lines.map(({ name, colour, dash }) => ({ label: name, colour: colour!, dash }))} />
      }
    >
      <ChartFrame empty={empty}>
        {compared &&
          ((size) => (
            <TimeChart
              {...size}
              label={title}
              lines={lines}
              y={{ ...y, format: compact, size: 52 }}
              formatValue={cents}
            />
          ))}
      </ChartFrame>
    </Panel>
  );
});

export const DrawdownPanel = memo(function DrawdownPanel({ compared }: Props): ReactElement {
  const lines = linesOf(compared, 'drawdown');
  const y = {
    ticks: ticksAround(Math.min(-0.001, ...lines.flatMap((line) => line.values)), 0, 4),
    format: formatTick,
    size: 52,
  };
  return (
    <Panel title="Drawdown">
      <ChartFrame>
        {compared &&
          ((size) => (
            <TimeChart {...size} label="Drawdown" lines={lines} y={y} formatValue={formatPercent} filled />
          ))}
      </ChartFrame>
    </Panel>
  );
});

export const HeldPanel = memo(function HeldPanel({ compared }: Props): ReactElement {
  const { names = [], held: { days = [], weights = [] } = {} } = compared ?? {};
  const layers = layersOf(names, weights, leadersOf(names, weights));
  const domain: [number, number] = [days[0], days.at(-1)!];
  return (
    <Panel title="Weights over time">
      <ChartFrame empty={compared ? 'This needs more than one period.' : undefined}>
        {days.length > 1
          ? (size) => (
              <Stack
                {...size}
                label="Weights over time"
                layers={layers}
                xs={days}
                x={{ domain, ...dateTicks(...domain, size.width / 90) }}
                titleAt={(at) => isoDate(days[at])}
              />
            )
          : null}
      </ChartFrame>
      <LayerLegend layers={layers} />
    </Panel>
  );
});

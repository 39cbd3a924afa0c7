import { memo, useState, type ReactElement } from 'react';
import { LOG_FROM, logTicks, ticksAround } from '@/lib/charts/ticks';
import { moneyFormat } from '@/lib/format/currency';
import { formatDecimal, formatPercent, formatRate } from '@/lib/format/numbers';
import { detailState } from '@/lib/risk/client/state';
import { PERIOD_NAMES } from '@/lib/risk/describe';
import type { Detail, Line } from '@/lib/risk/schema';
import { useRecoilValue } from '@/lib/state/recoil';
import { moneyAxisRoom } from '@/app/_components/chart/axes';
import { ChartFrame, Legend } from '@/app/_components/chart/chart';
import { TimeChart } from '@/app/_components/chart/time-chart';
import { Segmented } from '@/app/_components/fields/choice-fields';
import { Panel } from '@/app/_components/layout/panel';
import { useSteadyReach } from '@/app/_hooks/use-held';
import { usePaced } from '@/app/_hooks/use-paced';
import styles from './risk.module.css';

export function GrowthPanel({ empty }: { empty: string }): ReactElement {
  const detail = useRecoilValue(detailState);
  const money = moneyFormat(detail?.request.currency);
  const title = `Growth of ${money.whole(1)}`;
  const [chosen, setScale] = useState<'linear' | 'log'>();
  const { growth, benchmark } = detail?.lines ?? {};
  const lines = [
    ...(growth ? [{ ...growth, name: detail!.figures.name }] : []),
    ...(benchmark ? [{ ...benchmark, name: detail!.request.settings.benchmark! }] : []),
  ];
  const values = lines.flatMap((line) => line.values).filter((value) => value > 0);
  const [low, high] = [
    1 / useSteadyReach(1 / Math.min(1, ...values)),
    useSteadyReach(Math.max(1, ...values)),
  ];
  const scale = chosen ?? (high / low > LOG_FROM ? 'log' : 'linear');
  const y = {
    scale,
    ticks: scale === 'log' ? logTicks(low, high) : ticksAround(low, high),
    format: money.compact,
    size: moneyAxisRoom(money),
  };
  const tools = (
    <>
      <Legend
        entries={lines.map(({ name }, at) =>
          at
            ? { label: name, colour: 'var(--muted)', dash: '4 2' }
            : { label: name, colour: 'var(--accent)' },
        )}
      />
      <Segmented<'linear' | 'log'>
        label="Scale"
        value={scale}
        options={{ linear: 'Linear', log: 'Log' }}
        onChange={setScale}
      />
    </>
  );
  return (
    <Panel title={title} tools={tools} className={styles.chart}>
      <ChartFrame empty={empty}>
        {growth &&
          ((size) => <TimeChart {...size} label={title} lines={lines} y={y} formatValue={money.cents} />)}
      </ChartFrame>
    </Panel>
  );
}

export function DrawdownPanel(): ReactElement {
  return <Drawdown line={usePaced(useRecoilValue(detailState))?.lines.drawdown} />;
}

const Drawdown = memo(function Drawdown({ line }: { line?: Line }): ReactElement {
  const depth = Math.min(1, useSteadyReach(Math.max(0.001, ...(line?.values.map(Math.abs) ?? []))));
  const y = {
    ticks: ticksAround(-depth, 0, 4),
    format: (value: number) => formatRate(value).replace('-', '−'),
  };
  return (
    <Panel title="Drawdown" className={styles.chart}>
      <ChartFrame>
        {line &&
          ((size) => (
            <TimeChart
              {...size}
              label="Drawdown"
              lines={[{ ...line, name: '' }]}
              y={y}
              formatValue={formatPercent}
              filled
            />
          ))}
      </ChartFrame>
    </Panel>
  );
});

export function RollingPanel({
  detail: { lines, rollingWindow, figures },
}: {
  detail: Detail;
}): ReactElement {
  const [measure, setMeasure] = useState<'rollingVolatility' | 'rollingSharpe'>('rollingVolatility');
  const line = lines[measure];
  const known = line.values.filter(Number.isFinite);
  const [low, high] = [-useSteadyReach(-Math.min(0, ...known)), useSteadyReach(Math.max(0, ...known))];
  const [format, formatValue] =
    measure === 'rollingSharpe'
      ? [String, formatDecimal]
      : [(value: number) => formatRate(value), formatPercent];
  const title = `Over each ${rollingWindow} ${PERIOD_NAMES[figures.periodsPerYear]} returns`;
  return (
    <Panel
      title={title}
      className={styles.chart}
      tools={
        <Segmented<typeof measure>
          label="Measure"
          value={measure}
          options={{ rollingVolatility: 'Volatility', rollingSharpe: 'Sharpe' }}
          onChange={setMeasure}
        />
      }
    >
      <ChartFrame empty={`This needs more than ${rollingWindow} returns that vary.`}>
        {known.length > 1
          ? (size) => (
              <TimeChart
                {...size}
                label={measure === 'rollingSharpe' ? 'Rolling Sharpe ratio' : 'Rolling volatility'}
                lines={[{ ...line, name: '' }]}
                y={{ ticks: ticksAround(low, high, 4), format, size: 46 }}
                formatValue={formatValue}
              />
            )
          : null}
      </ChartFrame>
    </Panel>
  );
}

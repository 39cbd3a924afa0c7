import { useSelector } from '@xstate/react';
import type { ReactElement } from 'react';
import { BACKTEST_WORK } from '@/lib/allocate/client/bridge';
import { backtestRequestState, comparisonState, type Compared } from '@/lib/allocate/client/state';
import { METHOD_LABELS } from '@/lib/allocate/describe';
import { isInputError } from '@/lib/errors';
import { moneyFormat } from '@/lib/format/currency';
import { formatCount, formatPercent } from '@/lib/format/numbers';
import { FIGURES, formatFigure } from '@/lib/performance/describe';
import { useRecoilState } from '@/lib/state/recoil';
import { SourceLabel, type SourceStatus } from '@/app/_components/files/source-picker';
import { Headline, NO_FIGURE } from '@/app/_components/results/headline';
import { Badge, Failure, Notice, Warnings } from '@/app/_components/status/notice';
import { Requests, useRequest, useRequestError } from '@/app/_hooks/use-request';
import type { ViewProps } from '../view';
import { DrawdownPanel, GrowthPanel, HeldPanel } from './charts';
import { FiguresPanel } from './figures';
import styles from '../allocate.module.css';

const BLANK = '\u00a0';

function describeTest({ request: { plan }, inSample }: Compared): string {
  if (plan.weights) return "The plan's fixed weights";
  const method = METHOD_LABELS[plan.method];
  return inSample
    ? `${method}, chosen with hindsight`
    : `${method}, each time from the ${formatCount(plan.window!)} periods before`;
}

function Answer({
  compared,
  progress,
  ...status
}: { compared: Compared | null; progress: number } & SourceStatus): ReactElement {
  const { cents, whole } = moneyFormat(compared?.request.currency);
  const { own, present, equal } = compared ?? {};
  const grown = (growth?: number): string => (growth === undefined ? NO_FIGURE : cents(growth));
  const context = compared && (
    <>
      <SourceLabel source={compared.request.source} {...status} />
      {compared.inSample && (
        <Badge tone="caution">In sample: the weights were chosen on these same years</Badge>
      )}
      {compared.request.plan.window !== undefined && <Badge tone="good">Out of sample</Badge>}
    </>
  );
  return (
    <div className={styles.answer}>
      <Headline
        context={
          <>
            {context}
            {progress > 0 && (
              <span className={`small ${styles.plain}`}>Testing… {formatPercent(progress, 0)}</span>
            )}
          </>
        }
        lead={compared ? `${describeTest(compared)}: ${whole(1)} grew to` : `${whole(1)} grew to`}
        figure={grown(own?.growth)}
        detail={
          own
            ? `From ${own.figures.start} to ${own.figures.end}. Present weights: ${grown(present?.value?.growth)}. Equal: ${grown(equal?.value?.growth)}.`
            : BLANK
        }
        stats={(['annualReturn', 'maxDrawdown'] as const).map((name) => ({
          label: FIGURES[name].label,
          value: own ? formatFigure(own.figures, name) : NO_FIGURE,
          note: present?.value ? `Present weights ${formatFigure(present.value.figures, name)}` : BLANK,
        }))}
        stale={status.stale}
      />
    </div>
  );
}

export default function BacktestView({ status, settled, toolbar }: ViewProps): ReactElement {
  const [compared, setCompared] = useRecoilState(comparisonState);
  const actor = useRequest(BACKTEST_WORK, null, (comparison, request) =>
    setCompared({ ...comparison, request }),
  );
  const error = useRequestError(actor);
  const progress = useSelector(actor, (snapshot) =>
    snapshot.matches('running') ? snapshot.context.progress : 0,
  );
  const stale = status.stale || error !== undefined;
  const refusals = [
    compared?.present.refusal && `The present weights were not tested. ${compared.present.refusal}`,
  ];
  return (
    <>
      <Requests from={backtestRequestState} to={actor} />
      {error &&
        !status.stale &&
        (isInputError(error) ? (
          <Notice tone="bad">{error.message}</Notice>
        ) : (
          <Failure onRetry={() => actor.send({ type: 'retry' })}>
            The backtest failed: {error.message}
          </Failure>
        ))}
      <Answer {...status} compared={compared} progress={progress} stale={stale} />
      <Warnings
        warnings={[
          ...(compared?.warnings ?? []),
          ...refusals.filter((each): each is string => Boolean(each)),
        ]}
      />
      {toolbar}
      <div className={`${styles.panels} ${stale ? styles.stale : ''}`}>
        <GrowthPanel
          compared={compared}
          empty={settled || error ? 'No backtest yet.' : 'Preparing the backtest…'}
        />
        <FiguresPanel compared={compared} stale={stale} />
        <DrawdownPanel compared={compared} />
        <HeldPanel compared={compared} />
      </div>
    </>
  );
}

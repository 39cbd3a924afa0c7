'use client';
import { lazy, Suspense, useEffect, useState, type ReactElement } from 'react';
import { frontierWorker, SOLVE_WORK, studyWorker } from '@/lib/allocate/client/bridge';
import { fromFragment, toFragment } from '@/lib/allocate/client/link';
import { nextOutcome, outcomeState, planState, requestState, tabState } from '@/lib/allocate/client/state';
import { parsePlanDraft } from '@/lib/allocate/read';
import { isInputError, messageOf } from '@/lib/errors';
import { analysisWorker } from '@/lib/forecast/client/bridge';
import { portfolioState } from '@/lib/portfolios/client/state';
import type { Source, SourceSummary } from '@/lib/portfolios/source';
import { useRecoilValue, useSetRecoilState } from '@/lib/state/recoil';
import { PORTFOLIO_DROP_HINT, SourcePicker, SourceProblem } from '@/app/_components/files/source-picker';
import { AddressSync } from '@/app/_components/layout/address-sync';
import { readJsonFile } from '@/app/_components/files/json-file';
import { Workspace } from '@/app/_components/layout/workspace';
import { Failure, Notice } from '@/app/_components/status/notice';
import { Requests, useRequest, useRequestError } from '@/app/_hooks/use-request';
import { useSource } from '@/app/_hooks/use-source';
import { Controls } from './controls/controls';
import { FrontierView } from './frontier/frontier-view';
import { Toolbar } from './toolbar';
import { FitPlan, useOpenPlan } from './use-plan';
import styles from './allocate.module.css';

const BacktestView = lazy(() => import('./backtest/backtest-view'));
const MOST_PLAN_BYTES = 2 ** 25;

function describe(source: Source, signal: AbortSignal): Promise<SourceSummary> {
  return frontierWorker.call((worker) => worker.describe(source), signal);
}

function PlanAddress(): ReactElement {
  const [plan, portfolio, open] = [useRecoilValue(planState), useRecoilValue(portfolioState), useOpenPlan()];
  return (
    <AddressSync
      fragment={
        portfolio &&
        toFragment({
          plan: { ...plan, source: portfolio.reference },
          present: portfolio.isEdited ? portfolio.weights : undefined,
        })
      }
      open={(hash) => {
        const linked = fromFragment(hash);
        if (linked) open(linked);
      }}
    />
  );
}

export function AllocatePage(): ReactElement {
  useEffect(() => {
    [frontierWorker, analysisWorker].forEach((worker) => worker.warm());
    return () => [frontierWorker, studyWorker, analysisWorker].forEach((worker) => worker.close());
  }, []);
  const choice = useSource(describe);
  const setOutcome = useSetRecoilState(outcomeState);
  const actor = useRequest(SOLVE_WORK, null, (solved, request) =>
    setOutcome((last) => nextOutcome(last, solved, request)),
  );
  const [tab, open] = [useRecoilValue(tabState), useOpenPlan()];
  const [note, setNote] = useState<string>();
  const error = useRequestError(actor);
  const stale = error !== undefined || choice.error !== undefined;
  const nothingToLoad = choice.listError || (choice.list?.portfolios.length === 0 && !choice.wanted);

  async function openFile(file: File): Promise<void> {
    try {
      open({ plan: parsePlanDraft(await readJsonFile(file, MOST_PLAN_BYTES)) });
      setNote(undefined);
    } catch (problem) {
      setNote(`${file.name} was not opened. ${messageOf(problem)}`);
    }
  }
  const view = {
    status: { list: choice.list, stale, loading: choice.loading },
    settled: stale || Boolean(nothingToLoad),
    toolbar: <Toolbar stale={stale} onOpenFile={openFile} />,
  };
  const controls = (
    <>
      <SourcePicker choice={choice} />
      <Controls />
    </>
  );
  return (
    <Workspace
      title="Allocate"
      controls={controls}
      onFiles={(files) =>
        files.length === 1 && /\.json$/i.test(files[0].name) ? openFile(files[0]) : choice.chooseFiles(files)
      }
      dropHint={`${PORTFOLIO_DROP_HINT} A plan file opens too.`}
    >
      <div className={`${styles.screen} ${stale ? styles.stale : ''}`} data-wraps-controls>
        <PlanAddress />
        <FitPlan />
        <Requests from={requestState} to={actor} />
        {note && (
          <Notice tone="bad" action={<button onClick={() => setNote(undefined)}>Dismiss</button>}>
            {note}
          </Notice>
        )}
        <SourceProblem choice={choice} />
        {error &&
          (isInputError(error) ? (
            <Notice tone="bad">{error.message}</Notice>
          ) : (
            <Failure onRetry={() => actor.send({ type: 'retry' })}>
              The frontier could not be computed: {error.message}
            </Failure>
          ))}
        <Suspense>{tab === 'frontier' ? <FrontierView {...view} /> : <BacktestView {...view} />}</Suspense>
      </div>
    </Workspace>
  );
}

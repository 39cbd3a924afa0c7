'use client';
import { lazy, Suspense, useEffect, useState, type ReactElement } from 'react';
import { isInputError, messageOf } from '@/lib/errors';
import { analysisWorker, forecastWork, forecastWorker } from '@/lib/forecast/client/bridge';
import { parseDraft } from '@/lib/forecast/read';
import {
  currencyState,
  outcomeState,
  presentationState,
  requestState,
  resultCurrencyState,
  tabState,
} from '@/lib/forecast/client/state';
import type { Source, SourceSummary } from '@/lib/portfolios/source';
import { useRecoilValue, useSetRecoilState } from '@/lib/state/recoil';
import { Failure, Notice } from '@/app/_components/status/notice';
import { SourcePicker, SourceProblem } from '@/app/_components/files/source-picker';
import { readJsonFile } from '@/app/_components/files/json-file';
import { Workspace } from '@/app/_components/layout/workspace';
import { Currency } from '@/app/_components/fields/currency';
import { isDragging } from '@/app/_hooks/use-held';
import { usePaced } from '@/app/_hooks/use-paced';
import { Requests, useRequest, useRequestError } from '@/app/_hooks/use-request';
import { useSource } from '@/app/_hooks/use-source';
import { Answer, ResultNotices } from './answer';
import { BalancePanel } from './balance/balance-panel';
import { Controls } from './controls';
import { EndingsPanel } from './balance/endings-chart';
import styles from './forecast.module.css';
import { UrlSync } from './toolbar/url-sync';
import { RunStatus } from './run-status';
import { Toolbar } from './toolbar/toolbar';
import { useOpen } from './use-scenario';
import { YearTable } from './balance/year-table';

const Analysis = lazy(() => import('./analysis/analysis'));
const MOST_SCENARIO_BYTES = 2 ** 20;
const FORECAST_WORK = forecastWork(isDragging);

function describe(source: Source, signal: AbortSignal): Promise<SourceSummary> {
  return forecastWorker.call((worker) => worker.describe(source), signal);
}

function Details(): ReactElement {
  const shown = usePaced(useRecoilValue(presentationState));
  return (
    <div className={styles.below}>
      <EndingsPanel shown={shown} />
      <YearTable years={shown?.years} />
    </div>
  );
}

function useWorkers(): void {
  useEffect(() => {
    // The worker and its kernel load while the list of portfolios does.
    forecastWorker.warm();
    return () => [forecastWorker, analysisWorker].forEach((worker) => worker.close());
  }, []);
}

function Forecast(): ReactElement {
  useWorkers();
  const [note, setNote] = useState<string>();
  const choice = useSource(describe);
  const actor = useRequest(FORECAST_WORK, null, useSetRecoilState(outcomeState));
  const [tab, currency, open] = [useRecoilValue(tabState), useRecoilValue(resultCurrencyState), useOpen()];
  const error = useRequestError(actor);
  const refusal = isInputError(error) ? error : undefined;
  const nothingToLoad = choice.listError || (choice.list?.portfolios.length === 0 && !choice.wanted);
  const stale = error !== undefined || choice.error !== undefined;

  async function openFile(file: File): Promise<void> {
    try {
      open(parseDraft(await readJsonFile(file, MOST_SCENARIO_BYTES)));
      setNote(undefined);
    } catch (problem) {
      setNote(`${file.name} was not opened. ${messageOf(problem)}`);
    }
  }
  const controls = (
    <>
      <SourcePicker choice={choice} />
      <Controls refusal={refusal} />
    </>
  );
  return (
    <Workspace
      title="Forecast"
      controls={controls}
      onFiles={(files) =>
        files.length === 1 && /\.json$/i.test(files[0].name) ? openFile(files[0]) : choice.chooseFiles(files)
      }
      dropHint="Drop your positions and price files, or a scenario file."
    >
      <div className={`${styles.screen} ${stale ? styles.stale : ''}`} data-wraps-controls>
        <Requests from={requestState} to={actor} />
        <UrlSync />
        {note && (
          <Notice tone="bad" action={<button onClick={() => setNote(undefined)}>Dismiss</button>}>
            {note}
          </Notice>
        )}
        <SourceProblem choice={choice} />
        {refusal && <Notice tone="bad">{refusal.message}</Notice>}
        {error && !refusal && (
          <Failure onRetry={() => actor.send({ type: 'retry' })}>
            The forecast failed: {error.message}
          </Failure>
        )}
        <Currency value={currency}>
          <Answer list={choice.list} stale={stale} loading={choice.loading} />
          <ResultNotices />
          <Toolbar onOpenFile={openFile} />
          {tab === 'balance' ? (
            <>
              <BalancePanel empty={stale || nothingToLoad ? 'No forecast yet.' : 'Preparing the forecast…'}>
                <RunStatus actor={actor} />
              </BalancePanel>
              <Details />
            </>
          ) : (
            <Suspense>
              <Analysis tab={tab} />
            </Suspense>
          )}
        </Currency>
      </div>
    </Workspace>
  );
}

const PAGE = <Forecast />;

export function ForecastPage(): ReactElement {
  return <Currency value={useRecoilValue(currencyState)}>{PAGE}</Currency>;
}

'use client';
import { useEffect, type ReactElement } from 'react';
import { isInputError } from '@/lib/errors';
import { FORECAST_WORK, forecastWorker } from '@/lib/forecast/machine';
import {
  outcomeState,
  presentationState,
  requestState,
  scenarioState,
  sourceState,
} from '@/lib/forecast/state';
import { sourceKey, type Source, type SourceSummary } from '@/lib/portfolios/source';
import { useRecoilState, useRecoilValue, useSetRecoilState } from '@/lib/state/recoil';
import { Failure, Notice } from '../_components/notice';
import { SourcePicker, SourceProblem } from '../_components/source-picker';
import { Workspace } from '../_components/workspace';
import { usePaced } from '../_hooks/use-paced';
import { Requests, useRequest, useRequestError } from '../_hooks/use-request';
import { useSource, type SourceChoice } from '../_hooks/use-source';
import { Answer, ResultNotices } from './answer';
import { Controls } from './controls';
import { EndingsPanel } from './endings-chart';
import { FanPanel } from './fan-chart';
import styles from './forecast.module.css';
import { RunStatus } from './run-status';
import { YearTable } from './year-table';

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

function Forecast({ choice }: { choice: SourceChoice }): ReactElement {
  const actor = useRequest(FORECAST_WORK, null, useSetRecoilState(outcomeState));
  const loaded = useRecoilValue(sourceState);
  const error = useRequestError(actor);
  const refusal = isInputError(error) ? error : undefined;
  const stale = error !== undefined || choice.error !== undefined;
  const controls = (
    <>
      <SourcePicker choice={choice} reading={loaded?.summary.reading} />
      <Controls refusal={refusal} />
    </>
  );
  return (
    <Workspace
      title="Forecast"
      controls={controls}
      onFile={choice.chooseFile}
      dropHint="Drop a file of dated prices or returns."
    >
      <div className={`${styles.screen} ${stale ? styles.stale : ''}`}>
        <Requests from={requestState} to={actor} />
        <SourceProblem choice={choice} />
        {refusal && <Notice tone="bad">{refusal.message}</Notice>}
        {error && !refusal && (
          <Failure onRetry={() => actor.send({ type: 'retry' })}>
            The forecast failed: {error.message}
          </Failure>
        )}
        <Answer list={choice.list} stale={stale} loading={choice.loading} />
        <ResultNotices />
        <FanPanel empty={stale || choice.listError ? 'No forecast yet.' : 'Preparing the forecast…'}>
          <RunStatus actor={actor} />
        </FanPanel>
        <Details />
      </div>
    </Workspace>
  );
}

export function ForecastPage(): ReactElement {
  const [loaded, setLoaded] = useRecoilState(sourceState);
  const setScenario = useSetRecoilState(scenarioState);
  const choice = useSource(describe, (summary, source) => {
    if (loaded && sourceKey(loaded.source) === sourceKey(source)) return;
    setLoaded({ source, summary });
    // These three follow from the history, so a new one starts them afresh.
    setScenario((scenario) => ({
      ...scenario,
      weights: undefined,
      meanReturn: undefined,
      volatility: undefined,
    }));
  });
  useEffect(() => {
    // The worker and its kernel load while the list of portfolios does.
    forecastWorker.warm();
    return () => forecastWorker.close();
  }, []);
  return <Forecast choice={choice} />;
}

'use client';
import { useSelector } from '@xstate/react';
import { useEffect, type ReactElement } from 'react';
import { formatCompact } from '@/lib/format/numbers';
import { backgroundWorker, heatmapWorker, TOWNS_WORK } from '@/lib/heatmap/client/bridge';
import { darkThemeState, sourceState, townsState, warningsState } from '@/lib/heatmap/client/state';
import { useRecoilValue, useSetRecoilState } from '@/lib/state/recoil';
import { Failure, Notice, Warnings } from '@/app/_components/status/notice';
import { Workspace } from '@/app/_components/layout/workspace';
import { useRequest, useRequestError } from '@/app/_hooks/use-request';
import { Answer, EngineNotice } from './answer';
import { Controls } from './controls';
import styles from './heatmap.module.css';
import { MapPanel } from './map/map-panel';
import { PipelineRequests, usePipeline } from './pipeline';
import { PointSourcePicker, PointSourceProblem } from './source-controls';
import { TopCells } from './top-cells';
import { usePointSource } from './use-point-source';

/** A canvas cannot follow CSS colours, so the theme is kept as state. */
function useThemeWatch(): void {
  const setDark = useSetRecoilState(darkThemeState);
  useEffect(() => {
    const root = document.documentElement;
    const system = matchMedia('(prefers-color-scheme: dark)');
    const update = (): void =>
      setDark(root.dataset.theme === 'dark' || (root.dataset.theme !== 'light' && system.matches));
    const observer = new MutationObserver(update);
    observer.observe(root, { attributeFilter: ['data-theme'] });
    system.addEventListener('change', update);
    update();
    return () => {
      observer.disconnect();
      system.removeEventListener('change', update);
    };
  }, [setDark]);
}

export function HeatmapPage(): ReactElement {
  useThemeWatch();
  useEffect(() => {
    // The worker and its kernel load while the overview does.
    heatmapWorker.warm();
    // The first format loads the locale's data, which would lengthen the first picture's task by half.
    setTimeout(formatCompact, 0, 0);
    return () => [heatmapWorker, backgroundWorker].forEach((worker) => worker.close());
  }, []);
  const choice = usePointSource();
  const loaded = useRecoilValue(sourceState);
  const pipeline = usePipeline();
  const { loads, draws } = pipeline;
  const outlines = useRequest(TOWNS_WORK, true, useSetRecoilState(townsState));
  const loadError = useSelector(loads, (snapshot) =>
    snapshot.matches('failed') ? snapshot.context.error : undefined,
  );
  const failures = [
    { what: 'The transactions could not be loaded.', error: loadError, actor: loads },
    { what: 'The map could not be drawn.', error: useRequestError(draws), actor: draws },
    { what: 'The outlines could not be loaded.', error: useRequestError(outlines), actor: outlines },
  ];
  const controls = (
    <>
      <PointSourcePicker choice={choice} />
      <Controls />
    </>
  );
  return (
    <Workspace
      title="Heatmap"
      controls={controls}
      onFile={choice.reading.open}
      dropHint="Drop a CSV file with latitude, longitude and amount columns."
    >
      <div className={styles.screen}>
        <PipelineRequests {...pipeline} />
        <PointSourceProblem choice={choice} />
        {failures.map(
          ({ what, error, actor }) =>
            error && (
              <Failure key={what} onRetry={() => actor.send({ type: 'retry' })}>
                {what} {error.message}
              </Failure>
            ),
        )}
        {loaded?.overview.absent && (
          <Notice tone="info">
            This warehouse has no transactions table, or none that Fanline may read. You can still map a file
            of your own.
          </Notice>
        )}
        <Answer loading={choice.loading} />
        <EngineNotice />
        <Warnings warnings={useRecoilValue(warningsState)} />
        <div className={styles.pair}>
          <MapPanel loads={loads} empty={choice.error ? 'No map yet.' : 'Finding the transactions…'} />
          <TopCells />
        </div>
      </div>
    </Workspace>
  );
}

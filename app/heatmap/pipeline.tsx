import { useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { LoadedPoints } from '@/lib/heatmap/worker/layers';
import { DRAW_WORK, LOAD_WORK, nextLoad, type Load } from '@/lib/heatmap/client/bridge';
import {
  arrivalsState,
  drawRequestState,
  filterState,
  drawnState,
  sensitivityState,
  sourceState,
  viewState,
  type Shown,
} from '@/lib/heatmap/client/state';
import type { DrawAnswer, DrawRequest } from '@/lib/heatmap/worker/worker';
import { useRecoilCallback, useRecoilValue, useSetRecoilState } from '@/lib/state/recoil';
import type { RequestActor } from '@/lib/state/request-machine';
import { useRequest } from '@/app/_hooks/use-request';

export type LoadActor = RequestActor<Load, LoadedPoints>;

export interface Pipeline {
  loads: LoadActor;
  draws: RequestActor<DrawRequest, DrawAnswer>;
  /** What a load brought, once it has finished. */
  results: WeakMap<Load, LoadedPoints>;
}

/** Only a frame's last picture is rendered. In a gesture, rendering each would leave the page ever further behind. */
function useShowInNextFrame(): (picture: Shown) => void {
  const setShown = useSetRecoilState(drawnState);
  const frame = useRef(0);
  useEffect(() => () => cancelAnimationFrame(frame.current), []);
  return (picture) => {
    cancelAnimationFrame(frame.current);
    // Without the flush, it would miss this frame on its way through Recoil.
    frame.current = requestAnimationFrame(() => flushSync(() => setShown(picture)));
  };
}

/** One machine loads data into the worker, and another keeps the picture following the view. */
export function usePipeline(): Pipeline {
  const loaded = useRecoilValue(sourceState);
  const show = useShowInNextFrame();
  const setArrivals = useSetRecoilState(arrivalsState);
  const [results] = useState(() => new WeakMap<Load, LoadedPoints>());
  const loads = useRequest(LOAD_WORK, null, (holding, load) => results.set(load, holding));
  const draws = useRequest(DRAW_WORK, null, ({ picture, fallbackReason }, { view, style }) => {
    // A worker that replaced a crashed one starts empty.
    const load = loads.getSnapshot();
    if (!picture && load.matches('done')) loads.send({ type: 'request', request: load.context.request! });
    if (picture && picture.loaded.selection.sourceId === loaded?.source.id)
      show({ ...picture, ...loaded, view, style, fallbackReason });
  });
  useEffect(() => {
    const subscription = loads.subscribe((snapshot) => {
      if (!snapshot.matches('running') || snapshot.context.progress > 0) setArrivals((count) => count + 1);
    });
    return () => subscription.unsubscribe();
  }, [loads, setArrivals]);
  return { loads, draws, results };
}

/** Asks for data when what was last asked for no longer serves. A component, so that it re-renders alone. */
export function PipelineRequests({ loads, draws, results }: Pipeline): null {
  const loaded = useRecoilValue(sourceState);
  const filter = useRecoilValue(filterState);
  const view = useRecoilValue(viewState);
  useEffect(() => {
    const last = loads.getSnapshot().context.request;
    const request = loaded && view && nextLoad({ ...loaded, filter, view }, last, last && results.get(last));
    if (request) loads.send({ type: 'request', request });
  }, [loads, results, loaded, filter, view]);
  const drawRequest = useRecoilValue(drawRequestState);
  // Read and not watched: the page recolours by itself when only the sensitivity changes.
  const sensitivity = useRecoilCallback(
    ({ snapshot }) =>
      () =>
        snapshot.getLoadable(sensitivityState).getValue(),
    [],
  );
  useEffect(() => {
    if (drawRequest)
      draws.send({
        type: 'request',
        request: { ...drawRequest, style: { ...drawRequest.style, sensitivity: sensitivity() } },
      });
  }, [draws, drawRequest, sensitivity]);
  return null;
}

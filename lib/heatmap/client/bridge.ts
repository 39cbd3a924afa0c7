import { proxy } from 'comlink';
import { untilAborted } from '../../abort';
import { browserThread, WorkerBridge, type Thread } from '../../compute/worker-bridge';
import type { Work } from '../../state/request-machine';
import type { Background, BackgroundRequest } from '../worker/background';
import type { Town } from './outlines';
import { requestDayCounts, requestOverview } from './requests';
import type { LoadedSource } from './state';
import { coverageOf, isSameSelection, type LoadedPoints } from '../worker/layers';
import {
  HEATMAP_LIMITS,
  type DayCounts,
  type Filter,
  type PointsOverview,
  type PointSource,
} from '../schema';
import { cellDegreesOf, regionFor, type View } from '../engine/viewport';
import type { DrawAnswer, DrawRequest, HeatmapWorker, LoadRequest } from '../worker/worker';

const startWorker = (): Thread => browserThread(new Worker(new URL('../worker/worker.ts', import.meta.url)));

export const heatmapWorker = new WorkerBridge<HeatmapWorker>(startWorker);
/** Draws the outlines, so that the heat never waits for them. */
export const backgroundWorker = new WorkerBridge<HeatmapWorker>(startWorker);

type Job<Request, Result> = Omit<Work<Request, Result>, 'onResult'>;

/** A gesture asks the warehouse only once it has paused for this long. */
const GESTURE_PAUSE_MS = 120;
/** The histogram's query waits, so as not to slow the map's. */
const MAP_HEAD_START_MS = 500;

function pause(milliseconds: number, signal: AbortSignal): Promise<unknown> {
  return untilAborted(new Promise((resolve) => setTimeout(resolve, milliseconds)), signal);
}

export const SOURCE_WORK: Job<PointSource, PointsOverview> = {
  onNewRequest: 'interrupt',
  run(source, signal, onProgress) {
    if (source.kind === 'warehouse') return requestOverview(signal);
    signal.addEventListener('abort', () => heatmapWorker.notify((worker) => worker.cancelOpen()));
    return heatmapWorker.call((worker) => worker.describe(source, proxy(onProgress)), signal);
  },
};

export const DAYS_WORK: Job<LoadedSource & { category: string | null }, DayCounts> = {
  onNewRequest: 'interrupt',
  async run({ source, overview, category }, signal) {
    if (category === null && overview.dayCounts) return overview.dayCounts;
    if (source.kind === 'file')
      return heatmapWorker.call((worker) => worker.dayCounts(source, category), signal);
    await pause(MAP_HEAD_START_MS, signal);
    return requestDayCounts(category, signal);
  },
};

export interface Load extends LoadRequest {
  /** When to ask the warehouse, by `performance.now`. During a gesture this keeps moving on. */
  startAt: number;
}

/** Interrupting it ends the worker's request, and the server then cancels the warehouse's query. */
export const LOAD_WORK: Job<Load, LoadedPoints> = {
  onNewRequest: 'interrupt',
  async run(request, signal, onProgress) {
    const wait = request.startAt - performance.now();
    if (wait > 0) await pause(wait, signal);
    signal.addEventListener('abort', () => heatmapWorker.notify((worker) => worker.cancel()));
    const report = proxy((share: number) => void (signal.aborted || onProgress(share)));
    return heatmapWorker.call((worker) => worker.load(request, report), signal);
  },
};

export const DRAW_WORK: Job<DrawRequest, DrawAnswer> = {
  onNewRequest: 'finish',
  run: (request) => heatmapWorker.call((worker) => worker.draw(request)),
  refine: {
    isNeeded: ({ picture }) => picture !== null,
    run: (request, signal) => heatmapWorker.call((worker) => worker.draw(request, true), signal),
  },
};

export const TOWNS_WORK: Job<true, Town[]> = {
  onNewRequest: 'interrupt',
  run: (_, signal) => backgroundWorker.call((worker) => worker.towns(), signal),
};

export const BACKGROUND_WORK: Job<BackgroundRequest, Background | null> = {
  onNewRequest: 'finish',
  run: (request) => backgroundWorker.call((worker) => worker.newestBackground(request)),
};

/** Whether a load, with its result if it has one, leaves nothing more to ask for. */
function suffices({ source, region }: Load, held: LoadedPoints | undefined, view: View): boolean {
  const grain = held?.grain ?? cellDegreesOf(region) / HEATMAP_LIMITS.subdivisions;
  return source.kind === 'file' || coverageOf({ region, grain }, view) === 'complete';
}

/** The load that a change calls for, or null if the last one still serves. */
export function nextLoad(
  { source, overview, filter, view }: LoadedSource & { filter: Filter; view: View },
  last?: Load,
  held?: LoadedPoints,
): Load | null {
  if (overview.absent) return null;
  const now = performance.now();
  const isSame =
    last &&
    isSameSelection({ sourceId: source.id, filter }, { sourceId: last.source.id, filter: last.filter });
  if (isSame && last.startAt <= now && suffices(last, held, view)) return null;
  // Dates are typed a digit at a time, so they wait as a drag does.
  const inGesture =
    source.kind === 'warehouse' && last?.source === source && last.filter.category === filter.category;
  const isUnfiltered = Object.values(filter).every((limit) => limit === null);
  const rejected = isSame ? (held?.rejected ?? last.rejected) : isUnfiltered ? overview.rejected : undefined;
  const startAt = inGesture ? now + GESTURE_PAUSE_MS : now;
  return { source, filter, region: regionFor(view), rejected, startAt };
}

import { transfer } from 'comlink';
import { exposeToBridge } from '../../compute/expose';
import { withKernel } from '../../compute/fetch-kernel';
import { newestOnly } from '../../compute/jobs';
import { cancellation, InputError } from '../../errors';
import { LastFileCache } from '../../ingest/worker/file-cache';
import { fetchIngestKernel } from '../../ingest/worker/kernel';
import { fetchOutlines, type Outlines, type Town } from '../client/outlines';
import { requestStream } from '../client/requests';
import { HeatmapEngine } from '../engine/engine';
import { cellBounds, wrapLongitude } from '../engine/grid';
import { KernelRaster } from '../engine/kernel';
import type { Raster } from '../engine/raster';
import type { View } from '../engine/viewport';
import type {
  Bounds,
  DayCounts,
  FileSource,
  Filter,
  Grid,
  PointSource,
  PointsOverview,
  Style,
  Totals,
} from '../schema';
import { renderBackground, type Background, type BackgroundRequest } from './background';
import { isSameSelection, Layers, type LoadedPoints, type Picture, type Selection } from './layers';

export interface LoadRequest {
  source: PointSource;
  filter: Filter;
  region: Grid;
  /** The filter's rejected rows, where they are known, so that the warehouse need not count them again. */
  rejected?: number;
}

export interface DrawRequest {
  selection: Selection;
  view: View;
  style: Style;
}

export interface DrawAnswer {
  picture: Picture | null;
  /** Why the TypeScript reference ran in place of the kernel. */
  fallbackReason?: string;
}

export type PlacedCell = Bounds & Totals;

/** Each report of progress brings a redraw. */
const PROGRESS_EVERY_MS = 60;

const layersOf = (raster: () => Raster): Layers =>
  new Layers([new HeatmapEngine(raster()), new HeatmapEngine(raster())]);

const started = withKernel(
  new URL('../../../dist/kernels/heatmap.wasm', import.meta.url),
  (module) => layersOf(() => new KernelRaster(module)),
  async () => {
    const { ReferenceRaster } = await import('../engine/reference');
    return layersOf(() => new ReferenceRaster());
  },
);
let loading = new AbortController();
let outlines: Outlines | undefined;

const loadedOutlines = async (): Promise<Outlines> => (outlines ??= await fetchOutlines());

async function background(request: BackgroundRequest): Promise<Background | null> {
  const drawn = renderBackground(await loadedOutlines(), request);
  return drawn && transfer(drawn, [drawn.under, drawn.over]);
}

const files = new LastFileCache(async (source, { options }: FileSource) => {
  const [{ openPoints }, { PointTable }, kernel] = await Promise.all([
    import('../read'),
    import('./point-table'),
    fetchIngestKernel().catch(() => undefined),
  ]);
  return PointTable.load(await openPoints(kernel, source, options));
});

async function load(
  { source, filter, region, rejected }: LoadRequest,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<LoadedPoints> {
  const selection = { sourceId: source.id, filter };
  if (source.kind === 'file') {
    const [{ engine: layers }, table] = await Promise.all([started, files.open(source)]);
    signal.throwIfAborted();
    return layers.loadTable(table, selection);
  }
  const [{ engine: layers }, stream] = await Promise.all([
    started,
    requestStream({ grid: region, filter, countsRejected: rejected === undefined }, signal),
  ]);
  // A timer, so that the last chunk before a stall is shown too.
  let received = 0;
  const reports = setInterval(() => received > 0 && onProgress(received), PROGRESS_EVERY_MS);
  try {
    return await layers.loadStream(stream, { selection, region, rejected }, signal, (share) => {
      if (received === 0) onProgress(share);
      received = share;
    });
  } finally {
    clearInterval(reports);
  }
}

const api = {
  describe: async (source: FileSource, onProgress?: (share: number) => void): Promise<PointsOverview> =>
    (await files.open(source, onProgress)).overview,

  cancelOpen: (): void => files.cancel(),

  dayCounts: async (source: FileSource, category: string | null): Promise<DayCounts> =>
    (await files.open(source)).dayCounts(category),

  async load(request: LoadRequest, onProgress: (share: number) => void): Promise<LoadedPoints> {
    loading.abort();
    const { signal } = (loading = new AbortController());
    try {
      return await load(request, signal, onProgress);
    } catch (error) {
      throw signal.aborted ? cancellation() : error;
    }
  },

  cancel: (): void => loading.abort(),

  draw: newestOnly(
    async ({ selection, view, style }: DrawRequest, withFigures?: boolean): Promise<DrawAnswer> => {
      const { engine: layers, fallbackReason } = await started;
      const picture = layers.draw(selection, view, style);
      if (!picture) return { picture, fallbackReason };
      if (withFigures) picture.figures = layers.lastDrawn()!.engine.drawnFigures();
      const arrays = [picture.pixels, picture.figures?.values];
      return transfer(
        { picture, fallbackReason },
        arrays.flatMap((array) => array?.buffer ?? []),
      );
    },
  ),

  towns: async (): Promise<Town[]> => (await loadedOutlines()).towns,

  newestBackground: newestOnly(background),

  background,

  async cellAt(longitude: number, latitude: number): Promise<PlacedCell | null> {
    const drawn = (await started).engine.lastDrawn();
    const cell = drawn?.engine.cellAt(wrapLongitude(longitude), latitude);
    return cell ? { ...cellBounds(drawn!.grid, cell.x, cell.y), sum: cell.sum, count: cell.count } : null;
  },

  /** The occupied cells in view, as CSV. */
  async exportCells(request: DrawRequest, overview: PointsOverview): Promise<Blob> {
    const [{ engine: layers }, { cellsCsv }] = await Promise.all([started, import('../export')]);
    const picture = layers.draw(request.selection, request.view, request.style);
    if (picture?.coverage !== 'complete' || !isSameSelection(picture.loaded.selection, request.selection)) {
      throw new InputError('The view is not complete, so nothing was exported.');
    }
    return cellsCsv(
      layers.lastDrawn()!.engine.occupied(picture.visible),
      picture.grid,
      request.selection.filter,
      overview,
    );
  },
};

export type HeatmapWorker = typeof api;

exposeToBridge(api);

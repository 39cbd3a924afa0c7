import { transfer } from 'comlink';
import { exposeToBridge } from '../compute/expose';
import { fetchKernel } from '../compute/fetch-kernel';
import { newestOnly } from '../compute/turns';
import { cancellation, InputError, messageOf } from '../errors';
import { requestStream } from './client';
import { HeatmapEngine } from './engine';
import { cellBounds, wrapLongitude } from './grid';
import { KernelRaster } from './kernel-raster';
import { isSameSelection, Layers, type Holding, type Picture, type Selection } from './layers';
import type { PointTable } from './point-table';
import type { Raster } from './raster';
import {
  HEATMAP_LIMITS,
  type Bounds,
  type DayCounts,
  type FileSource,
  type Filter,
  type Grid,
  type Overview,
  type PointSource,
  type Style,
  type Totals,
} from './schema';
import type { View } from './viewport';

export interface LoadRequest {
  source: PointSource;
  filter: Filter;
  region: Grid;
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

async function start(): Promise<{ layers: Layers; fallbackReason?: string }> {
  const layersOf = (raster: () => Raster): Layers =>
    new Layers([new HeatmapEngine(raster()), new HeatmapEngine(raster())]);
  try {
    const module = await fetchKernel(new URL('../../dist/kernels/heatmap.wasm', import.meta.url));
    return { layers: layersOf(() => new KernelRaster(module)) };
  } catch (error) {
    const { ReferenceRaster } = await import('./reference');
    return { layers: layersOf(() => new ReferenceRaster()), fallbackReason: messageOf(error) };
  }
}

const started = start();
/** The last file that could be read. */
let kept: { id: number; table: PointTable } | undefined;
let loading = new AbortController();

async function tableOf({ id, file, options }: FileSource): Promise<PointTable> {
  if (kept?.id === id) return kept.table;
  const [{ bytesOf }, { readPoints }, { PointTable }] = await Promise.all([
    import('../files/browser-file'),
    import('./read-points'),
    import('./point-table'),
  ]);
  const bytes = await bytesOf(file, HEATMAP_LIMITS.fileBytes);
  kept = { id, table: new PointTable(readPoints(bytes, options)) };
  return kept.table;
}

async function load(
  { source, filter, region }: LoadRequest,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Holding> {
  const selection = { sourceId: source.id, filter };
  if (source.kind === 'file') {
    const [{ layers }, table] = await Promise.all([started, tableOf(source)]);
    signal.throwIfAborted();
    return layers.loadTable(table, selection);
  }
  const [{ layers }, stream] = await Promise.all([started, requestStream({ grid: region, filter }, signal)]);
  // A timer, so that the last chunk before a stall is shown too.
  let received = 0;
  const reports = setInterval(() => received > 0 && onProgress(received), PROGRESS_EVERY_MS);
  try {
    return await layers.loadStream(stream, { selection, region }, signal, (share) => {
      if (received === 0) onProgress(share);
      received = share;
    });
  } finally {
    clearInterval(reports);
  }
}

const api = {
  describe: async (source: FileSource): Promise<Overview> => (await tableOf(source)).overview,

  dayCounts: async (source: FileSource, category: string | null): Promise<DayCounts> =>
    (await tableOf(source)).dayCounts(category),

  async load(request: LoadRequest, onProgress: (share: number) => void): Promise<Holding> {
    loading.abort();
    const { signal } = (loading = new AbortController());
    try {
      return await load(request, signal, onProgress);
    } catch (error) {
      throw signal.aborted ? cancellation() : error;
    }
  },

  cancel: (): void => loading.abort(),

  draw: newestOnly(async ({ selection, view, style }: DrawRequest): Promise<DrawAnswer> => {
    const { layers, fallbackReason } = await started;
    const picture = layers.draw(selection, view, style);
    return transfer({ picture, fallbackReason }, picture ? [picture.pixels.buffer] : []);
  }),

  async cellAt(longitude: number, latitude: number): Promise<PlacedCell | null> {
    const drawn = (await started).layers.lastDrawn();
    const cell = drawn?.engine.cellAt(wrapLongitude(longitude), latitude);
    return cell ? { ...cellBounds(drawn!.grid, cell.x, cell.y), sum: cell.sum, count: cell.count } : null;
  },

  /** The occupied cells in view, as CSV. */
  async exportCells(request: DrawRequest, overview: Overview): Promise<Blob> {
    const [{ layers }, { cellsCsv }] = await Promise.all([started, import('./export')]);
    const picture = layers.draw(request.selection, request.view, request.style);
    if (picture?.coverage !== 'complete' || !isSameSelection(picture.holding.selection, request.selection)) {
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

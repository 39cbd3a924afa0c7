import type { CellFigures } from '../engine/colouring';
import type { HeatmapEngine, Drawing } from '../engine/engine';
import { readChunks, type RowsChunk, totalsOf } from '../engine/codec';
import { cellBounds, centreOf, covers, subdivide } from '../engine/grid';
import type { PointTable } from './point-table';
import { HEATMAP_LIMITS, type Filter, type Grid, type Points, type Style } from '../schema';
import { cellDegreesFor, cellDegreesOf, screenGrid, type ScreenGrid, type View } from '../engine/viewport';

/** Which transactions: a source, and a filter on it. */
export interface Selection {
  sourceId: number;
  filter: Filter;
}

/** What has been loaded into an engine. */
export interface LoadedPoints {
  selection: Selection;
  /** Null for the whole world. */
  region: Grid | null;
  /** The side of the warehouse's cells in degrees, or 0 for single transactions. */
  grain: number;
  /** Null until the stream has ended. */
  rejected: number | null;
}

/**
 * How well a picture answers its view. `partial` lacks transactions; `coarse` has them all, in larger cells than the
 * view calls for.
 */
export type Coverage = 'complete' | 'partial' | 'coarse';

export interface Picture extends Drawing, ScreenGrid {
  loaded: LoadedPoints;
  coverage: Coverage;
  /** For the page to recolour by. They are several times the size of the pixels, so they follow in a pause. */
  figures?: CellFigures;
}

interface Layer {
  loaded: LoadedPoints;
  engine: HeatmapEngine;
  firstRowsAt?: number;
}

/** A quick stream replaces the old picture in one step. A slower one takes over after this long, and fills in. */
const PATIENCE_MS = 150;

export function isSameSelection({ sourceId, filter }: Selection, other: Selection): boolean {
  const { category, from, to } = other.filter;
  return (
    sourceId === other.sourceId && filter.category === category && filter.from === from && filter.to === to
  );
}

export function coverageOf({ region, grain }: Pick<LoadedPoints, 'region' | 'grain'>, view: View): Coverage {
  if (region && !covers(region, screenGrid(view).grid)) return 'partial';
  return grain > cellDegreesFor(view) ? 'coarse' : 'complete';
}

/** A warehouse's cell becomes a counted point at its centre. */
export function pointsOf(chunk: RowsChunk, cells: Grid): Points {
  if (chunk.kind === 'points') return chunk.body;
  const { indexes, sums, counts } = chunk.body;
  const [longitudes, latitudes] = [new Float64Array(indexes.length), new Float64Array(indexes.length)];
  indexes.forEach((index, at) => {
    [longitudes[at], latitudes[at]] = centreOf(
      cellBounds(cells, index % cells.width, Math.floor(index / cells.width)),
    );
  });
  return { longitudes, latitudes, amounts: sums, counts };
}

/** The last complete data and the data now arriving, each in an engine of its own. The two engines take turns. */
export class Layers {
  private whole?: Layer;
  private arriving?: Layer;
  private drawn?: { layer: Layer; screen: ScreenGrid };

  constructor(private readonly engines: [HeatmapEngine, HeatmapEngine]) {}

  loadTable(table: PointTable, selection: Selection): LoadedPoints {
    const { points, rejected } = table.select(selection.filter);
    const loaded = { selection, region: null, grain: 0, rejected };
    const layer = this.begin(loaded);
    layer.engine.reset(points.amounts.length, { amountScale: table.amountScale });
    layer.engine.add(points);
    this.finish();
    return loaded;
  }

  /** Only one load may run: abort the one before. If it fails, what arrived stays, as partial. */
  async loadStream(
    stream: ReadableStream<Uint8Array>,
    { selection, region, rejected }: { selection: Selection; region: Grid; rejected?: number },
    signal: AbortSignal,
    onProgress: (share: number) => void,
  ): Promise<LoadedPoints> {
    let loaded!: LoadedPoints;
    let cells = region;
    let [expected, received] = [0, 0];
    for await (const chunk of readChunks(stream)) {
      signal.throwIfAborted();
      if (chunk.kind === 'start') {
        const { transactions, subdivisions } = chunk.body;
        expected = transactions;
        cells = subdivide(region, subdivisions ?? 1);
        loaded = { selection, region, grain: subdivisions ? cellDegreesOf(cells) : 0, rejected: null };
        this.begin(loaded).engine.reset(HEATMAP_LIMITS.streamRows, { counted: subdivisions !== null });
      } else if (chunk.kind === 'end') {
        loaded.rejected = chunk.body.rejected ?? rejected ?? null;
      } else {
        this.arriving!.engine.add(pointsOf(chunk, cells));
        this.arriving!.firstRowsAt ??= performance.now();
        received += totalsOf(chunk).transactions;
        onProgress(Math.min(1, received / expected));
      }
    }
    signal.throwIfAborted();
    this.finish();
    return loaded;
  }

  /** The best picture that can be made now, which may be of an earlier selection. */
  draw(selection: Selection, view: View, style: Style): Picture | null {
    const layer = this.choose(selection, view);
    if (!layer) return null;
    const { engine, loaded } = layer;
    const screen = screenGrid(view, Math.max(loaded.grain, cellDegreesFor(view)));
    const reach = coverageOf(loaded, view);
    // A larger cell at the edge of the screen may reach past the region that was loaded.
    const overhangs = reach === 'coarse' && !covers(loaded.region!, screen.grid);
    this.drawn = { layer, screen };
    const coverage = layer === this.whole && !overhangs ? reach : 'partial';
    return { ...engine.draw(screen, style), ...screen, loaded, coverage };
  }

  /** The engine and grid behind the last picture, unless a load has since taken that engine. */
  lastDrawn(): ({ engine: HeatmapEngine } & ScreenGrid) | null {
    return this.drawn ? { engine: this.drawn.layer.engine, ...this.drawn.screen } : null;
  }

  private choose(selection: Selection, view: View): Layer | undefined {
    const { whole, arriving } = this;
    if (arriving?.firstRowsAt === undefined) return whole;
    if (!whole) return arriving;
    const serves =
      isSameSelection(whole.loaded.selection, selection) && coverageOf(whole.loaded, view) !== 'partial';
    return serves || performance.now() - arriving.firstRowsAt < PATIENCE_MS ? whole : arriving;
  }

  private begin(loaded: LoadedPoints): Layer {
    const engine = this.engines.find((each) => each !== this.whole?.engine)!;
    if (this.drawn?.layer.engine === engine) this.drawn = undefined;
    return (this.arriving = { loaded, engine });
  }

  private finish(): void {
    this.whole = this.arriving;
    this.arriving = undefined;
  }
}

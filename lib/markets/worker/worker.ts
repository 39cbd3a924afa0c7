import { succeedsWithin } from '../../abort';
import { exposeToBridge } from '../../compute/expose';
import { fetchKernel } from '../../compute/fetch-kernel';
import { messageOf } from '../../errors';
import type { ExportCell } from '../../export/csv';
import type { FeedRoute } from '../../feed/schema';
import type { Viewer } from '../../feed/viewer';
import { fetchJson } from '../../fetch-json';
import type { ChosenFile } from '../../ingest/chosen-file';
import type { RecordPreview } from '../../ingest/schema';
import { LastFileCache } from '../../ingest/worker/file-cache';
import { fetchIngestKernel } from '../../ingest/worker/kernel';
import { MarketEngine } from '../engine/engine';
import { WINDOWS, type Alert, type Firing, type Listing, type Listings, type TradeOptions } from '../schema';
import { AlertReports } from './alert-reports';
import { followFeed, requestSnapshot, streamOf, type HeadStart } from './follow';
import { listingsFor, marketViewOf, type MarketView } from './market-view';
import { Playback } from './playback';
import { Screen, type ScreenRequest } from './screen';

export interface MarketRequest extends ScreenRequest {
  mode: FeedRoute['mode'];
  /** Shown in place of the feed, which is followed all the while. */
  file: ChosenFile | null;
  speed: number;
  /** For a replay. The feed's alerts go through `watchAlerts`. */
  alerts: Alert[];
}

export interface AlertReport {
  firings: Firing[];
  simulated: boolean;
  /** Why no ticks come. */
  problem?: string;
}

interface Live {
  engine: MarketEngine;
  screen: Screen;
  viewer: Viewer<unknown>;
  reports: AlertReports;
}

type Opening = Omit<HeadStart, 'stream'>;

/** How long a view waits for a symbol's day, so that the page is drawn once and not twice. */
const DAY_WAIT_MS = 60;
const kernel = fetchKernel(new URL('../../../dist/kernels/markets.wasm', import.meta.url));
let listings: Listings | undefined;
let listingsError: string | undefined;

function loadListings(): void {
  fetchJson<Listings>('/api/markets/listings').then(
    (loaded) => ([listings, listingsError] = [loaded, undefined]),
    (error) => (listingsError = messageOf(error)),
  );
}

/** Without a mode it asks the server. */
async function follow(mode?: FeedRoute['mode'], opening?: Opening): Promise<Live> {
  const route = mode === 'relay' ? { mode } : await fetchJson<FeedRoute>('/api/markets/feed');
  const source = route.mode === 'direct' ? route : new URL('/api/markets/stream', location.origin);
  const headStart =
    opening && source instanceof URL ? { ...opening, stream: requestSnapshot(source) } : undefined;
  const module = await kernel;
  const engine = new MarketEngine(module);
  const viewer = await followFeed(engine, module, source, { headStart });
  return { engine, screen: new Screen(engine), viewer, reports: new AlertReports(engine) };
}

const files = new LastFileCache(async (source, { file, options }: ChosenFile<TradeOptions>) => {
  const [{ readTicks, symbolInFileName }, reader] = await Promise.all([
    import('../read'),
    fetchIngestKernel(),
  ]);
  return Playback.load(await kernel, (take) =>
    readTicks(
      reader,
      source,
      { ...options, withSides: true, fallbackSymbol: symbolInFileName(file.name) },
      take,
    ),
  );
});

let following: Promise<Live> | undefined;
let arrival: Promise<void> | undefined;

function liveOf(mode?: FeedRoute['mode'], opening?: Opening): Promise<Live> {
  return (following ??= follow(mode, opening)).catch((error: unknown) => {
    following = undefined;
    throw error;
  });
}

async function sourcesOf(
  request: MarketRequest,
): Promise<Live & { playback: Playback | null; listed: Listing[] }> {
  const live = await liveOf(request.mode);
  const playback = request.file && (await files.open(request.file));
  // Today's closes have no place beside a file's ticks.
  const listed = listingsFor(playback ? undefined : listings, streamOf(live.viewer, live.engine).simulated);
  return { ...live, playback, listed };
}

const api = {
  connect: async (mode?: FeedRoute['mode'], opening?: Opening): Promise<void> =>
    void (await liveOf(mode, opening)),

  /** Whether a snapshot or a symbol's day has come since the last view, or does so within `waitMs`. */
  hasNews: async (waitMs: number): Promise<boolean> =>
    arrival !== undefined && succeedsWithin(waitMs, arrival),

  async view(request: MarketRequest): Promise<MarketView> {
    const { engine: live, screen, viewer, playback, listed } = await sourcesOf(request);
    if (!playback)
      await live.history.prepare(request.paused ? Object.values(WINDOWS) : [WINDOWS[request.window]]);
    live.release(performance.now(), Date.now());
    playback?.engine.watch(request.alerts.map((alert) => ({ ...alert, setAt: 0 })));
    playback?.step(request.paused ? 0 : request.speed, performance.now());
    const engine = playback?.engine ?? live;
    let shown = (playback?.screen ?? screen).view(request, listed);
    if (shown.series?.state === 'loading' && (await live.history.isAnsweredWithin(DAY_WAIT_MS)))
      shown = screen.view(request, listed);
    arrival = live.history.nextArrival();
    return {
      ...marketViewOf(shown, streamOf(viewer, live), live, engine),
      playback: playback
        ? { ...playback.status, name: request.file!.file.name, firings: [...engine.firings.values()] }
        : undefined,
      listingsPending: !listings && !listingsError,
      listingsError,
      listingsAbsent: listings?.absent,
    };
  },

  /** Answers when an alert fires that is not among those `known`, or else after a moment. */
  async watchAlerts(alerts: Alert[], known: string[]): Promise<AlertReport> {
    const { engine, viewer, reports } = await liveOf();
    const firings = await reports.next(alerts, known);
    const { state, reason, simulated } = streamOf(viewer, engine);
    const isDown = state === 'refused' || state === 'reconnecting';
    return { firings, simulated, problem: isDown ? (reason ?? 'The feed is down.') : undefined };
  },

  async export(request: MarketRequest, note: string): Promise<ExportCell[][]> {
    const { screen, playback, listed } = await sourcesOf(request);
    return (playback?.screen ?? screen).export(request, listed, note);
  },

  async open(file: ChosenFile<TradeOptions>, onProgress?: (share: number) => void): Promise<RecordPreview> {
    return (await files.open(file, onProgress)).file.preview;
  },

  cancelOpen: (): void => files.cancel(),

  /** The worker outlasts the page, and its file need not. */
  closeFile: (): void => files.clear(),

  async retry(): Promise<void> {
    if (listingsError) loadListings();
    (await following)?.viewer.retry();
  },
};

export type MarketsWorker = typeof api;
loadListings();
exposeToBridge(api);

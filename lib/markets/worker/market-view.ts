import type { StreamStatus } from '../../feed/viewer';
import type { MarketEngine, Tally } from '../engine/engine';
import type { Firing, Listing, Listings } from '../schema';
import type { PlaybackStatus } from './playback';
import type { ScreenView } from './screen';

export interface MarketView extends ScreenView {
  at: number;
  stream: StreamStatus;
  /** From the newest tick's timestamp to its arrival, in milliseconds. */
  lag: number | null;
  /** The feed's time when its clock last went back. */
  restartedAt: number | null;
  tally: Tally & { waiting: number; evicted: number; unwatched: number };
  playback?: PlaybackStatus & { name: string; firings: Firing[] };
  listingsPending?: boolean;
  listingsError?: string;
  listingsAbsent?: boolean;
}

const NO_LISTINGS: Listing[] = [];

/** Made-up listings have no place beside real ticks. */
export const listingsFor = (loaded: Listings | undefined, areTicksSimulated: boolean): Listing[] =>
  loaded && (!loaded.simulated || areTicksSimulated) ? loaded.listings : NO_LISTINGS;

/** @param engine The one on show, if that is a replay's and not the feed's. */
export function marketViewOf(
  shown: ScreenView,
  stream: StreamStatus,
  live: MarketEngine,
  engine = live,
): MarketView {
  return {
    ...shown,
    at: Date.now(),
    stream,
    lag: live.lag,
    restartedAt: engine.restartedAt,
    tally: {
      ...engine.tally,
      waiting: engine.waiting,
      evicted: engine.slots.evicted,
      unwatched: live.unwatched,
    },
  };
}

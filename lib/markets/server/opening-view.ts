import { FIRST_SIGHT, type Listings } from '../schema';
import { listingsFor, marketViewOf, type MarketView } from '../worker/market-view';
import { Screen } from '../worker/screen';
import type { DayKeeper } from './keeper';

/** More than a tall screen shows. */
const ROWS = 48;

/**
 * What a page would first show once its own engine had the day, so that it need not wait for that.
 * Null before any tick, and without the listings, on which the changes depend. The page then says why.
 */
export async function openingView(
  keeper: DayKeeper,
  listings: Promise<Listings>,
  chosen: string | null,
): Promise<MarketView | null> {
  const { engine } = keeper;
  const loaded = await listings.catch(() => undefined);
  if (!loaded || engine.windows.newest === 0) return null;
  const { simulated, gaps } = engine.day.status;
  const [screen, listed] = [new Screen(engine), listingsFor(loaded, simulated)];
  const request = { ...FIRST_SIGHT, chosen, paused: false, watched: [], holdOrder: false };
  const symbol = screen.view({ ...request, beside: undefined, rows: [0, 0] }, listed).chosen?.symbol;
  // The engine alone lacks the minutes that are on disk.
  const record = symbol && (await keeper.symbol(symbol));
  if (record) engine.history.hold(symbol, record);
  const stream = {
    state: 'connecting' as const,
    simulated,
    gaps,
    rate: null,
    openedAt: null,
    firstAt: null,
    lastAt: null,
    ...engine.arrivals,
  };
  const shown = screen.view({ ...request, rows: [0, ROWS] }, listed);
  return { ...marketViewOf(shown, stream, engine), listingsAbsent: loaded.absent };
}

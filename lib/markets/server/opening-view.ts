// What a page would first show once its own engine had the day, so that it need not wait for that.
// It is made in two steps, since behind RELAY_URL one server has the day and another the warehouse.
import { FIRST_SIGHT, WINDOWS, type Listings } from '../schema';
import { listingsFor, marketViewOf, type MarketView } from '../worker/market-view';
import { Screen } from '../worker/screen';
import { MarketTable, quoteOf, type Snapshot } from '../worker/table';
import type { DayKeeper } from './keeper';

/** More than a tall screen shows. */
const ROWS = 48;

export interface UnlistedOpening {
  view: MarketView;
  /** The symbols, by slot. */
  traded: readonly string[];
  snapshot: Snapshot;
}

/** Null before any tick. */
export async function unlistedOpening(
  keeper: DayKeeper,
  chosen: string | null,
): Promise<UnlistedOpening | null> {
  const { engine } = keeper;
  if (engine.windows.newest === 0) return null;
  const [screen, listed] = [new Screen(engine), listingsFor(undefined, false)];
  const request = { ...FIRST_SIGHT, chosen, paused: false, watched: [], holdOrder: false };
  const symbol = screen.view({ ...request, beside: undefined, rows: [0, 0] }, listed).chosen?.symbol;
  // The engine alone lacks the minutes that are on disk.
  const record = symbol && (await keeper.symbol(symbol));
  if (record) engine.history.hold(symbol, record);
  const { simulated, gaps } = engine.day.status;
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
  const traded = [...engine.slots.names];
  return {
    view: marketViewOf(screen.view({ ...request, rows: [0, ROWS] }, listed), stream, engine),
    traded,
    snapshot: {
      prices: engine.windows.prices(traded.length),
      figures: engine.figures(WINDOWS[FIRST_SIGHT.window]),
      dayFigures: engine.day.figures(),
    },
  };
}

/** Null if the listings give `chosen` to a symbol that has not traded, since the chart is then another's. */
export function withListings(
  { view, traded, snapshot }: UnlistedOpening,
  listings: Listings,
  chosen: string | null,
): MarketView | null {
  const table = new MarketTable();
  table.join(listingsFor(listings, view.stream.simulated), traded);
  const charted = view.chosen && table.find(view.chosen.symbol);
  const asked = chosen === null ? undefined : table.findAnySpelling(chosen);
  if (!charted || (asked && asked !== charted)) return null;
  // In order of symbol, listings only push traded rows down, so each of those has its sparkline.
  const sparks = new Map(view.rows.map(({ symbol, spark }) => [symbol, spark]));
  const entries = table.arrange(FIRST_SIGHT.query, [], snapshot);
  return {
    ...view,
    rows: entries
      .slice(0, ROWS)
      .map((entry) => ({ ...quoteOf(entry, snapshot), spark: sparks.get(entry.symbol) })),
    matching: entries.length,
    symbols: table.size,
    sectors: table.sectors,
    chosen: quoteOf(charted, snapshot),
    listingsAbsent: listings.absent,
  };
}

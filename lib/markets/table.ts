import type { Prices } from './board';
import { decimalsOf } from './format';
import type { Figures, Listing, Quote, SortKey, TableQuery } from './schema';

/** The market at one moment, by place in the roster. */
export interface Snapshot {
  prices: Prices;
  figures: Figures;
}

export interface Entry extends Listing {
  /** -1 until it trades. */
  place: number;
  decimals: number;
  searchText: string;
}

const valueAt = (column: Float64Array, place: number): number => column[place] ?? NaN;

function changeOf({ place, previousClose }: Entry, { last, first }: Prices): number {
  const from = previousClose ?? valueAt(first, place);
  return from === 0 ? NaN : (valueAt(last, place) - from) / Math.abs(from);
}

function sortValue(entry: Entry, key: SortKey, { prices, figures }: Snapshot): string | number | null {
  if (key === 'symbol' || key === 'name' || key === 'sector') return entry[key]?.toLowerCase() ?? null;
  const value =
    key === 'change'
      ? changeOf(entry, prices)
      : valueAt(key === 'last' ? prices.last : figures[key], entry.place);
  return Number.isNaN(value) ? null : value;
}

export function quoteOf(entry: Entry, { prices, figures }: Snapshot): Quote {
  const { symbol, name, sector, previousClose, place } = entry;
  const last = valueAt(prices.last, place);
  entry.decimals = Math.max(entry.decimals, decimalsOf(last));
  return {
    symbol,
    name,
    sector,
    previousClose,
    last,
    lastSecond: valueAt(prices.lastSecond, place),
    change: changeOf(entry, prices),
    vwap: valueAt(figures.vwap, place),
    volume: valueAt(figures.volume, place),
    deviation: valueAt(figures.deviation, place),
    count: valueAt(figures.count, place),
    decimals: entry.decimals,
  };
}

/** Listings joined with the symbols that have traded: filtered and sorted here, so the page gets only what it shows. */
export class MarketTable {
  sectors: string[] = [];
  /** In order of symbol. */
  private entries = new Map<string, Entry>();
  private shown: { query: string; entries: Entry[] } = { query: '', entries: [] };

  get size(): number {
    return this.entries.size;
  }

  find(symbol: string): Entry | undefined {
    return this.entries.get(symbol);
  }

  /** @param traded The roster's names. */
  join(listings: Listing[], traded: readonly string[]): void {
    const listed = new Map(listings.map((listing) => [listing.symbol, listing]));
    const places = new Map(traded.map((symbol, place) => [symbol, place]));
    const symbols = [...new Set([...listed.keys(), ...traded])].sort();
    const entryOf = (symbol: string): Entry => {
      const { name = null, sector = null, previousClose = null } = listed.get(symbol) ?? {};
      const decimals = this.entries.get(symbol)?.decimals ?? 0;
      const searchText = `${symbol}\n${name ?? ''}`.toLowerCase();
      return { symbol, name, sector, previousClose, place: places.get(symbol) ?? -1, decimals, searchText };
    };
    this.entries = new Map(symbols.map((symbol) => [symbol, entryOf(symbol)]));
    this.sectors = [...new Set(listings.flatMap(({ sector }) => sector || []))].sort();
  }

  /** With `hold`, rows that are shown already keep their order, so that they do not move from under the pointer. */
  arrange(query: TableQuery, watched: string[], snapshot: Snapshot, hold = false): Entry[] {
    const search = query.search.trim().toLowerCase();
    const starred = new Set(watched);
    const matches = (entry: Entry): boolean => {
      const last = valueAt(snapshot.prices.last, entry.place);
      return (
        entry.searchText.includes(search) &&
        (query.sector === '' || entry.sector === query.sector) &&
        (query.minPrice === null || last >= query.minPrice) &&
        (query.maxPrice === null || last <= query.maxPrice) &&
        (!query.watchedOnly || starred.has(entry.symbol))
      );
    };
    const asked = JSON.stringify(query);
    const held = new Map(
      hold && asked === this.shown.query ? this.shown.entries.map(({ symbol }, at) => [symbol, at]) : [],
    );
    const way = query.descending && held.size === 0 ? -1 : 1;
    const keyed = [...this.entries.values()].filter(matches).map((entry) => ({
      entry,
      value: held.size > 0 ? (held.get(entry.symbol) ?? null) : sortValue(entry, query.sort, snapshot),
    }));
    // Rows without the figure go last, whichever the direction.
    keyed.sort(({ value: a }, { value: b }) =>
      a === b ? 0 : a === null ? 1 : b === null ? -1 : a < b ? -way : way,
    );
    this.shown = { query: asked, entries: keyed.map(({ entry }) => entry) };
    return this.shown.entries;
  }
}

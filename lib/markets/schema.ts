import type { RecordOptions } from '../ingest/schema';

export const MARKET_LIMITS = {
  /** A file with more is shown whole on the page, and cannot be served as a feed. */
  replayTicks: 5_000_000,
  /** A window with more takes a second pass over the file, which a pipe does not allow. */
  windowTicks: 2_000_000,
  symbolBytes: 48,
  /** On the board at once, and rows of the listings table. */
  symbols: 10_000,
  /** In one file or one message. */
  scannedSymbols: 65_535,
  /** The latest ticks, kept one by one to cut a window's oldest second. */
  tapeTicks: 2 ** 22,
  alerts: 200,
  /** On the price chart. */
  candles: 3000,
  /** Rows of time and sales. */
  prints: 50,
};

/** In seconds. */
export const WINDOWS = { '1s': 1, '10s': 10, '1m': 60, '5m': 300, session: Infinity } as const;
export type WindowName = keyof typeof WINDOWS;

/** In seconds. */
export type CandleLength = 1 | 60 | 300;

/** What the page can show beside the price chart. */
export const SIDE_VIEWS = { all: 'All', large: 'Large', heatmap: 'Heatmap' };
export type SideView = keyof typeof SIDE_VIEWS;

/** A print is large at so many times the median size of the symbol's recent trades, once there are enough. */
export const LARGE_PRINT = { timesMedian: 10, leastTrades: 20, mostTrades: 1000 };

/** Of the whole session, whatever the window. `value` is the sum of price × volume. */
export const DAY_COLUMNS = ['open', 'high', 'low', 'value'] as const;
export type DayColumn = (typeof DAY_COLUMNS)[number];

export const TRADE_ROLES = {
  symbol: 'Symbol',
  suffix: 'Symbol suffix',
  price: 'Price',
  volume: 'Volume of the trade',
  'signed-volume': 'Volume, sells negative',
  'running-volume': 'Volume so far',
  timestamp: 'Time',
  date: 'Date',
  event: 'Kind of event',
  condition: 'Sale condition',
  side: 'Side, the taker’s',
  'maker-side': 'Side, the maker’s',
};
export type TradeRole = keyof typeof TRADE_ROLES;

export interface TradeOptions extends RecordOptions<TradeRole> {
  /** For ticks that name none. */
  symbol?: string;
  /** The same, for a file that has no column of symbols at all. */
  fallbackSymbol?: string;
  /** What each column holds, in order, in place of any header. */
  columns?: string[];
  /** Reads each trade's side too, which only a replay shows. */
  withSides?: boolean;
}

export interface TickColumns {
  symbols: Uint16Array;
  prices: Float64Array;
  volumes: Float64Array;
  /** Epoch seconds, and nanoseconds within them. */
  seconds: Uint32Array;
  nanos: Uint32Array;
  /** 1 for a purchase, -1 for a sale, and 0 where the feed does not say. */
  sides?: Int8Array;
}

/** One message's ticks. It names only the symbols that are new, numbered from `firstName`; 0 starts afresh. */
export interface TickBatch extends TickColumns {
  firstName: number;
  names: string[];
  rejected: number;
  /** Messages that were not JSON, whose ticks cannot be counted. */
  unreadable: number;
}

/** A value for each symbol; NaN where there is none. */
export interface WindowFigures {
  vwap: Float64Array;
  volume: Float64Array;
  deviation: Float64Array;
  count: Float64Array;
}

export interface SymbolFigures {
  vwap: number | null;
  totalVolume: number | null;
  stdDev: number | null;
  count: number;
}

/**
 * Each symbol's figures over a file of trades.
 *
 * @example
 * const { symbols, rejected }: TicksResult = await summariseTicks(bytes);
 */
export interface TicksResult {
  symbols: Record<string, SymbolFigures>;
  accepted: number;
  rejected: number;
  /** Rows that are orders, quotes or other events, and not trades. */
  skipped: number;
  /** The column that each role was read from. */
  columns: Record<string, string>;
  /** The newest accepted timestamp. */
  end: string | null;
  warnings: string[];
}

export interface Listing {
  symbol: string;
  name: string | null;
  sector: string | null;
  previousClose: number | null;
}

export interface Listings {
  listings: Listing[];
  simulated: boolean;
  /** Set where the warehouse has no table of listings. */
  absent?: boolean;
}

export type AlertRule =
  | { kind?: 'price'; direction: 'above' | 'below'; level: number }
  /** Up or down, by `percent` of the price `from`. */
  | { kind: 'move'; from: number; percent: number }
  /** A trade on the other side of the session's VWAP than the price last was. */
  | { kind: 'vwap' };

export type Alert = AlertRule & {
  id: string;
  symbol: string;
  /** In epoch milliseconds. A tick dated before it does not fire the alert. */
  setAt?: number;
};

export interface Firing {
  id: string;
  price: number;
  /** The tick's time, in epoch milliseconds. */
  at: number;
  /** The VWAP that was crossed. */
  vwap?: number;
  /** It was found in a minute's candle, and `at` is that minute's start. */
  inMinute?: boolean;
}

export type SortKey =
  'symbol' | 'name' | 'sector' | 'last' | 'change' | 'vwap' | 'volume' | 'deviation' | 'count' | DayColumn;

export interface TableQuery {
  search: string;
  /** Empty for all. */
  sector: string;
  minPrice: number | null;
  maxPrice: number | null;
  watchedOnly: boolean;
  sort: SortKey;
  descending: boolean;
}

/** A figure that is not known is NaN. */
export interface Quote extends Listing, Record<DayColumn, number> {
  last: number;
  /** The epoch second of the last trade. */
  lastSecond: number;
  /** From the previous close, or without one from the first price seen. */
  change: number;
  vwap: number;
  volume: number;
  deviation: number;
  count: number;
  /** The most that its prices have needed. */
  decimals: number;
  /** The last minute's closes. */
  spark?: Float64Array;
}

/** A price this much older than the newest tick is stale. */
export const QUIET_SECONDS = 60;

/** Something that the user holds. */
export interface HeldPosition {
  symbol: string;
  name?: string;
  /** Negative for a short sale; for cash, the amount. Null where only a weight is known. */
  quantity: number | null;
  isCash: boolean;
  /** What its own source says that it is worth. */
  statedValue: number | null;
  /** Set where it is in another currency than the portfolio. */
  foreignCurrency?: string;
}

/** The first four have a value, and the rest are in no total. */
export type PositionStanding =
  'live' | 'cash' | 'stale' | 'at-close' | 'unpriced' | 'no-quantity' | 'foreign' | 'mismatched';

/** A figure that is not known is NaN. */
export interface ValuedPosition extends HeldPosition {
  standing: PositionStanding;
  /** As the feed spells it; null where neither it nor the listings have the symbol. */
  quoted: string | null;
  price: number;
  decimals: number;
  lastSecond: number;
  value: number;
  /** Of the price, from the previous close. */
  change: number;
  profit: number;
}

/** A sum over `counted` positions, which is the portfolio's only if it `isWhole`. NaN over none but cash. */
export interface PositionsTotal {
  amount: number;
  counted: number;
  isWhole: boolean;
}

export interface Valuation {
  positions: ValuedPosition[];
  value: PositionsTotal;
  profit: PositionsTotal;
  /** The profit as a share of the value at the previous close; NaN unless both totals are whole. */
  change: number;
}

export const NO_FILTERS = { search: '', sector: '', minPrice: null, maxPrice: null, watchedOnly: false };

/** How the page opens. */
export const FIRST_SIGHT: { window: WindowName; query: TableQuery; beside: SideView } = {
  window: '1s',
  query: { ...NO_FILTERS, sort: 'symbol', descending: false },
  beside: 'all',
};

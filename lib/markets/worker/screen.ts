import type { ExportCell } from '../../export/csv';
import { describeDay, windowLabel, withZone } from '../day-words';
import type { DayStatus } from '../engine/day/schema';
import { busiestSlot } from '../engine/day/session-bars';
import type { MarketEngine } from '../engine/engine';
import { valuePositions } from '../engine/valuation';
import {
  DAY_COLUMNS,
  WINDOWS,
  type HeldPosition,
  type Listing,
  type Quote,
  type TableQuery,
  type Valuation,
  type WindowName,
} from '../schema';
import { SymbolViews, type SymbolRequest, type SymbolView } from './symbol-view';
import { MarketTable, quoteOf, type Snapshot } from './table';

export interface ScreenRequest extends SymbolRequest {
  query: TableQuery;
  watched: string[];
  /** The rows in sight. */
  rows: [from: number, to: number];
  holdOrder: boolean;
  chosen: string | null;
  /** Is shown from now on in place of the busiest, since the page shows it already. */
  unchosen?: string;
  /** To be valued, while they are on show. */
  positions?: HeldPosition[];
}

export interface ScreenView extends SymbolView {
  window: WindowName;
  /** T, in epoch milliseconds; 0 before any tick. */
  newest: number;
  /** The window begins on a whole second, and so is up to a second short. */
  wholeSeconds: boolean;
  /** Set if the window has only the ticks from this time on. */
  partialFrom: number | null;
  day: DayStatus;
  firstRow: number;
  rows: Quote[];
  matching: number;
  symbols: number;
  sectors: string[];
  chosen: Quote | null;
  /** The symbol that was asked for, if it is neither listed nor has traded. */
  unknown?: string;
  valuation?: Valuation;
}

type Moment = Snapshot & Pick<ScreenView, 'newest' | 'wholeSeconds' | 'partialFrom' | 'day'>;

/** What the page shows of one engine. */
export class Screen {
  private readonly table = new MarketTable();
  private joined?: { version: number; listings: Listing[] };
  /** Every window as it was at the pause. The engine counts on meanwhile. */
  private frozen?: Record<string, Moment>;
  private readonly symbolViews: SymbolViews;
  private busiest?: string;

  constructor(private readonly engine: MarketEngine) {
    this.symbolViews = new SymbolViews(engine);
  }

  view(request: ScreenRequest, listings: Listing[]): ScreenView {
    this.busiest = request.unchosen ?? this.busiest;
    const moment = this.moment(request, listings);
    const lastSecond = Math.floor(moment.newest / 1000);
    const entries = this.table.arrange(request.query, request.watched, moment, request.holdOrder);
    const rows = entries.slice(...request.rows).map((entry) => ({
      ...quoteOf(entry, moment),
      spark: entry.slot < 0 ? undefined : this.engine.history.spark(entry.slot, lastSecond),
    }));
    const asked = request.chosen === null ? undefined : this.table.findAnySpelling(request.chosen);
    const entry = asked ?? this.table.find(this.findBusiest(moment) ?? '');
    const chosen = entry ? quoteOf(entry, moment) : null;
    const priceOf = (symbol: string): Quote | undefined => {
      const held = this.table.findAnySpelling(symbol);
      return held && quoteOf(held, moment);
    };
    return {
      window: request.window,
      newest: moment.newest,
      wholeSeconds: moment.wholeSeconds,
      partialFrom: moment.partialFrom,
      day: moment.day,
      firstRow: request.rows[0],
      rows,
      matching: entries.length,
      symbols: this.table.size,
      sectors: this.table.sectors,
      chosen,
      unknown: asked ? undefined : (request.chosen ?? undefined),
      ...this.symbolViews.view(entry, request, moment),
      valuation: request.positions && valuePositions(request.positions, priceOf, lastSecond),
    };
  }

  /** Every row that passes the filters, in full precision. `note` says what the figures lack, if anything. */
  export(request: ScreenRequest, listings: Listing[], note: string): ExportCell[][] {
    const moment = this.moment(request, listings);
    const end = moment.newest > 0 ? new Date(moment.newest).toISOString() : null;
    const window =
      request.window === 'session' ? windowLabel('session', moment.day).replace(/^S/, 's') : request.window;
    const dayNote = withZone(describeDay(moment.day, Date.now(), this.engine.lag ?? 0));
    const zonedNote = withZone(note);
    const figures = ['last', 'previousClose', 'change', 'vwap', 'volume', 'deviation', 'count'] as const;
    const rows = this.table.arrange(request.query, request.watched, moment).map((entry) => {
      const quote = quoteOf(entry, moment);
      return [
        quote.symbol,
        quote.name,
        quote.sector,
        ...figures.map((name) => quote[name]),
        window,
        end,
        zonedNote,
        ...DAY_COLUMNS.map((name) => quote[name]),
        dayNote,
      ];
    });
    return [
      [
        'symbol',
        'name',
        'sector',
        ...figures,
        'window',
        'windowEnd',
        'note',
        'open',
        'high',
        'low',
        'tradedValue',
        'dayNote',
      ],
      ...rows,
    ];
  }

  private moment({ window, paused }: ScreenRequest, listings: Listing[]): Moment {
    if (paused && this.frozen) return this.frozen[window];
    const { slots, windows } = this.engine;
    if (this.joined?.version !== slots.version || this.joined.listings !== listings) {
      this.table.join(listings, slots.names);
      this.joined = { version: slots.version, listings };
    }
    const prices = windows.prices(slots.names.length);
    const dayFigures = this.engine.day.figures();
    const take = (seconds: number): Moment => {
      const { wholeSeconds, partialFrom, ...figures } = this.engine.figures(seconds);
      return {
        prices,
        figures,
        dayFigures,
        wholeSeconds,
        partialFrom,
        newest: windows.newest,
        day: this.engine.day.status,
      };
    };
    // A pause before the first figures holds those, and not an empty table.
    this.frozen =
      paused && windows.newest > 0
        ? Object.fromEntries(Object.entries(WINDOWS).map(([name, seconds]) => [name, take(seconds)]))
        : undefined;
    return this.frozen?.[window] ?? take(WINDOWS[window]);
  }

  /** Settled once, so that it does not jump about. */
  private findBusiest({ figures }: Moment): string | undefined {
    const { names } = this.engine.slots;
    // Before the open, ticks are in the window but in no session.
    return (this.busiest ??=
      names[busiestSlot(this.engine.figures(WINDOWS.session).count)] ?? names[busiestSlot(figures.count)]);
  }
}

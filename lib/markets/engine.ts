import { Board } from './board';
import { emptyColumns, millisecondsAt, pickRows } from './columns';
import { Roster } from './roster';
import {
  MARKET_LIMITS,
  type Alert,
  type Figures,
  type Firing,
  type TickBatch,
  type TickColumns,
} from './schema';
import { TimeGate } from './time-gate';

const RETIRE_EVERY_MS = 10_000;

export interface Tally {
  counted: number;
  late: number;
  /** A missing or bad field. */
  rejected: number;
  /** Dated far ahead of the rest. */
  wild: number;
  /** Of symbols for which the board had no room. */
  unseated: number;
  unreadable: number;
  /** Times that the feed's clock went back. */
  restarts: number;
}

/** A live market: takes batches of ticks, and answers for any window. */
export class MarketEngine {
  readonly board: Board;
  readonly roster: Roster;
  readonly tally: Tally = {
    counted: 0,
    late: 0,
    rejected: 0,
    wild: 0,
    unseated: 0,
    unreadable: 0,
    restarts: 0,
  };
  /** By alert. */
  readonly firings = new Map<string, Firing>();
  private readonly gate = new TimeGate();
  private armed: Alert[] = [];
  private retiredAt = 0;

  constructor(module: WebAssembly.Module, tapeTicks?: number) {
    this.board = new Board(module, tapeTicks);
    this.roster = new Roster(this.board);
  }

  /** Ticks that are ahead of the rest, and wait for their time. */
  get waiting(): number {
    return this.gate.waiting.seconds.length;
  }

  /** `now` is when it arrived, on a steady clock in milliseconds. Without it every timestamp is trusted. */
  add(batch: TickBatch, now?: number): void {
    const { places, unseated } = this.roster.seat(batch);
    let ticks: TickColumns = { ...batch, symbols: places };
    if (unseated > 0)
      ticks = pickRows(
        ticks,
        [...places.keys()].filter((row) => places[row] < MARKET_LIMITS.symbols),
      );
    this.tally.unseated += unseated;
    this.tally.rejected += batch.rejected;
    this.tally.unreadable += batch.unreadable;
    this.count(now === undefined ? ticks : this.admit(ticks, now));
  }

  /** Counts the waiting ticks whose time has come. */
  release(now: number): void {
    if (this.waiting > 0) this.count(this.admit(emptyColumns(), now));
  }

  /** By place in the roster. */
  figures(seconds: number): Figures & { wholeSeconds: boolean } {
    return this.board.figures(this.roster.names.length, seconds);
  }

  /** An alert fires once. Its firing is kept for as long as the alert is listed. */
  watch(alerts: Alert[]): void {
    const ids = new Set(alerts.map(({ id }) => id));
    for (const id of this.firings.keys()) if (!ids.has(id)) this.firings.delete(id);
    this.armed = alerts.filter(({ id }) => !this.firings.has(id));
  }

  private admit(batch: TickColumns, now: number): TickColumns {
    const { ticks, wild, restart } = this.gate.admit(batch, now);
    this.tally.wild += wild;
    if (restart) {
      this.board.restartWindows(this.roster.names.length);
      this.tally.restarts++;
    }
    return ticks;
  }

  private count(ticks: TickColumns): void {
    this.tally.late += this.board.add(ticks, this.roster.names.length);
    this.tally.counted += ticks.prices.length;
    if (this.armed.length > 0) this.fireAlerts(ticks);
    if (Math.abs(this.board.newest - this.retiredAt) < RETIRE_EVERY_MS) return;
    this.retiredAt = this.board.newest;
    this.roster.retireQuiet(this.gate.waiting.symbols);
  }

  private fireAlerts(ticks: TickColumns): void {
    const byPlace = new Array<Alert[] | undefined>(this.roster.names.length);
    for (const alert of this.armed) {
      const place = this.roster.placeOf(alert.symbol);
      if (place !== undefined) (byPlace[place] ??= []).push(alert);
    }
    for (let row = 0; row < ticks.symbols.length; row++) {
      const alerts = byPlace[ticks.symbols[row]];
      if (!alerts) continue;
      const price = ticks.prices[row];
      for (const { id, direction, level } of alerts) {
        if ((direction === 'above' ? price >= level : price <= level) && !this.firings.has(id))
          this.firings.set(id, { id, price, at: millisecondsAt(ticks, row) });
      }
    }
    this.armed = this.armed.filter(({ id }) => !this.firings.has(id));
  }
}

import { RollingWindows } from './windows';
import { AlertChecker } from './alerts';
import { emptyTicks, joinColumns, millisecondsAt, newestOf, pickRows, sliceColumns } from './columns';
import { Day } from './day/day';
import { History } from './day/history';
import type { CountedBatch, DayNews, RollingFigures, Screened } from './day/schema';
import type { DaySnapshot, SavedDay } from './day/snapshot';
import type { SessionRollover } from './day/rollover';
import { REMEMBERED_TICKS, RepeatFilter, type Counted } from './feed/repeats';
import { SymbolSlots } from './symbol-slots';
import { MARKET_LIMITS, type Alert, type TickBatch, type TickColumns } from '../schema';
import { TimeGate } from './time-gate';

const RETIRE_EVERY_MS = 10_000;

export interface Tally {
  counted: number;
  late: number;
  /** A missing or bad field. */
  rejected: number;
  /** Dated far ahead of the rest. */
  wild: number;
  /** Of symbols for which no slot was free. */
  overflow: number;
  unreadable: number;
  /** Sent again after a break, and not counted again. */
  repeated: number;
  /** Times that the feed's clock went back. */
  restarts: number;
}

type Unread = Pick<TickBatch, 'rejected' | 'unreadable'>;
const ALL_READ: Unread = { rejected: 0, unreadable: 0 };

/** What makes an engine the keeper of the day, which others follow. */
export interface Keeping {
  rollover: SessionRollover;
  /** Is given all that the engine counts and decides, in order. The columns last only for the call. */
  publish(batch: CountedBatch): void;
}

/** A live market: takes batches of ticks, and answers for any window. */
export class MarketEngine {
  readonly windows: RollingWindows;
  readonly slots: SymbolSlots;
  readonly day: Day;
  readonly history = new History(this);
  keeping?: Keeping;
  readonly tally: Tally = {
    counted: 0,
    late: 0,
    rejected: 0,
    wild: 0,
    overflow: 0,
    unreadable: 0,
    repeated: 0,
    restarts: 0,
  };
  readonly alerts = new AlertChecker(this);
  readonly firings = this.alerts.firings;
  /** From the newest tick's timestamp to the last arrival, in milliseconds. */
  lag: number | null = null;
  /** The feed's time when its clock last went back, and the windows started again. */
  restartedAt: number | null = null;
  /** The latest time that it has gone back from, but no later than the wall's was. The windows forget all before. */
  restartedFrom = 0;
  /** When the first and the latest ticks came, in epoch milliseconds. */
  arrivals: { firstAt: number; lastAt: number } | null = null;
  /** Ticks that a snapshot counted while this engine was away, and that its alerts never saw. */
  unwatched = 0;
  private gate = this.newGate();
  /** Set while it follows a keeper, at whose gate the ticks wait. */
  private waitingThere?: number;
  private published = '';
  private repeats?: RepeatFilter | 'due';
  private retiredAt = 0;

  constructor(module: WebAssembly.Module, tapeTicks?: number) {
    this.windows = new RollingWindows(module, tapeTicks);
    this.slots = new SymbolSlots(this.windows);
    this.day = new Day(this.windows.session, this.slots.names);
  }

  /** Ticks that are ahead of the rest, and wait for their time. */
  get waiting(): number {
    return this.waitingThere ?? this.gate.waiting.seconds.length;
  }

  /**
   * `now` is when it arrived, on a steady clock in milliseconds. Without it every timestamp is trusted.
   * `wall` is the time of day, in epoch milliseconds.
   */
  add(batch: TickBatch, now?: number, wall?: number): void {
    const { slots, overflow } = this.slots.assign(batch);
    let ticks: TickColumns = { ...batch, symbols: slots };
    if (overflow > 0)
      ticks = pickRows(
        ticks,
        [...slots.keys()].filter((row) => slots[row] < MARKET_LIMITS.symbols),
      );
    this.tally.overflow += overflow;
    if (now === undefined) this.decide(ticks, batch, false, wall);
    else this.admit(this.withoutRepeats(ticks, now), batch, now, wall);
    if (ticks.prices.length > 0) this.noteArrival(wall);
  }

  /** Takes a batch that the keeper has counted, in the state that its snapshot and earlier batches left. */
  follow(batch: CountedBatch, wall?: number): void {
    this.slots.adopt(batch);
    this.count({ ...batch, symbols: this.slots.assign(batch).slots }, batch, batch.news, wall);
    if (batch.prices.length > 0) this.noteArrival(wall);
  }

  /** Becomes the engine that was saved, with empty rolling windows, which `recall` then fills. */
  restore(saved: SavedDay, wholeFrom: number): void {
    this.slots.reset(saved.names);
    this.windows.makeRoomFor(saved.names.length);
    this.slots.evicted = saved.evicted;
    this.windows.restorePrices(saved.prices);
    this.windows.session.restore(saved, saved.status.session);
    this.day.status = saved.status;
    Object.assign(this.tally, saved.tally);
    [this.restartedAt, this.arrivals] = [saved.restartedAt, saved.arrivals];
    this.restartedFrom = saved.restartedFrom ?? 0;
    this.history.reset(wholeFrom);
    [this.gate, this.repeats] = [this.newGate(), undefined];
    if (saved.arrivals)
      this.gate.resume(this.windows.newest, performance.now() - (Date.now() - saved.arrivals.lastAt));
  }

  /** Puts ticks that the restored session has counted into the rolling windows. */
  recall(ticks: TickColumns): void {
    const { names } = this.slots;
    const { slots } = this.slots.assign({ ...ticks, ...ALL_READ, firstName: 0, names });
    this.windows.add({ ...ticks, symbols: slots }, names.length, { recalled: true });
  }

  /** Starts from a keeper's snapshot. Alerts see those of its ticks that came while this engine was away. */
  join(snapshot: DaySnapshot): void {
    const { ticks, tally, status } = snapshot;
    const missed = this.waitingThere === undefined ? 0 : Math.max(0, tally.counted - this.tally.counted);
    const isKept = status.basis === 'session' || status.simulated;
    this.restore(snapshot, snapshot.wholeFrom);
    this.recall(ticks);
    this.windows.session.keepsBars = !isKept;
    [this.waitingThere, this.lag] = [isKept ? snapshot.waiting : undefined, snapshot.lag];
    const carried = ticks.prices.length;
    if (this.alerts.isIdle || missed === 0) return;
    this.unwatched += Math.max(0, missed - carried);
    this.alerts.check(sliceColumns(ticks, Math.max(0, carried - missed), carried));
  }

  /** Tells those who follow of a change in the day's standing. */
  announce(standing: NonNullable<DayNews['standing']>): void {
    this.countAndPublish(emptyTicks(), ALL_READ, { standing });
  }

  /** Call after any gap: the feed may have been joined again, and may send what it has sent before. */
  expectRepeats(): void {
    this.repeats = 'due';
  }

  /** Counts the waiting ticks whose time has come. */
  release(now: number, wall?: number): void {
    if (this.gate.waiting.seconds.length > 0) this.admit(emptyTicks(), ALL_READ, now, wall);
  }

  /** By slot. */
  figures(seconds: number): RollingFigures {
    return this.history.window(seconds);
  }

  watch(alerts: Alert[]): void {
    this.alerts.watch(alerts);
  }

  private lastSeconds(): Float64Array {
    return this.windows.prices(this.slots.names.length).lastSecond;
  }

  private withoutRepeats(ticks: TickColumns, now: number): TickColumns {
    if (!this.repeats || ticks.prices.length === 0) return ticks;
    if (this.repeats === 'due') this.repeats = new RepeatFilter(this.countedSoFar(), now);
    else if (this.repeats.isOver(now)) {
      this.repeats = undefined;
      return ticks;
    }
    const fresh = this.repeats.withoutRepeats(ticks);
    this.tally.repeated += ticks.prices.length - fresh.prices.length;
    return fresh;
  }

  private countedSoFar(): Counted {
    const { windows, tally, history, gate } = this;
    const latest = windows.latest(Math.min(tally.counted, REMEMBERED_TICKS));
    const newest = Math.max(windows.newest, this.restartedFrom);
    const counted = { latest: joinColumns(latest, gate.waiting), newest };
    if (latest.prices.length >= tally.counted) return counted;
    const afterRestart = Math.floor(this.restartedFrom / 1000) + 1;
    const before = Math.max(history.wholeFrom, windows.wholeFromAmong(latest.prices.length), afterRestart);
    // The session still knows a last trade that the windows forgot.
    const closedAt = windows.session.column(this.slots.names.length, 'closedAt');
    const lastSeconds = this.lastSeconds().map((second, slot) =>
      Math.max(second, closedAt[slot] / 1000 || 0),
    );
    return { ...counted, earlier: { before, lastSeconds } };
  }

  private newGate(): TimeGate {
    return new TimeGate((time) => this.lastSeconds().filter((second) => second * 1000 >= time).length);
  }

  private noteArrival(wall?: number): void {
    if (wall !== undefined) this.arrivals = { firstAt: this.arrivals?.firstAt ?? wall, lastAt: wall };
  }

  private admit(batch: TickColumns, unread: Unread, now: number, wall?: number): void {
    const { ticks, wild, restart } = this.gate.admit(batch, now, wall);
    this.tally.wild += wild;
    if (restart) this.restartedFrom = Math.max(this.restartedFrom, Math.min(this.windows.newest, wall ?? 0));
    this.decide(ticks, unread, restart, wall);
  }

  private decide(all: TickColumns, unread: Unread, restart: boolean, wall?: number): void {
    const stretches = this.keeping?.rollover.split(all, this.day.status, wall ?? Date.now(), restart);
    const [first, ...rest] = stretches ?? [{ ticks: all }];
    this.countAndPublish(
      first.ticks,
      unread,
      { newSession: first.newSession, restartedAt: restart ? newestOf(all) : undefined },
      wall,
    );
    for (const { ticks, newSession } of rest) this.countAndPublish(ticks, ALL_READ, { newSession }, wall);
  }

  /** Counts, and publishes whatever that changed. */
  private countAndPublish(
    ticks: TickColumns,
    { rejected, unreadable }: Unread,
    decided: DayNews,
    wall?: number,
  ): void {
    this.count(ticks, { rejected, unreadable }, decided, wall);
    if (!this.keeping) return;
    const { wild, overflow, repeated } = this.tally;
    const screened: Screened = { wild, overflow, repeated, waiting: this.waiting };
    const text = Object.values(screened).some(Boolean) ? JSON.stringify(screened) : '';
    const told = { ...decided, screened: text === this.published ? undefined : screened };
    this.published = text;
    const news = Object.values(told).some((part) => part !== undefined) ? told : undefined;
    const changed = this.slots.takeChanged();
    if (news || ticks.prices.length + changed.names.length + rejected + unreadable > 0)
      this.keeping.publish({ ...ticks, ...changed, rejected, unreadable, news });
  }

  private applyNews({ newSession, restartedAt, screened, standing }: DayNews): void {
    if (restartedAt !== undefined) {
      this.windows.restartWindows(this.slots.names.length);
      this.tally.restarts++;
      this.restartedAt = restartedAt;
      this.history.reset(0);
    }
    if (newSession) {
      this.day.rollOver(newSession);
      this.history.reset();
    }
    if (standing) this.day.update({ problem: undefined, ...standing });
    if (!screened) return;
    const { waiting, ...left } = screened;
    this.waitingThere = waiting;
    Object.assign(this.tally, left);
  }

  private count(ticks: TickColumns, unread: Unread, news: DayNews = {}, wall?: number): void {
    this.applyNews(news);
    this.tally.rejected += unread.rejected;
    this.tally.unreadable += unread.unreadable;
    if (ticks.prices.length === 0) return;
    if (this.day.status.since === null) this.day.update({ since: wall ?? millisecondsAt(ticks, 0) });
    const wasPast = !(this.windows.newest >= this.day.status.since!) || news.newSession !== undefined;
    const late = this.windows.add(ticks, this.slots.names.length);
    if (wasPast || late > 0) this.day.noteBackfill(ticks);
    this.tally.late += late;
    this.tally.counted += ticks.prices.length;
    if (wall !== undefined) this.lag = wall - this.windows.newest;
    if (!this.alerts.isIdle) this.alerts.check(ticks);
    if (Math.abs(this.windows.newest - this.retiredAt) < RETIRE_EVERY_MS) return;
    this.retiredAt = this.windows.newest;
    this.slots.retireQuiet(this.gate.waiting.symbols);
  }
}

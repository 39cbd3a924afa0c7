import { emptyTicks, joinColumns, millisecondsAt, newestOf, pickRows } from './columns';
import type { TickColumns } from '../schema';

/** The feed's clock may run this far ahead of ours at a step, unquestioned. */
const SLACK_MS = 250;
/** A tick that is ahead by less than this waits for its time; one further ahead is rejected. */
const LONGEST_WAIT_MS = 60_000;
const MOST_WAITING = 50_000;
/** It takes this many ticks, or batches, to show that the feed's clock has really moved. */
const WITNESSES = 3;
/** And more than half of the symbols that trade, or this many. */
const ENOUGH_SYMBOLS = 20;
const BEHIND_MS = 10_000;
/** How long a doubtful time must go uncontradicted. */
const PERSIST_MS = 2000;
/** A time this near the wall clock's agrees with it. */
const PRESENT_MS = 10_000;

export interface Admission {
  ticks: TickColumns;
  wild: number;
  /** The feed's clock has gone back, so the windows must start again. */
  restart: boolean;
}

/** Arrivals that all disagree with the feed's clock in the same direction. */
interface Dissent {
  since: number;
  batches: number;
  symbols: Set<number>;
}

function joinDissent(dissent: Dissent | undefined, symbols: Iterable<number>, now: number): Dissent {
  dissent ??= { since: now, batches: 0, symbols: new Set() };
  dissent.batches++;
  for (const symbol of symbols) dissent.symbols.add(symbol);
  return dissent;
}

/**
 * Windows end at the newest tick, so one from the future would empty them all. This keeps such ticks out. Its
 * evidence is the feed's own clock so far, the wall clock, and how many symbols agree.
 */
export class TimeGate {
  waiting = emptyTicks();
  private newest = -Infinity;
  private advancedAt = 0;
  private openedAt?: number;
  /** The times of the latest arrivals, for as long as every one of them has been ahead. */
  private run: number[] = [];
  private ahead?: Dissent;
  private behind?: Dissent;
  private lastArrived = -Infinity;

  /** @param tradingSince Counts the symbols that have traded since a time. */
  constructor(private readonly tradingSince: (time: number) => number) {}

  /** `now` is a steady clock in milliseconds. `wall` is the time of day, where it is known. */
  admit(batch: TickColumns, now: number, wall = NaN): Admission {
    const newest = newestOf(batch);
    if (batch.seconds.length > 0) this.openedAt ??= now;
    const restart = batch.seconds.length > 0 && this.hasGoneBack(batch, newest, now, wall);
    if (restart) [this.newest, this.behind] = [-Infinity, undefined];
    const expected = this.expected(now);
    if (newest <= expected && this.waiting.seconds.length === 0) {
      this.advance(newest, now);
      return { ticks: batch, wild: 0, restart };
    }

    const all = joinColumns(this.waiting, batch);
    const limit = Math.max(expected, this.vouchedFor(all, batch.seconds.length > 0, now, wall));
    const reach = this.reach(batch, limit, now, wall);
    const undecidedFrom = all.seconds.length - this.run.length;
    const [admitted, waiting]: number[][] = [[], []];
    for (let row = 0; row < all.seconds.length; row++) {
      const ahead = millisecondsAt(all, row) - reach;
      if (ahead <= 0) admitted.push(row);
      else if ((ahead < LONGEST_WAIT_MS || row >= undecidedFrom) && waiting.length < MOST_WAITING)
        waiting.push(row);
    }
    const ticks = pickRows(all, admitted);
    this.waiting = pickRows(all, waiting);
    this.advance(newestOf(ticks), now);
    return { ticks, wild: all.seconds.length - admitted.length - waiting.length, restart };
  }

  /** Carries on from a clock that read `newest` at `then`, on the steady clock. */
  resume(newest: number, then: number): void {
    this.advance(newest, then);
  }

  /** The latest time that the feed's own clock explains. */
  private expected(now: number): number {
    return this.newest + (now - this.advancedAt) + SLACK_MS;
  }

  /** The latest tick that the wall clock speaks for: one of the present, or a past one that nothing contradicts. */
  private vouchedFor(ticks: TickColumns, isArrival: boolean, now: number, wall: number): number {
    const expected = this.expected(now);
    const isFarBehind = expected > -Infinity && expected < wall - LONGEST_WAIT_MS;
    const until = wall + (isFarBehind ? PRESENT_MS : SLACK_MS);
    let latest = -Infinity;
    for (let row = 0; row < ticks.seconds.length; row++) {
      const time = millisecondsAt(ticks, row);
      if (time <= until && time > latest) latest = time;
    }
    if (latest >= wall - PRESENT_MS) return latest;
    if (!this.ahead || now - this.ahead.since < PERSIST_MS) return -Infinity;
    // What a feed opens with may be cached, and then says nothing of its clock.
    const followsOpening = isArrival && this.ahead.since - this.openedAt! < PERSIST_MS;
    return followsOpening || latest - expected >= LONGEST_WAIT_MS ? latest : -Infinity;
  }

  /** The latest time to trust: the limit, or where most ticks have moved to, and on through close neighbours. */
  private reach(batch: TickColumns, limit: number, now: number, wall: number): number {
    const [ahead, symbols]: number[][] = [[], []];
    for (let row = 0; row < batch.seconds.length; row++) {
      const time = millisecondsAt(batch, row);
      if (time <= limit) continue;
      ahead.push(time);
      symbols.push(batch.symbols[row]);
    }
    if (ahead.length < batch.seconds.length) [this.run, this.ahead] = [[], undefined];
    if (ahead.length > 0) this.ahead = joinDissent(this.ahead, symbols, now);
    const most = ahead.length > batch.seconds.length / 2;
    const sorted = Float64Array.from(most ? [...this.run, ...ahead] : ahead).sort();
    const middle = sorted[(sorted.length - 1) >> 1];
    const moved =
      most &&
      (limit === -Infinity ||
        (sorted.length >= WITNESSES && this.hasMovedOn(limit <= wall + PRESENT_MS && middle > wall, now)));
    let reach = moved ? middle : limit;
    // A feed that runs faster than the clock, as a replay may, takes steps as long as its batches.
    const stride = moved ? Math.max(reach - sorted[0], now - this.ahead!.since) : 0;
    const step = Math.min(LONGEST_WAIT_MS, Math.max(SLACK_MS, stride));
    for (const time of sorted) if (time > reach && time <= reach + step) reach = time;

    let tail = batch.seconds.length;
    while (tail > 0 && millisecondsAt(batch, tail - 1) > reach) tail--;
    this.run = tail > 0 ? [] : this.run.filter((time) => time > reach).slice(-MOST_WAITING);
    for (; tail < batch.seconds.length; tail++) this.run.push(millisecondsAt(batch, tail));
    if (this.run.length === 0) this.ahead = undefined;
    return reach;
  }

  /** Against the wall clock, a lone symbol must also keep it up. */
  private hasMovedOn(intoTheFuture: boolean, now: number): boolean {
    const { symbols, since } = this.ahead!;
    if (intoTheFuture && symbols.size === 1 && now - since < PERSIST_MS) return false;
    return this.isQuorum(symbols.size, this.expected(now));
  }

  private hasGoneBack(batch: TickColumns, newest: number, now: number, wall: number): boolean {
    // A clock that has gone back runs on from there, where late prints come in any order.
    if (newest < this.lastArrived - BEHIND_MS) this.behind = undefined;
    this.lastArrived = newest;
    this.behind = newest > this.newest - BEHIND_MS ? undefined : joinDissent(this.behind, batch.symbols, now);
    if (!this.behind || this.behind.batches < WITNESSES || now - this.behind.since < PERSIST_MS) return false;
    if (this.newest > wall + PRESENT_MS) return true;
    // While the windows are at the present, old ticks are merely late.
    return !(this.newest > wall - LONGEST_WAIT_MS) && this.isQuorum(this.behind.symbols.size, this.newest);
  }

  /** Of the symbols that traded in the minute before `time`. */
  private isQuorum(symbols: number, time: number): boolean {
    return symbols >= ENOUGH_SYMBOLS || symbols > this.tradingSince(time - LONGEST_WAIT_MS) / 2;
  }

  private advance(time: number, now: number): void {
    if (time <= this.newest) return;
    this.newest = time;
    this.advancedAt = now;
  }
}

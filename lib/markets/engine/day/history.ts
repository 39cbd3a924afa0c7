import { succeedsWithin } from '../../../abort';
import type { MarketEngine } from '../engine';
import {
  DAY_LIMITS,
  SPARK_SECONDS,
  type DayQuestions,
  type RollingFigures,
  type SymbolRecord,
} from './schema';
import { SymbolDay } from './symbol-day';

const RENEW_MS = 500;
/** A keeper's window that has missed its renewals for this long is not shown. */
const EXPIRED_MS = 3000;
const RETRY_MS = 2000;
/** The page waits no longer for a window's first copy. */
const PATIENCE_MS = 1000;
const SYMBOLS_HELD = 8;
export const MOST_SPARKS = 200;

interface RemoteWindow {
  figures?: RollingFigures & { counted: number };
  /** When they were last known to be current. */
  goodAt: number;
  askedAt: number;
  pending?: Promise<void>;
}

/** Answers for the past. An engine that began from a snapshot asks its keeper for what came before that. */
export class History {
  /** Set for an engine that follows a keeper. */
  keeper?: DayQuestions;
  /** This engine has every tick from this epoch second on. */
  wholeFrom = 0;
  private remoteWindows = new Map<number, RemoteWindow>();
  private symbols = new Map<string, { day: SymbolDay; failedAt?: number }>();
  private sparks = new Map<number, { endSecond: number; closes: Float64Array } | 'asked'>();
  private wantedSparks: number[] = [];
  /** The latest questions about a symbol's day and about sparks. Neither rejects. */
  private readonly asked: Partial<Record<'symbol' | 'sparks', Promise<unknown>>> = {};
  private arrival?: Promise<void>;
  private onArrival?: () => void;

  constructor(private readonly engine: MarketEngine) {}

  /** Call when the engine's past has changed: for a snapshot, a new session, or a clock that went back. */
  reset(wholeFrom = this.wholeFrom): void {
    this.wholeFrom = wholeFrom;
    [this.remoteWindows, this.symbols, this.sparks] = [new Map(), new Map(), new Map()];
    this.noteArrival();
  }

  /** Resolves when a snapshot or a symbol's day next comes. */
  nextArrival(): Promise<void> {
    return (this.arrival ??= new Promise((resolve) => (this.onArrival = resolve)));
  }

  /** Whether the keeper answers what the last view asked of it within so many milliseconds. */
  isAnsweredWithin(waitMs: number): Promise<boolean> {
    return succeedsWithin(waitMs, Promise.all(Object.values(this.asked)));
  }

  /** Renews the keeper's copies of windows that this engine has not yet filled, and waits a moment for any that it lacks. */
  async prepare(windows: number[]): Promise<void> {
    const lacking = windows.filter(
      (seconds) => this.keeper && !this.isWhole(seconds) && !this.renew(seconds),
    );
    const pending = lacking.flatMap((seconds) => {
      const { pending, askedAt } = this.remoteWindows.get(seconds)!;
      return pending && performance.now() - askedAt < PATIENCE_MS ? [pending] : [];
    });
    if (pending.length === 0) return;
    await succeedsWithin(PATIENCE_MS, Promise.all(pending));
  }

  /** By slot. */
  window(seconds: number): RollingFigures {
    const { windows, slots } = this.engine;
    const isWhole = this.isWhole(seconds);
    const fetched = !isWhole && this.keeper && this.renew(seconds);
    if (fetched) return fetched;
    const partialFrom = isWhole ? null : this.wholeFrom * 1000;
    return { ...windows.figures(slots.names.length, seconds), end: windows.newest, partialFrom };
  }

  /** The closes of the minute before `lastSecond`; NaN for a second without a trade. */
  spark(slot: number, lastSecond: number): Float64Array {
    const first = lastSecond - SPARK_SECONDS;
    const own = this.engine.windows.candles(slot, first, SPARK_SECONDS).close;
    if (first >= this.wholeFrom || !this.keeper) return own;
    const fetched = this.sparks.get(slot);
    if (!fetched) this.askSpark(slot);
    if (!fetched || fetched === 'asked') return own;
    const fetchedFirst = fetched.endSecond - SPARK_SECONDS;
    return own.map((close, at) =>
      first + at < this.wholeFrom && Number.isNaN(close)
        ? (fetched.closes[first + at - fetchedFirst] ?? NaN)
        : close,
    );
  }

  /** Null for a symbol that has not traded. It is brought up to date by each call. */
  symbol(name: string): SymbolDay | null {
    const { slots, tally, windows } = this.engine;
    const slot = slots.slotOf(name);
    if (slot === undefined) return null;
    let held = this.symbols.get(name);
    if (!held || tally.counted - held.day.counted > windows.onTape) {
      held = { day: this.dayOf(this.recordOf(slot)), failedAt: this.keeper && -Infinity };
      if (this.keeper) held.day.state = 'loading';
    }
    if (held.failedAt !== undefined && performance.now() - held.failedAt > RETRY_MS)
      this.askSymbol(name, held);
    this.symbols.delete(name);
    this.symbols.set(name, held);
    if (this.symbols.size > SYMBOLS_HELD) this.symbols.delete([...this.symbols.keys()][0]);
    // The keeper's record may be ahead of the stream.
    const { day } = held;
    day.advance(
      windows.latestOf(slot, Math.max(0, tally.counted - day.counted)),
      Math.floor(windows.newest / 1000),
    );
    day.counted = Math.max(day.counted, tally.counted);
    return day;
  }

  /** Takes a symbol's day from a fuller record than this engine's own. */
  hold(name: string, record: SymbolRecord): void {
    this.symbols.set(name, { day: this.dayOf(record) });
  }

  /** What this engine itself holds. */
  recordOf(slot: number): SymbolRecord {
    const { tally, windows } = this.engine;
    return {
      counted: tally.counted,
      total: windows.session.totalOf(slot),
      minutes: windows.session.minutesOf(slot),
      seconds: windows.secondBars(slot, DAY_LIMITS.recentSeconds),
      trades: windows.latestOf(slot, Infinity, DAY_LIMITS.trades),
    };
  }

  private noteArrival(): void {
    this.onArrival?.();
    this.arrival = undefined;
  }

  private dayOf(record: SymbolRecord): SymbolDay {
    return new SymbolDay(record, (second) => this.engine.day.includes(second));
  }

  private isWhole(seconds: number): boolean {
    const oldest = Math.floor(this.engine.windows.newest / 1000) - seconds;
    return seconds === Infinity || this.wholeFrom === 0 || oldest >= this.wholeFrom;
  }

  /** Gives the keeper's copy as it is now, if that is good. */
  private renew(seconds: number): RollingFigures | undefined {
    const remote = this.remoteWindows.get(seconds) ?? { goodAt: -Infinity, askedAt: -Infinity };
    this.remoteWindows.set(seconds, remote);
    const now = performance.now();
    if (remote.figures && remote.figures.counted >= this.engine.tally.counted) remote.goodAt = now;
    else if (!remote.pending && now - remote.askedAt >= RENEW_MS) {
      remote.askedAt = now;
      remote.pending = this.keeper!.window(seconds)
        .then((figures) => void Object.assign(remote, { figures, goodAt: performance.now() }))
        .catch(() => {})
        .finally(() => (remote.pending = undefined));
    }
    return now - remote.goodAt < EXPIRED_MS ? remote.figures : undefined;
  }

  private askSymbol(name: string, held: { day: SymbolDay; failedAt?: number }): void {
    held.failedAt = undefined;
    const fail = (): void => void ([held.day.state, held.failedAt] = ['failed', performance.now()]);
    this.asked.symbol = this.keeper!.symbol(name).then((record) => {
      if (!record) return fail();
      held.day = this.dayOf(record);
      this.noteArrival();
    }, fail);
  }

  /** The rows of one view are asked for together. */
  private askSpark(slot: number): void {
    if (this.wantedSparks.length === MOST_SPARKS) return;
    const { sparks } = this;
    sparks.set(slot, 'asked');
    if (this.wantedSparks.push(slot) > 1) return;
    this.asked.sparks = Promise.resolve().then(() => {
      const slots = this.wantedSparks.splice(0);
      return this.keeper?.sparks(slots).then(
        ({ endSecond, closes }) =>
          slots.forEach((asked, at) =>
            sparks.set(asked, {
              endSecond,
              closes: closes.subarray(at * SPARK_SECONDS, (at + 1) * SPARK_SECONDS),
            }),
          ),
        () => setTimeout(() => slots.forEach((asked) => sparks.delete(asked)), RETRY_MS),
      );
    });
  }
}

import type { LinearMemory } from '../../../compute/linear-memory';
import type { SessionHours } from '../../../feed/session-calendar';
import { MARKET_LIMITS } from '../../schema';
import { SUMS_BYTES, type MarketsKernel } from '../kernel';
import { BAR, BAR_DOUBLES, barAt, emptyBar, joinBars, mergeBars, type Bar } from './bars';
import { ClosedBars } from './closed-bars';

const OUTBOX_BARS = 1024;
const ALL_HOURS = { open: 0, close: (2 ** 32 - 1) * 1000 };

/** By slot: the bar of the latest minute, all earlier ones as one, and the last session's close. */
export type SavedSession = Record<'current' | 'earlier' | 'closes', Float64Array>;

export const sessionCounts = ({ current, earlier, closes }: SavedSession): Float64Array =>
  closes.map((_, slot) => current[slot * BAR_DOUBLES + BAR.count] + earlier[slot * BAR_DOUBLES + BAR.count]);

/** -1 if none has traded. */
export const busiestSlot = (counts: Float64Array): number => counts.indexOf(Math.max(1, ...counts));

/** Each symbol's session, as assembly/markets/session.ts keeps it. */
export class SessionBars {
  readonly closed = new ClosedBars();
  /** A follower has no use for closed bars: it asks for those of the symbol on show. */
  keepsBars = true;
  hours: SessionHours = ALL_HOURS;
  readonly closes = new Float64Array(MARKET_LIMITS.symbols).fill(NaN);
  private readonly at: Record<'current' | 'earlier' | 'totals' | 'outbox' | 'outboxSlots' | 'sums', number>;

  constructor(
    private readonly kernel: MarketsKernel,
    private readonly memory: LinearMemory,
  ) {
    const bars = (count: number): number => memory.reserve(count * BAR_DOUBLES * 8);
    const [current, earlier, totals] = [0, 1, 2].map(() => bars(MARKET_LIMITS.symbols));
    const [outbox, outboxSlots] = [bars(OUTBOX_BARS), memory.reserve(OUTBOX_BARS * 2)];
    const sums = memory.reserve(MARKET_LIMITS.symbols * SUMS_BYTES);
    this.at = { current, earlier, totals, outbox, outboxSlots, sums };
    kernel.setSession(current, earlier, outbox, outboxSlots, OUTBOX_BARS);
  }

  /** Takes rows of the tape. */
  add(from: number, to: number, symbols: number): void {
    for (let row = from; row < to;) {
      row = this.kernel.addToSession(row, to, symbols, this.hours.open / 1000, this.hours.close / 1000);
      const count = this.kernel.takeClosed();
      if (count === 0 || !this.keepsBars) continue;
      const slots = new Uint16Array(this.kernel.memory.buffer, this.at.outboxSlots, count);
      this.closed.add(slots, this.bars('outbox', count));
    }
  }

  /** Each symbol's session as a bar, until the next call. Its sums go to the address given. */
  totals(symbols: number, sums = this.at.sums): Float64Array {
    this.kernel.sumSession(symbols, this.at.totals, sums);
    return this.bars('totals', symbols);
  }

  /** One field of each symbol's session; NaN without a trade. */
  column(symbols: number, field: keyof typeof BAR, totals = this.totals(symbols)): Float64Array {
    const [values, offset] = [new Float64Array(symbols), BAR[field]];
    for (let slot = 0, at = 0; slot < symbols; slot++, at += BAR_DOUBLES)
      values[slot] = totals[at + BAR.count] > 0 ? totals[at + offset] : NaN;
    return values;
  }

  totalOf(slot: number): Bar {
    const total = emptyBar();
    for (const part of ['earlier', 'current'] as const) mergeBars(total, this.barOf(part, slot));
    return total;
  }

  /** The minute bars that are held here. Several may be of one minute. */
  minutesOf(slot: number): Float64Array {
    return joinBars([this.closed.of(slot), this.barOf('current', slot)]);
  }

  /** Counts trades that were never ticks here. */
  include(slot: number, bar: Bar): void {
    mergeBars(this.barOf('earlier', slot), bar);
  }

  forget(slot: number): void {
    if (this.barOf('earlier', slot)[BAR.count] > 0) this.closed.forget(slot);
    for (const part of ['earlier', 'current'] as const) this.barOf(part, slot).fill(0);
    this.closes[slot] = NaN;
  }

  /** Ends the session. A symbol that did not trade in it keeps the close that it had, unless there is a `closesFrom`. */
  rollOver(symbols: number, hours: SessionHours, closesFrom?: number): void {
    if (closesFrom !== undefined) this.closes.fill(NaN);
    const closedAt = this.column(symbols, 'closedAt');
    this.column(symbols, 'close').forEach((close, slot) => {
      if (closedAt[slot] >= (closesFrom ?? 0)) this.closes[slot] = close;
    });
    for (const part of ['earlier', 'current'] as const) this.bars(part, symbols).fill(0);
    this.closed.release();
    this.hours = hours;
  }

  save(symbols: number): SavedSession {
    return {
      current: this.bars('current', symbols).slice(),
      earlier: this.bars('earlier', symbols).slice(),
      closes: this.closes.slice(0, symbols),
    };
  }

  restore({ current, earlier, closes }: SavedSession, hours: SessionHours | null): void {
    this.bars('current', closes.length).set(current);
    this.bars('earlier', closes.length).set(earlier);
    this.closes.set(closes);
    this.closed.release();
    this.hours = hours ?? ALL_HOURS;
  }

  private bars(region: keyof SessionBars['at'], count: number): Float64Array {
    return this.memory.f64(this.at[region], count * BAR_DOUBLES);
  }

  private barOf(region: 'current' | 'earlier', slot: number): Bar {
    return barAt(this.bars(region, slot + 1), slot);
  }
}

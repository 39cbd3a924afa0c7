import type { TickColumns } from '../../schema';
import { millisecondsAt, newestOf, pickRows } from '../columns';

/** How many of the latest ticks are compared one by one. */
export const REMEMBERED_TICKS = 2 ** 16;
/** From the first ticks after a break. It covers the slowest of many joins. */
const WATCH_MS = 15_000;

export interface Counted {
  /** In order of arrival. */
  latest: TickColumns;
  /** Given if earlier ticks were counted too. All of those are dated before the epoch second `before`. */
  earlier?: {
    before: number;
    /** By slot, the epoch second of the last trade. */
    lastSeconds: Float64Array;
  };
  /** Of all that were counted, in epoch milliseconds. */
  newest: number;
}

export const keyOf = ({ symbols, seconds, nanos, prices, volumes }: TickColumns, row: number): string =>
  `${symbols[row]} ${seconds[row]} ${nanos[row]} ${prices[row]} ${volumes[row]}`;

/**
 * Many channels push their cached ticks on every join. For a short while after a break, this takes out those that
 * were counted before it. Each counted tick cancels one copy only, because identical ticks are separate trades.
 */
export class RepeatFilter {
  private readonly newest: number;
  private copies?: Map<string, number>;

  constructor(
    private readonly counted: Counted,
    private readonly startedAt: number,
  ) {
    this.newest = Math.max(counted.newest, newestOf(counted.latest));
  }

  isOver(now: number): boolean {
    return now - this.startedAt > WATCH_MS;
  }

  withoutRepeats(ticks: TickColumns): TickColumns {
    const rows = [...ticks.seconds.keys()].filter((row) => !this.isRepeat(ticks, row));
    return rows.length === ticks.seconds.length ? ticks : pickRows(ticks, rows);
  }

  private isRepeat(ticks: TickColumns, row: number): boolean {
    if (millisecondsAt(ticks, row) > this.newest) return false;
    const copies = (this.copies ??= this.countCopies());
    const key = keyOf(ticks, row);
    const left = copies.get(key);
    if (left !== undefined) return copies.set(key, left - 1) && left > 0;
    // As old as one that is not remembered, it is a repeat unless it is newer than its symbol's last trade.
    const [{ earlier }, second] = [this.counted, ticks.seconds[row]];
    return !!earlier && second < earlier.before && second <= earlier.lastSeconds[ticks.symbols[row]];
  }

  private countCopies(): Map<string, number> {
    const copies = new Map<string, number>();
    for (const row of this.counted.latest.seconds.keys()) {
      const key = keyOf(this.counted.latest, row);
      copies.set(key, (copies.get(key) ?? 0) + 1);
    }
    return copies;
  }
}

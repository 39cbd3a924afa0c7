import type { TickColumns } from '../../schema';
import { emptyTicks } from '../columns';
import type { MarketEngine, Tally } from '../engine';
import { NO_DAY } from './day';
import type { SavedSession } from './session-bars';
import { DAY_LIMITS, type DayStatus } from './schema';

/** An engine's state but for its rolling windows, bit for bit. */
export interface SavedDay extends SavedSession {
  names: string[];
  prices: Int32Array;
  status: DayStatus;
  tally: Tally;
  evicted: number;
  restartedAt: number | null;
  /** Files of format 1 may lack it. */
  restartedFrom?: number;
  arrivals: MarketEngine['arrivals'];
}

/** What a viewer starts from. */
export interface DaySnapshot extends SavedDay {
  /** The latest ticks. With them it has every tick from the epoch second `wholeFrom` on; 0 if it has all. */
  ticks: TickColumns;
  wholeFrom: number;
  waiting: number;
  lag: number | null;
  /** Names the keeper, so that no other answers this viewer's questions. */
  keeper?: string;
}

export function saveDay(engine: MarketEngine): SavedDay {
  const { slots, windows, day, tally, restartedAt, restartedFrom, arrivals } = engine;
  const { names, evicted } = slots;
  return {
    ...windows.session.save(names.length),
    names: [...names],
    prices: windows.savePrices(names.length),
    status: day.status,
    tally: { ...tally },
    evicted,
    restartedAt,
    restartedFrom,
    arrivals,
  };
}

export function snapshotOf(engine: MarketEngine): DaySnapshot {
  const { windows, waiting, lag } = engine;
  const ticks = windows.latest(DAY_LIMITS.snapshotTicks);
  const carried = ticks.prices.length;
  const after = carried < windows.taken ? windows.wholeFromAmong(carried) : 0;
  const wholeFrom = Math.max(engine.history.wholeFrom, after);
  return { ...saveDay(engine), ticks, wholeFrom, waiting, lag };
}

/** For a viewer whose server keeps no day. */
export function emptySnapshot(engine: MarketEngine): DaySnapshot {
  const none = new Float64Array(0);
  return {
    current: none,
    earlier: none,
    closes: none,
    names: [],
    prices: new Int32Array(0),
    status: NO_DAY,
    tally: Object.fromEntries(Object.keys(engine.tally).map((name) => [name, 0])) as unknown as Tally,
    evicted: 0,
    restartedAt: null,
    arrivals: null,
    ticks: emptyTicks(),
    wholeFrom: 0,
    waiting: 0,
    lag: null,
  };
}

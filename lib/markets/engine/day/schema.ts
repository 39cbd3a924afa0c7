import type { Gap } from '../../../feed/schema';
import type { SessionHours } from '../../../feed/session-calendar';
import type { TickBatch, TickColumns, WindowFigures } from '../../schema';

export const DAY_LIMITS = {
  /** How far back one-second candles and single trades go. */
  recentSeconds: 300,
  /** Of one symbol, for time and sales. */
  trades: 10_000,
  /** The latest ticks, which a snapshot carries one by one. */
  snapshotTicks: 2 ** 16,
  /** Minute candles, of all symbols together, that are held in memory. */
  barsInMemory: 2 ** 19,
  /** Beyond this many, the two oldest become one. */
  gaps: 200,
};

export const SPARK_SECONDS = 60;

export interface DayStatus {
  /** Only a day that one server keeps for all viewers is a session. Other figures are since a time. */
  basis: 'session' | 'since';
  /** From when ticks have been counted, in epoch milliseconds. After the open if the server began late. */
  since: number | null;
  /** The earliest tick that counts, if it is dated over a minute before that: the feed sent some of the past. */
  backfilledFrom?: number;
  /** That of the latest ticks. Null before the first, and where no server keeps the day. */
  session: SessionHours | null;
  /** Oldest first. */
  gaps: Gap[];
  /** When part of the feed was missing, such as a topic, and since when it has been. Only the keeper's are current. */
  partialGaps?: Gap[];
  partialSince?: number;
  /** Why the day is not being saved, in a sentence. */
  problem?: string;
  /** Some of it is made up. */
  simulated: boolean;
}

/** By slot; NaN where there is none. */
export type DayFigures = Record<
  'open' | 'high' | 'low' | 'value' | 'buyVolume' | 'sellVolume' | 'previousClose',
  Float64Array
>;

/**
 * The candles that traded, oldest first. `time` is the epoch second at which each starts. `vwap` and `deviation`,
 * which is weighted by volume, are the session's at the candle's end.
 */
export type CandleSeries = Record<
  'time' | 'open' | 'high' | 'low' | 'close' | 'volume' | 'buyVolume' | 'sellVolume' | 'vwap' | 'deviation',
  Float64Array
>;

/** Oldest first. `time` is in epoch milliseconds, and `side` is 1 for a purchase, -1 for a sale, or 0. */
export interface Trades {
  time: Float64Array;
  price: Float64Array;
  volume: Float64Array;
  side: Int8Array;
}

/** Ticks that were kept out, and those that wait for their time. */
export type Screened = Record<'wild' | 'overflow' | 'repeated' | 'waiting', number>;

/** What the keeping engine has decided, so that those who follow it decide nothing. It precedes its batch's ticks. */
export interface DayNews {
  /** A new session begins. */
  newSession?: {
    session: SessionHours;
    since: number;
    /** False if a later session's end was missed. */
    keepsCloses: boolean;
    /** A trade before this time is no close, as a later one may have been missed. */
    closesFrom?: number;
  };
  /** The feed's clock went back to this time. */
  restartedAt?: number;
  screened?: Screened;
  standing?: Pick<DayStatus, 'problem' | 'simulated'>;
}

/** Ticks as an engine counted them. Its symbols are that engine's slots. */
export interface CountedBatch extends TickBatch {
  news?: DayNews;
}

/** All that an engine knows of one symbol, once it has counted so many ticks. The first three hold bars. */
export interface SymbolRecord {
  counted: number;
  total: Float64Array;
  minutes: Float64Array;
  seconds: Float64Array;
  trades: TickColumns;
}

export interface RollingFigures extends WindowFigures {
  /** The window's oldest, partial second had left the tape, and is not counted. */
  wholeSeconds: boolean;
  /** The window's T, in epoch milliseconds. */
  end: number;
  /** Set if the figures have only the ticks from this time on. */
  partialFrom: number | null;
}

/** What a viewer asks of the keeping engine, about the time before it came. */
export interface DayQuestions {
  symbol(name: string): Promise<SymbolRecord | null>;
  window(seconds: number): Promise<RollingFigures & { counted: number }>;
  /** For each slot in turn, the closes of the `SPARK_SECONDS` before `endSecond`. */
  sparks(slots: number[]): Promise<{ endSecond: number; closes: Float64Array }>;
}

import type { Axis, Model, Percentile, Unknown } from './schema';

/** What the weighted history says about yearly returns. */
export interface HistorySummary {
  from: string;
  to: string;
  wholeYears: number;
  meanReturn: number | null;
  volatility: number | null;
  weights: Record<string, number>;
}

/** The return model as it ran, with defaults and estimates filled in; null where it has no such input. */
export interface Assumptions {
  model: Model;
  meanReturn: number | null;
  volatility: number | null;
  degreesOfFreedom: number | null;
  blockYears: number | null;
  /** Where assets are modelled one by one: their figures, and the correlations in the same order. */
  assets: { name: string; meanReturn: number; volatility: number }[] | null;
  correlations: number[][] | null;
}

/** Paths that did not run out, counted by their nominal ending balance in bins of equal width. */
export interface Endings {
  from: number;
  width: number;
  counts: number[];
  below: number;
  above: number;
}

export type Interval = [low: number, high: number];

export type Fan = Record<Percentile, number[]>;

export interface ForecastResult {
  paths: number;
  /** Nominal balances for year 0 to `years`. */
  percentiles: Fan;
  /** The same in today's money. */
  realPercentiles: Fan;
  successRate: number;
  survivalRate: number;
  /** 95% intervals for the sampling error. Null for historical runs, which overlap and are no sample. */
  successInterval: Interval | null;
  survivalInterval: Interval | null;
  /** The share of paths that have run out by year 0 to `years`. */
  ranOutRates: number[];
  /** Null where the 5th and 95th percentiles end alike. */
  endings: Endings | null;
  realEndings: Endings | null;
  /** What was withdrawn in year 1 to `years`: nominal, and in first-year money. Null unless details were asked for. */
  spending: { nominal: Fan; real: Fan } | null;
  /** Each path's worst fall of its investments from a peak, a loss negative. Null unless details were asked for. */
  drawdowns: Record<Percentile, number> | null;
  assumptions: Assumptions;
  history: HistorySummary | null;
  warnings: string[];
}

export interface Solution {
  solveFor: Unknown;
  /** An amount, or under the percent rule the rate to withdraw. Null where no value reaches the goal. */
  value: number | null;
  unit: 'money' | 'rate';
  /** The chance with that value; where there is none, with the most favourable one tried. */
  chance: number;
}

export interface DecisionMap {
  x: Axis & { values: number[] };
  y: Axis & { values: number[] };
  paths: number;
  /** chances[y][x]; null for a cell that is not computed yet or cannot be. */
  chances: (number | null)[][];
}

export interface Tornado {
  chance: number;
  /** The widest swing first. */
  bars: {
    field: Exclude<Axis['field'], 'weight'>;
    /** Where assets are modelled one by one, all are moved, and `value` is by how much. */
    everyAsset: boolean;
    low: { value: number; chance: number };
    high: { value: number; chance: number };
  }[];
}

export interface Comparison {
  name: string;
  result: ForecastResult;
}

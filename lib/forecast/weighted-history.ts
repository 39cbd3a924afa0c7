import { InputError } from '../errors';
import { listSome } from '../format/numbers';
import { periodLabel, type AssetHistory, type History } from '../history/history';
import { totalWeight } from '../portfolios/weights';
import { mean, sampleDeviation } from '../stats/summary';
import type { HistorySummary } from './schema';

/** With fewer whole years than this, their deviation is mostly noise; shorter periods do better. */
export const FEWEST_ESTIMATE_YEARS = 5;

interface Holding {
  asset: AssetHistory;
  weight: number;
}

function holdingsOf({ assets }: History, weights: Record<string, number> | undefined): Holding[] {
  if (!weights) return assets.map((asset) => ({ asset, weight: 1 / assets.length }));
  const total = totalWeight(weights);
  const byName = new Map(assets.map((asset) => [asset.name, asset]));
  return Object.entries(weights).flatMap(([name, weight]) => {
    const asset = byName.get(name);
    if (asset) return weight === 0 ? [] : [{ asset, weight: weight / total }];
    const columns = listSome([...byName.keys()], 20);
    throw new InputError(
      `weights names "${name}", which is not in the history. It has: ${columns}.`,
      'weights',
    );
  });
}

/** The periods from the latest first return to the earliest last one. */
function sharedSpan(holdings: Holding[]): { first: number; length: number } {
  const known = (value: number): boolean => !Number.isNaN(value);
  const spans = holdings.map(({ asset: { name, returns, gaps } }) => {
    if (!returns.some(known)) throw new InputError(`"${name}" has no whole period of history.`, 'weights');
    return {
      first: Math.min(returns.findIndex(known), gaps[0]?.from ?? Infinity),
      end: Math.max(returns.findLastIndex(known) + 1, gaps.at(-1)?.to ?? 0),
    };
  });
  const first = Math.max(...spans.map((span) => span.first));
  const length = Math.min(...spans.map((span) => span.end)) - first;
  if (length <= 0)
    throw new InputError('The weighted assets have no period of history in common.', 'weights');
  return { first, length };
}

/**
 * A portfolio's history over the span that its holdings share. A year may start in any period and wraps
 * round from the span's end to its start; the weights are set at its start and then drift.
 */
export class WeightedHistory {
  readonly periodsPerYear: number;
  readonly length: number;
  /** Starts of the calendar years whose growth is known, in order. */
  readonly wholeYearStarts: number[] = [];
  readonly summary: HistorySummary;
  /** True where holdings that start late or end early cut the span short. */
  readonly shortened: boolean;
  /** For each start, the value of 1 after each period of the year; NaN where it is not known. */
  private readonly values: Float64Array;

  constructor(history: History, weights?: Record<string, number>) {
    const holdings = holdingsOf(history, weights);
    const { first, length } = sharedSpan(holdings);
    const periods = (this.periodsPerYear = history.periodsPerYear);
    this.length = length;
    this.shortened = holdings.some((holding) => sharedSpan([holding]).length > length);
    this.values = new Float64Array(length * periods);
    for (const holding of holdings) this.add(holding, first);

    const firstPeriod = history.firstPeriod + first;
    for (
      let start = (periods - (firstPeriod % periods)) % periods;
      start + periods <= length;
      start += periods
    ) {
      if (!Number.isNaN(this.yearGrowth(start))) this.wholeYearStarts.push(start);
    }
    this.summary = {
      from: periodLabel(firstPeriod, periods),
      to: periodLabel(firstPeriod + length - 1, periods),
      wholeYears: this.wholeYearStarts.length,
      ...this.estimate(),
      weights: Object.fromEntries(holdings.map(({ asset, weight }) => [asset.name, weight])),
    };
  }

  /** Growth in one step of the year that begins at `start`; NaN where it is not known. */
  stepGrowth(start: number, step: number, stepsPerYear: number): number {
    if (stepsPerYear === 1) return this.yearGrowth(start);
    const stepsPerPeriod = stepsPerYear / this.periodsPerYear;
    const period = Math.floor(step / stepsPerPeriod);
    const before = period === 0 ? 1 : this.valueAfter(start, period - 1);
    return before === 0 ? 0 : (this.valueAfter(start, period) / before) ** (1 / stepsPerPeriod);
  }

  private yearGrowth(start: number): number {
    return this.valueAfter(start, this.periodsPerYear - 1);
  }

  private valueAfter(start: number, period: number): number {
    return Math.max(0, this.values[(start % this.length) * this.periodsPerYear + period]);
  }

  private add({ asset, weight }: Holding, first: number): void {
    const { length, periodsPerYear, values } = this;
    const gapsByEnd = new Map(asset.gaps.filter((gap) => gap.from >= first).map((gap) => [gap.to - 1, gap]));
    const own = new Float64Array(periodsPerYear + 1);
    own[0] = weight;
    for (let start = 0; start < length; start++) {
      for (let period = 0; period < periodsPerYear; period++) {
        const at = first + ((start + period) % length);
        const gap = Number.isNaN(asset.returns[at]) ? gapsByEnd.get(at) : undefined;
        own[period + 1] = gap
          ? (own[period + 1 - (gap.to - gap.from)] ?? NaN) * gap.growth
          : own[period] * (1 + asset.returns[at]);
        values[start * periodsPerYear + period] += own[period + 1];
      }
    }
  }

  private estimate(): Pick<HistorySummary, 'meanReturn' | 'volatility'> {
    const yearly = this.wholeYearStarts.length >= FEWEST_ESTIMATE_YEARS;
    const growths = yearly
      ? this.wholeYearStarts.map((start) => this.yearGrowth(start))
      : Array.from({ length: this.length }, (_, start) => this.valueAfter(start, 0)).filter(Number.isFinite);
    if (growths.length < 2) return { meanReturn: null, volatility: null };
    const periods = yearly ? 1 : this.periodsPerYear;
    const growth = mean(growths);
    const relativeVariance = growth === 0 ? 0 : (sampleDeviation(growths) / growth) ** 2;
    return {
      meanReturn: growth ** periods - 1,
      volatility: growth ** periods * Math.sqrt(Math.expm1(periods * Math.log1p(relativeVariance))),
    };
  }
}

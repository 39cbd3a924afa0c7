// Works out what a column of numbers is. Where the evidence does not settle it, these ask.
import { isWeekend } from '../calendar';
import { median } from '../stats/summary';
import type { NumberColumn } from './number-column';
import { question, type Choice } from './schema';
import { headerMeaning, saysPercent } from './vocabulary';

type Kind = Choice<'kind'>;
type Units = Choice<'units'>;

export interface Evidence {
  name: string;
  meaning: ReturnType<typeof headerMeaning>;
  percentSigns: NumberColumn['percentSigns'];
  percentHeader: boolean;
  lowest: number;
  negativeShare: number;
  typicalSize: number;
  rootMeanSquare: number;
  /** The usual step from one value to the next, over the usual size: a few percent for prices, about 1 for returns. */
  roughness: number;
}

const SMOOTH = 0.35;
/** Hardly any return is usually this large, even in percent. */
const SURELY_A_PRICE = 25;
/** Smooth values under this may be a cash return as well as a price. */
const LIKELY_A_PRICE = 0.5;
/** Yearly size of the returns if they are fractions: up to the first is believable, beyond the second is not. */
const FRACTION_UP_TO = 0.9;
const PERCENT_FROM = 2;

export function gatherEvidence(
  name: string,
  labels: string[],
  { values, percentSigns }: NumberColumn,
): Evidence {
  const known = values.filter((value) => !Number.isNaN(value));
  const typicalSize = median(known.map(Math.abs));
  const steps = known.subarray(1).map((value, at) => Math.abs(value - known[at]));
  return {
    name,
    meaning: labels.map(headerMeaning).find(Boolean) ?? null,
    percentSigns,
    percentHeader: labels.some(saysPercent),
    lowest: known.reduce((lowest, value) => Math.min(lowest, value), Infinity),
    negativeShare: known.filter((value) => value < 0).length / known.length,
    typicalSize,
    rootMeanSquare: Math.sqrt(known.reduce((sum, value) => sum + value * value, 0) / known.length),
    roughness: median(steps) / typicalSize,
  };
}

function certainKind(column: Evidence): Kind | null {
  const smooth = column.roughness < SMOOTH;
  if (column.meaning === 'yield' && smooth) return null;
  if (column.percentSigns !== 'none') return 'returns';
  if (column.negativeShare > 0 && !smooth) return 'returns';
  if (column.meaning === 'prices') return 'prices';
  // A "return" that climbs smoothly is cumulative, or an index.
  if (column.typicalSize >= SURELY_A_PRICE)
    return column.meaning === 'returns' || column.percentHeader ? null : 'prices';
  return column.meaning === 'returns' && (!smooth || column.typicalSize < LIKELY_A_PRICE) ? 'returns' : null;
}

export function decideKind(column: Evidence, table: Evidence[]): Kind {
  const certain = certainKind(column);
  if (certain) return certain;
  const { name, meaning, roughness, typicalSize, rootMeanSquare, lowest, negativeShare } = column;
  if (meaning === 'yield') {
    throw question(
      'kind',
      `"${name}" looks like a yield or an interest rate, which is neither prices nor returns. If it is one of them, say which.`,
    );
  }
  const besideReturns = table.some(
    (other) => certainKind(other) === 'returns' && rootMeanSquare < 3 * other.rootMeanSquare,
  );
  if (besideReturns) return 'returns';
  const likePrices = roughness < SMOOTH && negativeShare < 0.02 && meaning === null && !column.percentHeader;
  if (likePrices && (typicalSize >= LIKELY_A_PRICE || table.some((other) => certainKind(other) === 'prices')))
    return 'prices';
  if (rootMeanSquare < LIKELY_A_PRICE && (lowest <= 0 || roughness === 0 || !(roughness < SMOOTH)))
    return 'returns';
  throw question('kind', `"${name}" could hold prices or returns.`);
}

function certainUnits(column: Evidence, periodsPerYear: number): Units | null {
  if (column.percentHeader || column.lowest < -1) return 'percent';
  // Yearly gains of several hundred percent do occur, so there the usual size must be large too.
  const size = periodsPerYear === 1 ? column.typicalSize : column.rootMeanSquare;
  return size * Math.sqrt(periodsPerYear) > PERCENT_FROM ? 'percent' : null;
}

/** `table` is the file's columns of returns without percent signs, which share their units. */
export function decideUnits(column: Evidence, table: Evidence[], periodsPerYear: number): Units {
  if (certainUnits(column, periodsPerYear)) return 'percent';
  const yearlySize = (each: Evidence): number => each.rootMeanSquare * Math.sqrt(periodsPerYear);
  const inPercent = table.filter((other) => certainUnits(other, periodsPerYear));
  // Cash beside stocks is about a fifteenth of their size; fractions beside percents are a hundredth.
  if (inPercent.some((other) => column.rootMeanSquare * 40 > other.rootMeanSquare)) return 'percent';
  if (inPercent.length === 0 && yearlySize(column) <= FRACTION_UP_TO) return 'fraction';
  throw question('units', `The returns in "${column.name}" could be percents or fractions.`);
}

const SPACINGS: [Choice<'frequency'>, fewestDays: number, mostDays: number][] = [
  ['daily', 1, 4],
  ['weekly', 5, 9],
  ['monthly', 26, 35],
  ['quarterly', 85, 97],
  ['yearly', 355, 375],
];
/** Two days in seven where weekends trade; a market with a Sunday session has one in five. */
const WEEKEND_SHARE = 0.24;

export function decideFrequency(days: Int32Array): Choice<'frequency'> {
  const steps = days
    .subarray(1)
    .map((day, at) => day - days[at])
    .sort();
  const usual = steps[(steps.length - 1) >> 1];
  const frequency = SPACINGS.find(([, fewest, most]) => usual >= fewest && usual <= most)?.[0];
  if (!frequency)
    throw question('frequency', `The dates are usually ${usual} days apart, which is no usual frequency.`);
  const everyDay = frequency === 'daily' && days.filter(isWeekend).length > days.length * WEEKEND_SHARE;
  return everyDay ? 'every-day' : frequency;
}

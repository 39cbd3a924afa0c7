import { InputError } from '../errors';
import { plural } from '../format/numbers';
import type { WeightedHistory } from './weighted-history';

/** Stretches of history that a path can live through. */
export interface Replay {
  kind: 'replay';
  /** Whether each path picks its stretches at random; if not, path i lives through stretch i. */
  random: boolean;
  stretches: number;
  stepsPerStretch: number;
  /** growth[step × stretches + stretch] */
  growth: Float64Array;
}

/** Keeps the stretches of `years` years from each of `starts` that have no unknown step. */
function stretchesFrom(
  history: WeightedHistory,
  starts: number[],
  years: number,
  stepsPerYear: number,
): Omit<Replay, 'random'> {
  const stepsPerStretch = years * stepsPerYear;
  const growthAt = (start: number, step: number): number => {
    const yearStart = start + Math.floor(step / stepsPerYear) * history.periodsPerYear;
    return history.stepGrowth(yearStart, step % stepsPerYear, stepsPerYear);
  };
  const known = starts.filter((start) => {
    for (let step = 0; step < stepsPerStretch; step++) if (Number.isNaN(growthAt(start, step))) return false;
    return true;
  });
  const growth = new Float64Array(stepsPerStretch * known.length);
  for (let step = 0, at = 0; step < stepsPerStretch; step++) {
    for (const start of known) growth[at++] = growthAt(start, step);
  }
  return { kind: 'replay', stretches: known.length, stepsPerStretch, growth };
}

export function historicalReplay(history: WeightedHistory, years: number, stepsPerYear: number): Replay {
  const starts = history.wholeYearStarts.filter(
    (start) => start + years * history.periodsPerYear <= history.length,
  );
  const replay = stretchesFrom(history, starts, years, stepsPerYear);
  if (replay.stretches > 0) return { ...replay, random: false };
  const { from, to, wholeYears } = history.summary;
  throw new InputError(
    `The history (${from} to ${to}) has ${plural(wholeYears, 'whole calendar year')}, and no unbroken run of ` +
      `${plural(years, 'year')} to replay. Use fewer years, or the bootstrap model.`,
    'years',
  );
}

/** The cube root of the sample's length is the usual rate for a block bootstrap. */
export function defaultBlockYears(history: WeightedHistory): number {
  return Math.max(1, Math.round(Math.cbrt(history.length / history.periodsPerYear)));
}

/** A circular block bootstrap: a block starts in any period, so each is drawn equally often. */
export function bootstrapReplay(history: WeightedHistory, blockYears: number, stepsPerYear: number): Replay {
  const { from, to } = history.summary;
  // A block as long as the history would hold the same returns every time.
  if (2 * blockYears * history.periodsPerYear > history.length) {
    throw new InputError(
      `The bootstrap needs ${2 * blockYears} years of history for blockYears of ${blockYears}, ` +
        `and the history runs from ${from} to ${to}.`,
      'blockYears',
    );
  }
  const starts = Array.from({ length: history.length }, (_, start) => start);
  const replay = stretchesFrom(history, starts, blockYears, stepsPerYear);
  if (replay.stretches > 1) return { ...replay, random: true };
  throw new InputError(
    `The history has too many gaps for blocks of ${plural(blockYears, 'year')}. Lower blockYears, or fill the gaps.`,
    'blockYears',
  );
}

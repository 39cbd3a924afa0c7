import { InputError } from '../errors';
import { isWithin } from '../format/limit';
import { formatRate, listSome, plural } from '../format/numbers';
import { isPriceIndexName } from '../history/asset-names';
import { bootstrapReplay, defaultBlockYears, historicalReplay, type Replay } from './replay';
import { DEFAULTS, LIMITS, type Assumptions, type Scenario } from './schema';
import { FEWEST_ESTIMATE_YEARS, type WeightedHistory } from './weighted-history';

/** A step's growth is max(0, centre + spread × shock), or centre × e^(spread × shock). */
export interface Shocks {
  kind: 'linear' | 'lognormal';
  centre: number;
  spread: number;
  /** Of the Student-t shock; null for a normal one. */
  degreesOfFreedom: number | null;
}

/** A scenario reduced to what each step does: balance = max(0, balance × growth × kept + flow). */
export interface Plan {
  initial: number;
  years: number;
  stepsPerYear: number;
  paths: number;
  seed: number;
  kept: number;
  /** The net flow of one step, in each year. */
  flows: number[];
  returns: Shocks | Replay;
}

export interface Prepared {
  plan: Plan;
  assumptions: Assumptions;
  warnings: string[];
}

type ReturnModel = Pick<Prepared, 'assumptions' | 'warnings'> & { returns: Shocks | Replay };

const UNUSUAL_MEAN_RETURN = 0.5;
const SHORT_HISTORY_YEARS = 15;

function givenOrEstimated(
  field: 'meanReturn' | 'volatility',
  scenario: Scenario,
  history?: WeightedHistory,
): number {
  const value = scenario[field] ?? history?.summary[field];
  if (value === undefined) throw new InputError(`${field} is required when there is no history.`, field);
  if (value === null) throw new InputError(`The history is too short to estimate ${field}. Set it.`, field);
  if (isWithin(value, LIMITS[field])) return value;
  throw new InputError(
    `The history gives a ${field} of ${formatRate(value)}, which is beyond the limits.`,
    field,
  );
}

function parametricModel(scenario: Scenario, history?: WeightedHistory): ReturnModel {
  const { model, stepsPerYear } = scenario;
  const meanReturn = givenOrEstimated('meanReturn', scenario, history);
  const volatility = givenOrEstimated('volatility', scenario, history);
  const degreesOfFreedom =
    model === 'student-t' ? (scenario.degreesOfFreedom ?? DEFAULTS.degreesOfFreedom) : null;

  // Independent steps multiply both E[growth] and E[growth²], so each takes the root of both.
  const growth = (1 + meanReturn) ** (1 / stepsPerYear);
  const logVariance = Math.log1p((volatility / (1 + meanReturn)) ** 2) / stepsPerYear;
  const toUnitVariance = degreesOfFreedom ? Math.sqrt(1 - 2 / degreesOfFreedom) : 1;
  const shape =
    model === 'lognormal'
      ? ({
          kind: 'lognormal',
          centre: growth * Math.exp(-logVariance / 2),
          spread: Math.sqrt(logVariance),
        } as const)
      : ({
          kind: 'linear',
          centre: growth,
          spread: growth * Math.sqrt(Math.expm1(logVariance)) * toUnitVariance,
        } as const);

  const warnings: string[] = [];
  if (meanReturn >= UNUSUAL_MEAN_RETURN)
    warnings.push(`The mean return is ${formatRate(meanReturn)} a year.`);
  const estimated = scenario.meanReturn === undefined || scenario.volatility === undefined;
  if (history && estimated) {
    warnings.push(...historyWarnings(history));
    if (history.periodsPerYear > 1 && history.summary.wholeYears < FEWEST_ESTIMATE_YEARS) {
      warnings.push('Return and volatility are compounded from shorter periods, for lack of whole years.');
    }
  }
  return {
    returns: { ...shape, degreesOfFreedom },
    assumptions: { model, meanReturn, volatility, degreesOfFreedom, blockYears: null },
    warnings,
  };
}

function replayModel(scenario: Scenario, history?: WeightedHistory): ReturnModel {
  const { model, years, stepsPerYear } = scenario;
  if (!history) throw new InputError(`The ${model} model needs a history of prices or returns.`, 'history');
  const blockYears = model === 'bootstrap' ? (scenario.blockYears ?? defaultBlockYears(history)) : null;
  const warnings = historyWarnings(history);
  if (stepsPerYear > history.periodsPerYear) {
    warnings.push(
      "The history is coarser than monthly, so each period's return is spread evenly over its months.",
    );
  }
  return {
    returns: blockYears
      ? bootstrapReplay(history, blockYears, stepsPerYear)
      : historicalReplay(history, years, stepsPerYear),
    assumptions: { model, meanReturn: null, volatility: null, degreesOfFreedom: null, blockYears },
    warnings,
  };
}

function historyWarnings(history: WeightedHistory): string[] {
  const { from, to, weights } = history.summary;
  const warnings: string[] = [];
  if (history.shortened)
    warnings.push(`The weighted assets share only ${from} to ${to}, so that span is used.`);
  if (history.length < SHORT_HISTORY_YEARS * history.periodsPerYear) {
    const span = plural(history.summary.wholeYears, 'whole calendar year');
    warnings.push(`The history has only ${span} (${from} to ${to}), which is a weak guide to the long run.`);
  }
  for (const name of Object.keys(weights).filter(isPriceIndexName)) {
    warnings.push(
      `"${name}" is held as an asset, but looks like a measure of inflation. Set weights to leave it out.`,
    );
  }
  return warnings;
}

function ignoredFields(scenario: Scenario, assumptions: Assumptions, history?: WeightedHistory): string[] {
  const ignored = (['meanReturn', 'volatility', 'degreesOfFreedom', 'blockYears'] as const).filter(
    (field) => scenario[field] !== undefined && assumptions[field] === null,
  );
  return [
    ...(ignored.length ? [`The ${scenario.model} model does not use ${listSome(ignored)}.`] : []),
    ...(scenario.weights && !history ? ['weights has no effect without a history.'] : []),
  ];
}

export function prepare(scenario: Scenario, history?: WeightedHistory): Prepared {
  const { initial, years, stepsPerYear, seed, contribution, withdrawal, inflation, fee, model } = scenario;
  const replays = model === 'bootstrap' || model === 'historical';
  const { returns, assumptions, warnings } = (replays ? replayModel : parametricModel)(scenario, history);
  const plan: Plan = {
    initial,
    years,
    stepsPerYear,
    seed,
    paths: returns.kind === 'replay' && !returns.random ? returns.stretches : scenario.paths,
    kept: (1 - fee) ** (1 / stepsPerYear),
    flows: Array.from(
      { length: years },
      (_, year) => ((contribution - withdrawal) * (1 + inflation) ** year) / stepsPerYear,
    ),
    returns,
  };
  return { plan, assumptions, warnings: [...warnings, ...ignoredFields(scenario, assumptions, history)] };
}

import * as z from 'zod/mini';
import { InputError } from '../errors';
import { formatNumber, formatRate, listSome } from '../format/numbers';
import { describeLimit, isWithin, type Limit } from '../format/limit';
import { totalWeight, WEIGHT_LIMIT, weightsSumToOne } from '../portfolios/weights';

export const MODELS = ['lognormal', 'normal', 'student-t', 'bootstrap', 'historical'] as const;
export type Model = (typeof MODELS)[number];

export const PERCENTILES = [5, 25, 50, 75, 95] as const;
export type Percentile = (typeof PERCENTILES)[number];

/** Draws kept for re-runs, over all workers. Steps beyond it are drawn again on each run. */
export const DRAW_BUDGET_BYTES = 192 * 2 ** 20;

const MONEY: Limit = { unit: 'money', min: 0, max: 1e15 };

export const LIMITS = {
  initial: MONEY,
  contribution: MONEY,
  withdrawal: MONEY,
  years: { unit: 'count', min: 1, max: 100, whole: true },
  meanReturn: { unit: 'rate', min: -0.99, max: 2 },
  volatility: { unit: 'rate', min: 0, max: 4 },
  inflation: { unit: 'rate', min: -0.5, max: 1 },
  fee: { unit: 'rate', min: 0, max: 0.5 },
  paths: { unit: 'count', min: 1, max: 2_000_000, whole: true },
  seed: { unit: 'count', min: 0, max: Number.MAX_SAFE_INTEGER, whole: true },
  degreesOfFreedom: { unit: 'count', min: 2.01, max: 1000 },
  blockYears: { unit: 'count', min: 1, max: 30, whole: true },
} satisfies Record<string, Limit>;
export type NumberField = keyof typeof LIMITS;

function bounded(limit: Limit): z.ZodMiniNumber<number> {
  const error = describeLimit(limit) + (limit.unit === 'rate' ? ' (a fraction: 0.07 is 7%)' : '');
  return z.number({ error }).check(z.refine((value) => isWithin(value, limit), { error }));
}

export const DEFAULTS = {
  model: 'lognormal',
  contribution: 0,
  withdrawal: 0,
  inflation: 0,
  fee: 0,
  paths: 100_000,
  seed: 1,
  stepsPerYear: 1,
  degreesOfFreedom: 5,
} as const;

const scenarioSchema = z.strictObject(
  {
    initial: bounded(LIMITS.initial),
    years: bounded(LIMITS.years),
    model: z._default(z.enum(MODELS, { error: `one of ${MODELS.join(', ')}` }), DEFAULTS.model),
    meanReturn: z.optional(bounded(LIMITS.meanReturn)),
    volatility: z.optional(bounded(LIMITS.volatility)),
    degreesOfFreedom: z.optional(bounded(LIMITS.degreesOfFreedom)),
    blockYears: z.optional(bounded(LIMITS.blockYears)),
    weights: z.optional(
      z.record(z.string(), bounded(WEIGHT_LIMIT), { error: 'an object of names and weights' }),
    ),
    contribution: z._default(bounded(LIMITS.contribution), DEFAULTS.contribution),
    withdrawal: z._default(bounded(LIMITS.withdrawal), DEFAULTS.withdrawal),
    inflation: z._default(bounded(LIMITS.inflation), DEFAULTS.inflation),
    fee: z._default(bounded(LIMITS.fee), DEFAULTS.fee),
    paths: z._default(bounded(LIMITS.paths), DEFAULTS.paths),
    seed: z._default(bounded(LIMITS.seed), DEFAULTS.seed),
    stepsPerYear: z._default(z.literal([1, 12], { error: '1 or 12' }), DEFAULTS.stepsPerYear),
  },
  { error: 'a JSON object' },
);

export type Scenario = z.output<typeof scenarioSchema>;
export type ScenarioInput = z.input<typeof scenarioSchema>;

function refusal(issue: z.core.$ZodIssue): InputError {
  if (issue.code === 'unrecognized_keys') {
    const known = Object.keys(scenarioSchema.shape).join(', ');
    return new InputError(`Unknown field: ${listSome(issue.keys)}. The fields are ${known}.`, issue.keys[0]);
  }
  const name = issue.path.join('.') || 'The scenario';
  const message =
    issue.input === undefined
      ? `${name} is required: give ${issue.message}.`
      : `${name} must be ${issue.message}, not ${shown(issue.input)}.`;
  return new InputError(message, issue.path[0]?.toString());
}

function shown(value: unknown): string {
  return typeof value === 'number' ? String(value) : JSON.stringify(value).slice(0, 60);
}

export function parseScenario(input: unknown): Scenario {
  const parsed = scenarioSchema.safeParse(input, { reportInput: true });
  if (!parsed.success) {
    // A misspelt field also makes a required one absent; the misspelling is the cause.
    const { issues } = parsed.error;
    throw refusal(issues.find((issue) => issue.code === 'unrecognized_keys') ?? issues[0]);
  }
  const { weights } = parsed.data;
  const total = totalWeight(weights ?? {});
  if (weights && !weightsSumToOne(total)) {
    throw new InputError(
      `weights must sum to 1, not ${formatNumber(total)} (${formatRate(total)}).`,
      'weights',
    );
  }
  return parsed.data;
}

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

export interface ForecastResult {
  paths: number;
  /** Nominal balances for year 0 to `years`. */
  percentiles: Record<Percentile, number[]>;
  successRate: number;
  survivalRate: number;
  /** 95% intervals for the sampling error. Null for historical runs, which overlap and are no sample. */
  successInterval: Interval | null;
  survivalInterval: Interval | null;
  /** The share of paths that have run out by year 0 to `years`. */
  ranOutRates: number[];
  /** Null where the 5th and 95th percentiles end alike. */
  endings: Endings | null;
  assumptions: Assumptions;
  history: HistorySummary | null;
  warnings: string[];
}

import { isoDate } from '../../calendar';
import { InputError, isInputError } from '../../errors';
import { checkSum } from '../../fields/parse';
import { scaledToOne, type Weights } from '../../portfolios/weights';
import type { SeriesTable } from '../../series/schema';
import { byName, riskSharesOf } from '../mixes';
import { parsePlan } from '../read';
import type {
  Allocation,
  Backtest,
  Basis,
  Choice,
  Frontier,
  Mark,
  Marks,
  Mix,
  Plan,
  PlanInput,
  WeightRanges,
} from '../schema';
import { diagonalOf } from '../vectors';
import { checkTest, checkWindow, simulate } from './backtest';
import {
  covarianceOf,
  estimateWarnings,
  modelOf,
  observe,
  twinWarnings,
  type Observed,
} from './estimates/estimates';
import { assetNames, sampleOf, type Sample } from './estimates/sample';
import { measured, type Model } from './frontier/model';
import { Line } from './frontier/line';
import { trace } from './frontier/trace';
import { limitsOf } from './frontier/limits';
import { richestVertex } from './frontier/vertex';
import { Latest } from './latest';
import {
  answerTo,
  checkMethod,
  RepeatedChoice,
  type Pause,
  type Problem,
  type Tools,
} from './methods/choose';
import { highestSharpe } from './methods/on-frontier';
import { equalRisk, unequalRiskWarnings } from './methods/risk-parity';
import type { LoadHighs } from './methods/shortfall';
import { vectorOf } from './names';
import { weightRanges } from './resample';
import type { Solver } from './solver';

interface Estimated {
  basis: Basis;
  model: Model;
  sample?: Sample;
}

const IN_SAMPLE = 'The weights were chosen on the same periods that test them, which flatters the result.';
const OWN_FIGURES =
  "The plan's own figures and views apply to every window. If they were set with hindsight, so is the result.";

function markOf(find: () => Mix): Mark {
  try {
    return { mix: find() };
  } catch (error) {
    if (isInputError(error)) return { refusal: error.message };
    throw error;
  }
}

/**
 * Chooses weights and tests them. Every method takes a plan, and throws an InputError that names the cause where there is no
 * answer. Estimates are kept for as long as the same table object is passed, so do not change one in place.
 *
 * @example
 * const engine: AllocationEngine = await createAllocationEngine();
 */
export class AllocationEngine {
  private readonly tools: Tools;
  private readonly samples = new Latest<Sample>();
  private readonly observations = new Latest<Observed>();
  private readonly priors = new Latest<{ covariance: Float64Array; warnings: string[] }>();
  private readonly names = new Latest<string[]>();
  private readonly distinctNames = new Latest<string[]>();
  private readonly estimates = new Latest<Estimated>();
  private readonly line = new Line();
  private readonly traced = new Latest<Line>();
  private readonly frontiers = new Latest<Frontier>();

  constructor(solver: Solver, loadHighs: LoadHighs) {
    let loading: ReturnType<LoadHighs> | undefined;
    const forget = (error: unknown): never => {
      loading = undefined;
      throw error;
    };
    this.tools = { solver, loadHighs: () => (loading ??= loadHighs().catch(forget)) };
  }

  /** The estimates alone, which stand even where the limits cannot be met. */
  basis(input: PlanInput, table?: SeriesTable): Basis {
    return this.estimate(parsePlan(input), table).basis;
  }

  /** The exact frontier, at 100 points. The same limits and estimates give the same object. */
  frontier(input: PlanInput, table?: SeriesTable): Frontier {
    const { basis, line, key } = this.pose(parsePlan(input), table);
    return this.frontiers.of(key, () => {
      const found = line();
      return {
        ...basis,
        corners: found.corners().map((turn) => found.figuresAt(turn)),
        points: found.points(),
      };
    });
  }

  /** The mixes at the frontier's corners. Every other efficient mix is a blend of two neighbours. */
  corners(input: PlanInput, table?: SeriesTable): Mix[] {
    const { model, line } = this.pose(parsePlan(input), table);
    const found = line();
    return found.corners().map((turn) => measured(model, found.weightsAt(turn)));
  }

  /** The mixes of least variance, highest Sharpe ratio and equal risk, or why one does not exist. */
  marks(input: PlanInput, table?: SeriesTable): Marks {
    const { names, model, limits, line } = this.pose(parsePlan(input), table);
    const { weights, miss } = highestSharpe(line(), model.riskFree, names);
    return {
      minVariance: { mix: measured(model, line().weightsAt(0)) },
      maxSharpe: miss ? { refusal: miss.error.message } : { mix: measured(model, weights) },
      riskParity: markOf(() => equalRisk(model, limits)),
    };
  }

  /** Any weights under the plan's estimates, whatever its limits. */
  measure(input: PlanInput, table: SeriesTable | undefined, weights: Weights): Mix {
    const { basis, model } = this.estimate(parsePlan(input), table);
    checkSum('weights', weights);
    return measured(model, vectorOf(basis.names, scaledToOne(weights), 'weights'));
  }

  /** The mix that the plan's method chooses. */
  async choose(input: PlanInput, table?: SeriesTable, pause?: Pause): Promise<Choice> {
    const plan = parsePlan(input);
    const names = this.namesOf(plan, table);
    checkMethod(plan, names.length, table && this.sample(table, names, plan).days.length);
    const problem = this.pose(plan, table);
    const { weights, miss, expectedShortfall } = await answerTo(
      this.tools,
      plan,
      problem,
      pause && (() => pause(0)),
    );
    if (miss) throw miss.error;
    const isTargetIdle = plan.target !== undefined && !plan.method.startsWith('target-');
    const idle = isTargetIdle ? [`${plan.method} does not use target.`] : [];
    const mix = measured(problem.model, weights);
    const unequal =
      plan.method === 'risk-parity' ? unequalRiskWarnings(mix, problem.model, problem.limits) : [];
    return { ...mix, expectedShortfall, warnings: [...problem.basis.warnings, ...idle, ...unequal] };
  }

  /** The chosen weights and the frontier by name, as `fanline allocate` gives them. */
  async allocate(input: PlanInput, table?: SeriesTable): Promise<Allocation> {
    const plan = parsePlan(input);
    const choice = await this.choose(plan, table);
    const { names, assets, span, shrinkageIntensity, points } = this.frontier(plan, table);
    const { expectedReturn, volatility, sharpe, expectedShortfall, warnings } = choice;
    const shares = riskSharesOf(choice);
    return {
      method: plan.method,
      weights: byName(names, choice.weights),
      expectedReturn,
      volatility,
      sharpe,
      ...(expectedShortfall === undefined ? {} : { expectedShortfall }),
      riskShares: shares && byName(names, shares),
      assets: Object.fromEntries(names.map((name, at) => [name, assets[at]])),
      frontier: points.map((point) => ({
        expectedReturn: point.expectedReturn,
        volatility: point.volatility,
        weights: byName(names, point.weights),
      })),
      span,
      shrinkageIntensity,
      warnings,
    };
  }

  /** Each weight's range over histories drawn from this one. The same seed gives the same ranges. */
  async resample(input: PlanInput, table: SeriesTable | undefined, pause?: Pause): Promise<WeightRanges> {
    if (!table) throw new InputError('Resampling needs a history.', 'resamples', 'needs_history');
    const plan = parsePlan(input);
    const names = this.namesOf(plan, table);
    const sample = this.sample(table, names, plan);
    return weightRanges(this.repeated(plan, names, sample, sample.days.length), names, sample, plan, pause);
  }

  /** Runs fixed `weights`, the method walked forward by `window`, or with `inSample` its choice on the whole history. */
  async backtest(input: PlanInput, table: SeriesTable, pause?: Pause): Promise<Backtest> {
    const plan = parsePlan(input);
    checkTest(plan);
    const { weights, window, assets = {} } = plan;
    const held = Object.keys(weights ?? {}).filter((name) => weights![name] !== 0);
    const names = weights ? [...new Set([...Object.keys(assets), ...held])] : this.namesOf(plan, table);
    const sample = this.sample(table, names, plan);
    if (window !== undefined) return this.walkForward(plan, names, sample, window, pause);
    const choice = weights ? undefined : await this.choose(plan, table, pause);
    const fixed = choice?.weights ?? vectorOf(names, scaledToOne(weights!), 'weights');
    const result = await simulate(names, sample, plan, () => fixed);
    return choice
      ? { ...result, warnings: [...new Set([IN_SAMPLE, ...result.warnings, ...choice.warnings])] }
      : result;
  }

  private async walkForward(
    plan: Plan,
    names: string[],
    sample: Sample,
    window: number,
    pause?: Pause,
  ): Promise<Backtest> {
    checkWindow(window, sample);
    const choice = this.repeated(plan, names, sample, window);
    const result = await simulate(names, sample, plan, async (period) => {
      const rest = pause && (() => pause((period - window) / (sample.days.length - window)));
      await rest?.();
      try {
        return await choice.weightsFor(sample.columns, rest, { first: period - window, length: window });
      } catch (error) {
        if (!isInputError(error)) throw error;
        throw new InputError(
          `In the window to ${isoDate(sample.days[period - 1])}: ${error.message}`,
          error.field,
        );
      }
    });
    const terms = Object.values(plan.assets ?? {});
    const hasOwnFigures =
      plan.market ??
      plan.correlations ??
      terms.some((own) => (own.meanReturn ?? own.volatility) !== undefined);
    result.warnings.push(
      ...estimateWarnings(names, plan, window),
      ...choice.warnings('windows'),
      ...(hasOwnFigures ? [OWN_FIGURES] : []),
    );
    return result;
  }

  private repeated(plan: Plan, names: string[], sample: Sample, periods: number): RepeatedChoice {
    checkMethod(plan, names.length, periods);
    const limits = limitsOf(names, plan);
    // Limits at odds are the plan's fault, and no window's or draw's.
    richestVertex(limits, new Float64Array(names.length));
    return new RepeatedChoice(this.tools, plan, limits, sample.periodsPerYear);
  }

  private sample(table: SeriesTable, names: string[], plan: Plan): Sample {
    return this.samples.of([table, plan.from, plan.to, names], () => sampleOf(table, names, plan));
  }

  /** Kept, so that it can be a key. */
  private namesOf(plan: Plan, table?: SeriesTable): string[] {
    return this.names.of([table, ...Object.keys(plan.assets ?? {})], () => {
      const names = assetNames(plan, table);
      return this.distinctNames.of(names, () => names);
    });
  }

  private estimate(plan: Plan, table?: SeriesTable): Estimated {
    const names = this.namesOf(plan, table);
    const sample = table && this.sample(table, names, plan);
    const { shrinkage, correlations, riskFree, market, views, riskAversion, tau } = plan;
    const observed =
      sample &&
      this.observations.of([sample, shrinkage], () =>
        observe(this.tools.solver, sample.columns, sample.periodsPerYear, shrinkage),
      );
    const terms = Object.values(plan.assets ?? {});
    const prior = this.priors.of(
      [names, observed, JSON.stringify(correlations), ...terms.map((own) => own.volatility)],
      () => {
        const covariance = covarianceOf(names, plan, observed);
        return { covariance, warnings: twinWarnings(names, covariance) };
      },
    );
    const beliefs = JSON.stringify([shrinkage, riskFree, market, views, riskAversion, tau]);
    return this.estimates.of([prior, beliefs, ...terms.map((own) => own.meanReturn)], () => {
      const model = modelOf(names, plan, observed, prior.covariance);
      const variances = diagonalOf(model.covariance);
      const basis = {
        names,
        assets: names.map((_, at) => ({ meanReturn: model.means[at], volatility: Math.sqrt(variances[at]) })),
        span: sample?.span ?? null,
        shrinkageIntensity: observed?.shrinkageIntensity ?? null,
        warnings: [
          ...(sample?.warnings ?? []),
          ...estimateWarnings(names, plan, sample?.days.length),
          ...prior.warnings,
        ],
      };
      return { basis, model, sample };
    });
  }

  private pose(plan: Plan, table?: SeriesTable): Problem & { basis: Basis; key: unknown[] } {
    const { basis, model, sample } = this.estimate(plan, table);
    const limits = limitsOf(basis.names, plan);
    const key = [model, JSON.stringify([plan.assets, plan.min, plan.max, plan.groups])];
    const line = (): Line =>
      this.traced.of(key, () => this.line.load(model, trace(this.tools.solver, model, limits)));
    return { basis, key, names: basis.names, model, limits, columns: sample?.columns, line };
  }
}

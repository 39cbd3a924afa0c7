import { InputError } from '../../../errors';
import { tailShareOf } from '../../../performance/numerics';
import { DEFAULTS, type Plan } from '../../schema';
import { modelOf, observe, within, type Rows } from '../estimates/estimates';
import { Line } from '../frontier/line';
import type { Model } from '../frontier/model';
import { trace } from '../frontier/trace';
import type { Limits } from '../frontier/limits';
import type { Solver } from '../solver';
import { atTarget, highestSharpe, type Answer } from './on-frontier';
import { equalRisk, risklessIn } from './risk-parity';
import { checkShortfallSize, leastShortfall, type LoadHighs } from './shortfall';

export interface Tools {
  solver: Solver;
  loadHighs: LoadHighs;
}

/** Lets a long job be overtaken, and tells how far it is, from 0 to 1. */
export type Pause = (progress: number) => Promise<void>;

export interface Problem {
  names: string[];
  model: Model;
  limits: Limits;
  /** The history's returns. */
  columns?: Float64Array[];
  line(): Line;
}

/** What a method lacks, found before any work is done. */
export function checkMethod({ method, target }: Plan, assets: number, periods?: number): void {
  if (method.startsWith('target-') && target === undefined)
    throw new InputError(`${method} needs a target: a yearly fraction, such as 0.07.`, 'target');
  if (method !== 'min-cvar') return;
  if (periods === undefined)
    throw new InputError(
      'min-cvar needs a history, whose worst periods it weighs.',
      'method',
      'needs_history',
    );
  checkShortfallSize(assets, periods);
}

export async function answerTo(
  { loadHighs }: Tools,
  { method, target, riskFree, confidence = DEFAULTS.confidence }: Plan,
  { names, model, limits, columns, line }: Problem,
  pause?: () => Promise<void>,
): Promise<Answer> {
  switch (method) {
    case 'min-variance':
      return { weights: line().weightsAt(0) };
    case 'max-sharpe':
      return highestSharpe(line(), riskFree, names);
    case 'target-return':
      return atTarget(line(), 'expectedReturn', target!);
    case 'target-volatility':
      return atTarget(line(), 'volatility', target!);
    case 'risk-parity':
      return { weights: equalRisk(model, limits).weights };
    case 'min-cvar': {
      const guess = line().weightsAt(0);
      return leastShortfall(await loadHighs(), columns!, limits, tailShareOf(confidence), guess, pause);
    }
  }
}

/** Applies a plan's method to one stretch of returns after another, and counts those where it had to make do. */
export class RepeatedChoice {
  private count = 0;
  private readonly line = new Line();
  private readonly misses = new Map<string, number>();

  constructor(
    private readonly tools: Tools,
    private readonly plan: Plan,
    private readonly limits: Limits,
    private readonly periodsPerYear: number,
  ) {}

  async weightsFor(
    history: Float64Array[],
    pause?: () => Promise<void>,
    window?: Rows,
  ): Promise<Float64Array> {
    const { tools, plan, limits } = this;
    const names = limits.names.slice(0, limits.assets);
    const model = modelOf(
      names,
      plan,
      observe(tools.solver, history, this.periodsPerYear, plan.shrinkage, window),
    );
    const columns = plan.method === 'min-cvar' ? within(history, window) : undefined;
    const line = (): Line => this.line.load(model, trace(tools.solver, model, limits));
    const { weights, miss } = await answerTo(tools, plan, { names, model, limits, columns, line }, pause);
    this.count++;
    const hasRiskless = plan.method === 'risk-parity' && risklessIn(model).length > 0;
    const instead = hasRiskless
      ? 'an asset without variance got the least that the limits allow'
      : miss?.instead;
    if (instead) this.misses.set(instead, (this.misses.get(instead) ?? 0) + 1);
    return weights;
  }

  warnings(noun: 'windows' | 'draws'): string[] {
    return [...this.misses].map(([instead, times]) => `In ${times} of ${this.count} ${noun}, ${instead}.`);
  }
}

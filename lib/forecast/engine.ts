import { Turns } from '../compute/turns';
import { InputError, isInputError } from '../errors';
import type { History } from '../history/history';
import { decisionMap } from './decision-map';
import { parseScenario } from './parse';
import { companionsOf, isSample, prepare, type Plan, type Prepared } from './plan';
import { targetOf, type Oracle } from './questions';
import type { Comparison, DecisionMap, ForecastResult, Solution, Tornado } from './result';
import type { Case, ScenarioInput } from './schema';
import { costPerPath, type SimulateOptions, type Simulator } from './simulation';
import { solve } from './solver';
import { summarise } from './summarise';
import { tornado } from './tornado';
import { WeightedHistory } from './weighted-history';

export interface RunOptions extends Pick<SimulateOptions, 'details' | 'onProgress'> {
  history?: History;
  /** Cut a large run down to its first paths, to answer within a frame or two. */
  preview?: boolean;
}

/** Enough for every line of a decision map. */
const KEPT_WEIGHINGS = 64;

/** Answers questions about a scenario. It works on one at a time: a new one cancels the one before it. */
export class ForecastEngine {
  private readonly turns = new Turns();
  private readonly weighings = new WeakMap<History, Map<string, WeightedHistory>>();

  constructor(private readonly simulator: Simulator) {}

  run(input: ScenarioInput, options: RunOptions = {}): Promise<ForecastResult> {
    this.turns.cancel();
    return this.forecast(input, options);
  }

  async solve(input: ScenarioInput, history?: History): Promise<Solution> {
    const scenario = parseScenario(input);
    return solve(scenario, scenario.goal?.solveFor ?? 'withdrawal', this.oracle(history));
  }

  async map(
    input: ScenarioInput,
    history?: History,
    onLine?: (map: DecisionMap) => void,
  ): Promise<DecisionMap> {
    const scenario = parseScenario(input);
    if (!scenario.map) throw new InputError('The scenario has no map.', 'map');
    return decisionMap(scenario, this.oracle(history), onLine);
  }

  async tornado(input: ScenarioInput, history?: History): Promise<Tornado> {
    const scenario = parseScenario(input);
    return tornado(scenario, this.prepare(scenario, history).assumptions, this.oracle(history));
  }

  /** Runs the pinned scenarios with this one's seed and number of paths, and so on its draws. */
  async compare(
    input: ScenarioInput,
    historyOf: (pinned: Case, at: number) => Promise<History | undefined>,
  ): Promise<Comparison[]> {
    const { compare = [], seed, paths } = parseScenario(input);
    const turn = this.turns.begin();
    const comparisons: Comparison[] = [];
    for (const [at, { name, scenario }] of compare.entries()) {
      try {
        const history = await historyOf(scenario, at);
        turn.check();
        comparisons.push({ name, result: await this.forecast({ ...scenario, seed, paths }, { history }) });
      } catch (error) {
        throw isInputError(error) ? new InputError(`"${name}": ${error.message}`, 'compare') : error;
      }
    }
    return comparisons;
  }

  cancel(): void {
    this.turns.cancel();
    this.simulator.cancel();
  }

  private async forecast(
    input: ScenarioInput,
    { history, preview, ...options }: RunOptions,
  ): Promise<ForecastResult> {
    const scenario = parseScenario(input);
    const { plan: full, assumptions, warnings } = this.prepare(scenario, history);
    const plan = preview ? this.previewOf(full) : full;
    return {
      ...summarise(await this.simulator.simulate(plan, { ...options, fullPaths: full.paths }), plan),
      assumptions,
      history: history ? this.weigh(history, scenario).summary : null,
      warnings: [...(history?.warnings ?? []), ...warnings],
    };
  }

  private oracle(history?: History): Oracle {
    const turn = this.turns.begin();
    const planOf = async (scenario: Case): Promise<Plan> => {
      await turn.pause(0);
      return this.prepare(scenario, history).plan;
    };
    return {
      chance: async (scenario) => {
        const plan = await planOf(scenario);
        turn.check();
        return this.simulator.chance(plan, targetOf(scenario));
      },
      leaveOpen: async (scenario, unknown) => {
        if (!this.simulator.leaveOpen || (scenario.withdrawalRule?.kind ?? 'fixed') !== 'fixed') return null;
        const plan = await planOf({ ...scenario, [unknown]: 0 });
        turn.check();
        return this.simulator.leaveOpen(plan, targetOf(scenario), unknown);
      },
    };
  }

  private prepare(scenario: Case, history?: History): Prepared {
    return prepare(scenario, history && this.weigh(history, scenario));
  }

  private previewOf(plan: Plan): Plan {
    const quickPaths = this.simulator.quickPathSteps / costPerPath(plan);
    if (plan.paths <= quickPaths || !isSample(plan)) return plan;
    // A power of ten holds still while the years slider moves.
    return { ...plan, paths: 10 ** Math.floor(Math.log10(quickPaths)) };
  }

  private weigh(history: History, scenario: Case): WeightedHistory {
    const companions = companionsOf(scenario);
    const key = JSON.stringify([scenario.weights, companions]);
    const kept = this.weighings.get(history) ?? new Map<string, WeightedHistory>();
    this.weighings.set(history, kept);
    if (!kept.has(key)) {
      if (kept.size >= KEPT_WEIGHINGS) kept.clear();
      kept.set(key, new WeightedHistory(history, scenario.weights, companions));
    }
    return kept.get(key)!;
  }
}

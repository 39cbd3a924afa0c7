import { InputError } from '../errors';
import type { History } from '../history/history';
import { shareInterval } from '../stats/summary';
import { prepare, type Plan, type Prepared } from './plan';
import {
  parseScenario,
  PERCENTILES,
  type Endings,
  type ForecastResult,
  type Interval,
  type ScenarioInput,
} from './schema';
import type { Simulation, Simulator } from './simulation';
import { WeightedHistory } from './weighted-history';

export interface RunOptions {
  history?: History;
  /** Cut a large run down to its first paths, to answer within a frame or two. */
  preview?: boolean;
  onProgress?: (share: number) => void;
}

const isSample = ({ returns }: Plan): boolean => returns.kind !== 'replay' || returns.random;

/** Leaves out the paths that ran out, which have a figure of their own. */
function survivorsEndings({ endings, emptyPaths }: Simulation): Endings | null {
  if (!endings) return null;
  const counts = [...endings.counts];
  counts[endings.from > 0 ? 0 : 1] -= emptyPaths.at(-1)!;
  return { ...endings, counts: counts.slice(1, -1), below: counts[0], above: counts.at(-1)! };
}

function summarise(
  simulation: Simulation,
  { plan, assumptions }: Prepared,
): Omit<ForecastResult, 'history' | 'warnings'> {
  if (!simulation.percentiles.flat().every(Number.isFinite)) {
    throw new InputError(
      'The balances grow too large to compute. Check the returns, or use fewer years.',
      'years',
    );
  }
  const { paths } = plan;
  const successRate = simulation.successes / paths;
  const survivalRate = (paths - simulation.emptyPaths.at(-1)!) / paths;
  const interval = (share: number): Interval | null => (isSample(plan) ? shareInterval(share, paths) : null);
  const percentiles = Object.fromEntries(
    PERCENTILES.map((percent, at) => [percent, simulation.percentiles[at]]),
  );
  return {
    paths,
    percentiles: percentiles as ForecastResult['percentiles'],
    successRate,
    survivalRate,
    successInterval: interval(successRate),
    survivalInterval: interval(survivalRate),
    ranOutRates: [0, ...simulation.emptyPaths.map((count) => count / paths)],
    endings: survivorsEndings(simulation),
    assumptions,
  };
}

/** Turns a scenario into a result. It runs one at a time: a new one cancels the one before it. */
export class ForecastEngine {
  private weighted?: { history: History; key: string; value: WeightedHistory };

  constructor(private readonly simulator: Simulator) {}

  async run(
    input: ScenarioInput,
    { history, preview, onProgress }: RunOptions = {},
  ): Promise<ForecastResult> {
    const scenario = parseScenario(input);
    const weighted = history && this.weigh(history, scenario.weights);
    const prepared = prepare(scenario, weighted);
    const fullPaths = prepared.plan.paths;
    const plan = preview ? this.previewOf(prepared.plan) : prepared.plan;
    const simulation = await this.simulator.simulate(plan, { fullPaths, onProgress });
    return {
      ...summarise(simulation, { ...prepared, plan }),
      history: weighted?.summary ?? null,
      warnings: [...(history?.warnings ?? []), ...prepared.warnings],
    };
  }

  cancel(): void {
    this.simulator.cancel();
  }

  private previewOf(plan: Plan): Plan {
    const quickPaths = this.simulator.quickPathSteps / (plan.years * plan.stepsPerYear);
    if (plan.paths <= quickPaths || !isSample(plan)) return plan;
    // A power of ten holds still while the years slider moves.
    return { ...plan, paths: 10 ** Math.floor(Math.log10(quickPaths)) };
  }

  private weigh(history: History, weights?: Record<string, number>): WeightedHistory {
    const key = JSON.stringify(weights ?? null);
    if (this.weighted?.history !== history || this.weighted.key !== key) {
      this.weighted = { history, key, value: new WeightedHistory(history, weights) };
    }
    return this.weighted.value;
  }
}

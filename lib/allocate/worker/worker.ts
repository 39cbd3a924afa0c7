import { exposeToBridge } from '../../compute/expose';
import { withKernel } from '../../compute/fetch-kernel';
import { JobScheduler, newestOnly, type Job } from '../../compute/jobs';
import type { Source, SourceSummary } from '../../portfolios/source';
import type { Weights } from '../../portfolios/weights';
import { loadSource } from '../../portfolios/worker/load-source';
import { SourceCache } from '../../portfolios/worker/source-cache';
import type { SeriesTable } from '../../series/schema';
import { AllocationEngine } from '../engine/engine';
import { loadHighs } from '../engine/highs';
import { KernelSolver } from '../engine/kernel';
import { Latest } from '../engine/latest';
import { riskSharesOf } from '../mixes';
import type { Choice, Plan } from '../schema';
import { compare } from './comparison';
import { attempt, curveOf, pointOf, type Attempt, type Curve, type Point } from './curve';

export interface PlanRequest {
  source: Source;
  plan: Plan;
  /** The portfolio's weights that are not 0. */
  present: Weights;
  /** The portfolio's. They only label the answer, which may stay on show after the portfolio has changed. */
  value?: number | null;
  currency?: string;
}

export interface Chosen extends Point, Pick<Choice, 'expectedShortfall' | 'warnings'> {
  riskShares: Float64Array | null;
}

export interface Solved {
  curve: Curve;
  /** Null for `min-cvar`, which is too slow to follow a slider: `choose` gives it. */
  chosen: Attempt<Chosen> | null;
  measured: Attempt<Point>;
  /** Why the TypeScript reference runs in place of the kernel. */
  fallbackReason?: string;
}

const started = withKernel(
  new URL('../../../dist/kernels/allocate.wasm', import.meta.url),
  (module) => new AllocationEngine(new KernelSolver(module), loadHighs),
  async () => new AllocationEngine((await import('../engine/reference')).referenceSolver, loadHighs),
);
const sources = new SourceCache((source) => loadSource(source, { ownFrequency: true }));
const curves = new Latest<Curve>();
const APART_FROM_CURVE = ['method', 'target', 'confidence', 'resamples', 'seed', 'rebalance', 'band', 'cost'];
const [jobs, choices] = [new JobScheduler(), new JobScheduler()];

async function toolsFor({ source, plan }: PlanRequest): Promise<[AllocationEngine, SeriesTable]> {
  return [(await started).engine, (await sources.get(source)).tableAt(plan.riskFree)];
}

async function choose(request: PlanRequest): Promise<Attempt<Chosen>> {
  const { pause } = choices.begin();
  const [engine, table] = await toolsFor(request);
  return attempt(async () => {
    const choice = await engine.choose(request.plan, table, pause);
    const { expectedShortfall, warnings } = choice;
    return { ...pointOf(choice), expectedShortfall, warnings, riskShares: riskSharesOf(choice) };
  });
}

async function solve(request: PlanRequest): Promise<Solved> {
  const { plan, present } = request;
  const [engine, table] = await toolsFor(request);
  const shaping = JSON.stringify(Object.entries(plan).filter(([field]) => !APART_FROM_CURVE.includes(field)));
  return {
    curve: curves.of([table, shaping], () =>
      curveOf(engine.frontier(plan, table), engine.marks(plan, table)),
    ),
    chosen: plan.method === 'min-cvar' ? null : await choose(request),
    measured: await attempt(() => pointOf(engine.measure(plan, table, present))),
    fallbackReason: (await started).fallbackReason,
  };
}

/** Work that takes seconds: it reports its progress, and gives way to newer work. */
function study<T>(
  work: (
    engine: AllocationEngine,
    table: SeriesTable,
    request: PlanRequest,
    pause: Job['pause'],
  ) => Promise<T>,
): (request: PlanRequest, onProgress: (share: number) => void) => Promise<T> {
  return async (request, onProgress) => {
    const job = jobs.begin(onProgress);
    const [engine, table] = await toolsFor(request);
    job.throwIfCancelled();
    return work(engine, table, request, job.pause);
  };
}

const api = {
  describe: async (source: Source): Promise<SourceSummary> => (await sources.get(source)).summary,
  solve: newestOnly(solve),
  choose,
  resample: study((engine, table, { plan }, pause) => engine.resample(plan, table, pause)),
  backtest: study((engine, table, { plan, present }, pause) => compare(engine, table, plan, present, pause)),
  cancel: (): void => jobs.cancel(),
};

export type AllocateWorker = typeof api;

exposeToBridge(api);

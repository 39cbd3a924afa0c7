import { exposeToBridge } from '../compute/expose';
import { fetchKernel } from '../compute/fetch-kernel';
import { newestOnly, Turns } from '../compute/turns';
import { browserThread } from '../compute/worker-bridge';
import { messageOf } from '../errors';
import type { History } from '../history/history';
import { fetchPortfolioHistory, historyOfPortfolio } from '../portfolios/client';
import type { Source, SourceSummary } from '../portfolios/source';
import { SourceCache } from '../portfolios/source-cache';
import { ForecastEngine, type RunOptions } from './engine';
import { KernelSimulator } from './kernel-simulator';
import type { DecisionMap, ForecastResult } from './result';
import type { Scenario } from './schema';

export interface ForecastRequest {
  source: Source;
  scenario: Scenario;
}

export interface ForecastAnswer {
  result: ForecastResult;
  /** Why the TypeScript reference ran in place of the kernel. */
  fallbackReason?: string;
}

interface Started {
  engine: ForecastEngine;
  fallbackReason?: string;
}

async function startEngine(): Promise<Started> {
  try {
    const module = await fetchKernel(new URL('../../dist/kernels/forecast.wasm', import.meta.url));
    const simulator = new KernelSimulator(module, {
      cores: navigator.hardwareConcurrency,
      spawnHelper: () => browserThread(new Worker(new URL('./shard.worker.ts', import.meta.url))),
    });
    return { engine: new ForecastEngine(simulator) };
  } catch (error) {
    const { ReferenceSimulator } = await import('./reference');
    return { engine: new ForecastEngine(new ReferenceSimulator()), fallbackReason: messageOf(error) };
  }
}

async function loadSource(source: Source): Promise<{ history: History; summary: SourceSummary }> {
  if (source.kind === 'portfolio') {
    const { history, weights } = historyOfPortfolio(await fetchPortfolioHistory(source.id));
    return { history, summary: { weights } };
  }
  const [{ readFileSource }, { historyOfFile }] = await Promise.all([
    import('../portfolios/read-file'),
    import('../history/from-file'),
  ]);
  const { file, summary } = await readFileSource(source);
  return { history: historyOfFile(file), summary };
}

const started = startEngine();
const sources = new SourceCache(loadSource);
const turns = new Turns();

/** A call that was overtaken while its source loaded must not start, or it would cancel the newer one. */
async function withEngine<T>(
  source: Source,
  use: (engine: ForecastEngine, history: History) => Promise<T>,
): Promise<T> {
  const turn = turns.begin();
  const [{ engine }, { history }] = await Promise.all([started, sources.get(source)]);
  turn.check();
  return use(engine, history);
}

function run({ source, scenario }: ForecastRequest, options: RunOptions): Promise<ForecastAnswer> {
  return withEngine(source, async (engine, history) => ({
    result: await engine.run(scenario, { ...options, history }),
    fallbackReason: (await started).fallbackReason,
  }));
}

/** An analysis that has run this long when a newer one comes is stopped; a younger one may finish and be shown. */
const PATIENCE_MS = 150;
const inTurn = newestOnly((job: () => Promise<unknown>) => job());
let runningSince = Infinity;
let impatience: ReturnType<typeof setTimeout> | undefined;

function analysis<Extra extends unknown[], T>(
  ask: (engine: ForecastEngine, scenario: Scenario, history: History, ...extra: Extra) => Promise<T>,
): (request: ForecastRequest, ...extra: Extra) => Promise<T> {
  return ({ source, scenario }, ...extra) => {
    if (runningSince < Infinity)
      impatience ??= setTimeout(api.cancel, runningSince + PATIENCE_MS - performance.now());
    return inTurn(() => {
      runningSince = performance.now();
      return withEngine(source, (engine, history) => ask(engine, scenario, history, ...extra)).finally(() => {
        clearTimeout(impatience);
        impatience = undefined;
        runningSince = Infinity;
      });
    }) as Promise<T>;
  };
}

const api = {
  describe: async (source: Source) => (await sources.get(source)).summary,
  preview: newestOnly((request: ForecastRequest) => run(request, { preview: true })),
  runInFull: (request: ForecastRequest, onProgress: (share: number) => void) => run(request, { onProgress }),
  details: analysis((engine, scenario, history) => engine.run(scenario, { history, details: true })),
  solve: analysis((engine, scenario, history) => engine.solve(scenario, history)),
  tornado: analysis((engine, scenario, history) => engine.tornado(scenario, history)),
  map: analysis((engine, scenario, history, onLine: (map: DecisionMap) => void) =>
    engine.map(scenario, history, onLine),
  ),
  compare: analysis((engine, scenario, _, pinnedSources: Source[]) =>
    engine.compare(scenario, async (__, at) => (await sources.get(pinnedSources[at])).history),
  ),
  async cancel(): Promise<void> {
    turns.cancel();
    (await started).engine.cancel();
  },
};

export type ForecastWorker = typeof api;

exposeToBridge(api);

import { exposeToBridge } from '../compute/expose';
import { fetchKernel } from '../compute/fetch-kernel';
import { newestOnly } from '../compute/turns';
import { browserThread } from '../compute/worker-bridge';
import { messageOf } from '../errors';
import type { History } from '../history/history';
import { fetchPortfolioHistory } from '../portfolios/client';
import type { Source, SourceSummary } from '../portfolios/source';
import { SourceCache } from '../portfolios/source-cache';
import { equalWeights, sixtyForty } from '../portfolios/weights';
import { ForecastEngine, type RunOptions } from './engine';
import { KernelSimulator } from './kernel-simulator';
import type { ForecastResult, ScenarioInput } from './schema';

export interface ForecastRequest {
  source: Source;
  scenario: ScenarioInput;
}

export interface ForecastAnswer {
  result: ForecastResult;
  /** Why the TypeScript reference ran in place of the kernel. */
  fallbackReason?: string;
}

async function startEngine(): Promise<{ engine: ForecastEngine; fallbackReason?: string }> {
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

async function loadSource(source: Source): Promise<SourceSummary & { history: History }> {
  if (source.kind === 'portfolio')
    return { ...(await fetchPortfolioHistory(source.portfolio.id)), reading: {} };
  const [{ bytesOf }, { readSeries }, { historyOfFile }] = await Promise.all([
    import('../files/browser-file'),
    import('../files/read-series'),
    import('../history/from-file'),
  ]);
  const file = readSeries(await bytesOf(source.file), source.choices);
  const names = file.series.map((series) => series.name);
  return {
    history: historyOfFile(file),
    weights: sixtyForty(names) ?? equalWeights(names),
    reading: file.reading,
  };
}

const started = startEngine();
const sources = new SourceCache(loadSource);

async function run({ source, scenario }: ForecastRequest, options: RunOptions): Promise<ForecastAnswer> {
  const [{ engine, fallbackReason }, { history }] = await Promise.all([started, sources.get(source)]);
  return { result: await engine.run(scenario, { ...options, history }), fallbackReason };
}

const api = {
  async describe(source: Source): Promise<SourceSummary> {
    const { weights, reading } = await sources.get(source);
    return { weights, reading };
  },

  preview: newestOnly((request: ForecastRequest) => run(request, { preview: true })),

  runInFull: (request: ForecastRequest, onProgress: (share: number) => void) => run(request, { onProgress }),

  async cancel(): Promise<void> {
    (await started).engine.cancel();
  },
};

export type ForecastWorker = typeof api;

exposeToBridge(api);

import { exposeToBridge } from '../../compute/expose';
import { withKernel } from '../../compute/fetch-kernel';
import { newestOnly } from '../../compute/jobs';
import type { Source, SourceSummary } from '../../portfolios/source';
import { loadSource } from '../../portfolios/worker/load-source';
import { SourceCache } from '../../portfolios/worker/source-cache';
import type { SeriesTable } from '../../series/schema';
import { RiskEngine } from '../engine/engine';
import { KernelNumerics } from '../engine/kernel';
import type { Settings, Subject } from '../schema';

export interface RiskSummary extends SourceSummary {
  firstDay: number;
  lastDay: number;
  /** Why the TypeScript reference runs in place of the kernel. */
  fallbackReason?: string;
}

export interface OverviewRequest {
  source: Source;
  settings: Settings;
}

export interface DetailRequest extends OverviewRequest {
  subject: Subject;
  /** It only labels the answer, which may stay on show after the portfolio has changed. */
  currency?: string;
}

const started = withKernel(
  new URL('../../../dist/kernels/risk.wasm', import.meta.url),
  (module) => new RiskEngine(new KernelNumerics(module)),
  async () => new RiskEngine((await import('../../performance/reference')).referenceNumerics),
);
const sources = new SourceCache((source) => loadSource(source, { ownFrequency: true }));

async function withEngine<T>(
  { source, settings }: OverviewRequest,
  use: (engine: RiskEngine, table: SeriesTable) => T,
): Promise<T> {
  return use((await started).engine, (await sources.get(source)).tableAt(settings.riskFree));
}

const api = {
  async describe(source: Source): Promise<RiskSummary> {
    const {
      table: { days },
      summary,
    } = await sources.get(source);
    return {
      ...summary,
      firstDay: days[0],
      lastDay: days.at(-1)!,
      fallbackReason: (await started).fallbackReason,
    };
  },
  overview: newestOnly((request: OverviewRequest) =>
    withEngine(request, (engine, table) => engine.overview(table, request.settings)),
  ),
  detail: newestOnly((request: DetailRequest) =>
    withEngine(request, (engine, table) => engine.detail(table, request.subject, request.settings)),
  ),
  returns: (request: DetailRequest) =>
    withEngine(
      request,
      (engine, table) => engine.returnsOf(table, request.subject, request.settings).columns[0],
    ),
};

export type RiskWorker = typeof api;

exposeToBridge(api);

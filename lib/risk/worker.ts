import { exposeToBridge } from '../compute/expose';
import { fetchKernel } from '../compute/fetch-kernel';
import { newestOnly } from '../compute/turns';
import { messageOf } from '../errors';
import { fetchPortfolioHistory, historyOfPortfolio } from '../portfolios/client';
import type { Source, SourceSummary } from '../portfolios/source';
import { SourceCache } from '../portfolios/source-cache';
import { RiskEngine } from './engine';
import { KernelNumerics } from './kernel-numerics';
import { tableOfFile, tableOfHistory, type Table } from './returns';
import type { Settings, Subject } from './schema';

export interface RiskSummary extends SourceSummary {
  firstDay: number;
  lastDay: number;
  warnings: string[];
  /** Why the TypeScript reference runs in place of the kernel. */
  fallbackReason?: string;
}

export interface OverviewRequest {
  source: Source;
  settings: Settings;
}

export interface DetailRequest extends OverviewRequest {
  subject: Subject;
}

async function startEngine(): Promise<{ engine: RiskEngine; fallbackReason?: string }> {
  try {
    return {
      engine: new RiskEngine(
        new KernelNumerics(await fetchKernel(new URL('../../dist/kernels/risk.wasm', import.meta.url))),
      ),
    };
  } catch (error) {
    return {
      engine: new RiskEngine((await import('./reference')).referenceNumerics),
      fallbackReason: messageOf(error),
    };
  }
}

async function loadSource(
  source: Source,
): Promise<{ table: Table; summary: SourceSummary; warnings: string[] }> {
  if (source.kind === 'portfolio') {
    const { history, weights } = historyOfPortfolio(await fetchPortfolioHistory(source.id));
    return { table: tableOfHistory(history), summary: { weights }, warnings: history.warnings };
  }
  const { file, summary } = await (await import('../portfolios/read-file')).readFileSource(source);
  return { table: tableOfFile(file), summary, warnings: file.warnings };
}

const started = startEngine();
const sources = new SourceCache(loadSource);

async function withEngine<T>(source: Source, use: (engine: RiskEngine, table: Table) => T): Promise<T> {
  return use((await started).engine, (await sources.get(source)).table);
}

const api = {
  async describe(source: Source): Promise<RiskSummary> {
    const {
      table: { days },
      summary,
      warnings,
    } = await sources.get(source);
    return {
      ...summary,
      warnings,
      firstDay: days[0],
      lastDay: days.at(-1)!,
      fallbackReason: (await started).fallbackReason,
    };
  },
  overview: newestOnly(({ source, settings }: OverviewRequest) =>
    withEngine(source, (engine, table) => engine.overview(table, settings)),
  ),
  detail: newestOnly(({ source, subject, settings }: DetailRequest) =>
    withEngine(source, (engine, table) => engine.detail(table, subject, settings)),
  ),
  returns: ({ source, subject, settings }: DetailRequest) =>
    withEngine(source, (engine, table) => engine.returnsOf(table, subject, settings).columns[0]),
};

export type RiskWorker = typeof api;

exposeToBridge(api);

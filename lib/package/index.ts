// What `import … from 'fanline'` gives: the engines, with no React, DOM or Node module behind them.
import forecastKernel from '../../dist/kernels/forecast.wasm';
import heatmapKernel from '../../dist/kernels/heatmap.wasm';
import logsKernel from '../../dist/kernels/logs.wasm';
import marketsKernel from '../../dist/kernels/markets.wasm';
import riskKernel from '../../dist/kernels/risk.wasm';
import { ForecastEngine } from '../forecast/engine';
import { KernelSimulator } from '../forecast/kernel-simulator';
import { HeatmapEngine } from '../heatmap/engine';
import { KernelRaster } from '../heatmap/kernel-raster';
import { readLog } from '../logs/read-log';
import type { LogsResult } from '../logs/schema';
import { summarise as summariseLogFile } from '../logs/summarise';
import { readTicks } from '../markets/read-ticks';
import type { TicksResult } from '../markets/schema';
import { summarise as summariseTickFile } from '../markets/summarise';
import { RiskEngine } from '../risk/engine';
import { KernelNumerics } from '../risk/kernel-numerics';

export async function createForecastEngine(): Promise<ForecastEngine> {
  return new ForecastEngine(new KernelSimulator(await WebAssembly.compile(forecastKernel)));
}

export async function createRiskEngine(): Promise<RiskEngine> {
  return new RiskEngine(new KernelNumerics(await WebAssembly.compile(riskKernel)));
}

export async function createHeatmapEngine(): Promise<HeatmapEngine> {
  return new HeatmapEngine(new KernelRaster(await WebAssembly.compile(heatmapKernel)));
}

/** As `fanline ticks`. */
export async function summariseTicks(
  bytes: Uint8Array,
  options: { windowMs?: number; symbol?: string } = {},
): Promise<TicksResult> {
  const module = await WebAssembly.compile(marketsKernel);
  return summariseTickFile(module, readTicks(module, bytes, options), options.windowMs);
}

/** As `fanline logs`. */
export async function summariseLogs(bytes: Uint8Array, threshold?: number): Promise<LogsResult> {
  const module = await WebAssembly.compile(logsKernel);
  return summariseLogFile(module, readLog(module, bytes), threshold);
}

export { InputError } from '../errors';
export { readSeries } from '../files/read-series';
export { parseScenario } from '../forecast/parse';
export { readPoints } from '../heatmap/read-points';
export { historyOfFile } from '../history/from-file';
export { tableOfFile } from '../risk/returns';

export type { ReadOptions, SeriesFile } from '../files/schema';
export type { DecisionMap, ForecastResult, Solution, Tornado } from '../forecast/result';
export type { Scenario, ScenarioInput } from '../forecast/schema';
export type { Grid } from '../heatmap/schema';
export type { History } from '../history/history';
export type { Detail, Figures, Overview, Settings } from '../risk/schema';
export type { ForecastEngine, HeatmapEngine, LogsResult, RiskEngine, TicksResult };

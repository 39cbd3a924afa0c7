import { availableParallelism } from 'node:os';
import { nodeThread } from '../lib/compute/node-thread.server';
import { ForecastEngine } from '../lib/forecast/engine';
import { KernelSimulator } from '../lib/forecast/kernel-simulator';
import type { ScenarioInput } from '../lib/forecast/schema';
import { loadKernel } from './measure';

export const SCENARIO = {
  initial: 1e6,
  years: 30,
  withdrawal: 35_000,
  inflation: 0.025,
  meanReturn: 0.07,
  volatility: 0.15,
};

export async function largeRun(): Promise<{
  engine: ForecastEngine;
  close(): void;
  scenario: ScenarioInput;
}> {
  const simulator = new KernelSimulator(await loadKernel('forecast'), {
    cores: availableParallelism(),
    spawnHelper: () => nodeThread(new URL('../dist/forecast-shard.js', import.meta.url)),
  });
  return {
    engine: new ForecastEngine(simulator),
    close: () => simulator.close(),
    scenario: { ...SCENARIO, paths: 1_000_000 },
  };
}

import { availableParallelism } from 'node:os';
import { nodeThread } from '../compute/node-thread.server';
import { InputError, isInputError } from '../errors';
import { readJson } from '../files/json';
import { readSeries } from '../files/read-series';
import type { ReadOptions } from '../files/schema';
import { describeInterval, describeRun } from '../forecast/describe';
import { ForecastEngine } from '../forecast/engine';
import { KernelSimulator } from '../forecast/kernel-simulator';
import { parseScenario, PERCENTILES, type ForecastResult, type Interval } from '../forecast/schema';
import { formatCents, formatChance, formatRate, listSome } from '../format/numbers';
import { historyOfFile } from '../history/from-file';
import { withFile } from './input';
import { compileKernel } from './kernels';
import { printResult, textTable } from './output';

interface Flags extends ReadOptions {
  history?: string;
  json?: boolean;
}

function describe(result: ForecastResult): string[] {
  const { history, percentiles, ranOutRates } = result;
  const rate = (share: number, interval: Interval | null): string =>
    formatChance(share, 2) + (interval ? ` (95% sampling interval: ${describeInterval(interval)})` : '');
  const held = Object.entries(history?.weights ?? {}).map(
    ([name, weight]) => `${formatRate(weight)} ${name}`,
  );
  return [
    describeRun(result),
    ...(history ? [`History: ${listSome(held, 10)}, ${history.from} to ${history.to}`] : []),
    '',
    ...textTable([
      ['Year', ...PERCENTILES.map((percent) => `${percent}th`), 'Ran out'],
      ...ranOutRates.map((ranOut, year) => [
        String(year),
        ...PERCENTILES.map((percent) => formatCents(percentiles[percent][year])),
        formatChance(ranOut),
      ]),
    ]),
    '',
    `Success, ending at or above the start: ${rate(result.successRate, result.successInterval)}`,
    `Survival, never running out:           ${rate(result.survivalRate, result.survivalInterval)}`,
  ];
}

export async function forecast(home: URL, scenarioFile: string, flags: Flags): Promise<void> {
  const scenario = await withFile(scenarioFile, (bytes) => parseScenario(readJson(bytes)));
  const columns = scenario.weights && Object.keys(scenario.weights);
  const history = flags.history
    ? await withFile(flags.history, (bytes) => historyOfFile(readSeries(bytes, { ...flags, columns })))
    : undefined;
  const simulator = new KernelSimulator(await compileKernel(home, 'forecast'), {
    cores: availableParallelism(),
    spawnHelper: () => nodeThread(new URL('dist/forecast-shard.js', home)),
  });
  try {
    printResult(await new ForecastEngine(simulator).run(scenario, { history }), flags.json, describe);
  } catch (error) {
    if (!isInputError(error) || history || !/history/.test(error.message)) throw error;
    throw new InputError(`${error.message} A history is given with --history FILE.`);
  } finally {
    simulator.close();
  }
}

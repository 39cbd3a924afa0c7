import { execFileSync } from 'node:child_process';
import { ForecastEngine } from '../lib/forecast/engine';
import { ReferenceSimulator } from '../lib/forecast/reference';
import { dragLatencies, watchLongTasks, withPage } from './browser';
import { largeRun, SCENARIO } from './forecast-setup';
import { assertAgrees, elapsed, pythonPeer, time, timingOf } from './measure';
import { printFigure, printTarget, printTimings } from './report';

function peakMegabytes(years: number): number {
  return Number(
    execFileSync(process.execPath, ['--import', 'tsx', 'bench/forecast-memory.ts', String(years)]),
  );
}

export async function kernel(): Promise<void> {
  const [init, { engine, close, scenario: large }] = await elapsed(largeRun);
  const fresh = await time(60, (run) => engine.run({ ...SCENARIO, seed: run + 2 }), init);
  const { percentiles } = await engine.run(SCENARIO);
  const slide = (run: number): number => 0.15 + run / 10_000;
  const rerun = await time(60, (run) => engine.run({ ...SCENARIO, volatility: slide(run) }));
  const largeFresh = await time(12, (run) => engine.run({ ...large, seed: 13 - run }));
  const largeRerun = await time(12, (run) => engine.run({ ...large, volatility: slide(run) }));
  close();
  const reference = await time(3, () => new ForecastEngine(new ReferenceSimulator()).run(SCENARIO));
  const numpy = pythonPeer('forecast', 'fresh', 'numpy');
  const numpyKept = numpy && pythonPeer('forecast', 'kept_draws', 'numpy');

  printTimings('Forecast, 100,000 paths × 30 years', {
    'Fanline, fresh draws': fresh,
    'Fanline, slider re-run': rerun,
    [`NumPy ${numpy?.version}, fresh draws`]: numpy?.timing,
    'NumPy, kept draws': numpyKept?.timing,
    'TypeScript reference': reference,
    '1,000,000 paths, fresh draws': largeFresh,
    '1,000,000 paths, slider re-run': largeRerun,
  });
  if (numpy && numpyKept) {
    assertAgrees('The median', percentiles[50][30], numpy.check, 0.04);
    printTarget('fresh run against NumPy', numpy.timing.p50 / fresh.p50, '×', { least: 4 });
    printTarget('re-run against NumPy', numpy.timing.p50 / rerun.p50, '×', { least: 8 });
    printFigure('re-run against NumPy with kept draws', numpyKept.timing.p50 / rerun.p50, '×');
  }
  printTarget('cost of ten times the paths, fresh', largeFresh.p50 / fresh.p50, '×', { most: 12 });
  printTarget('cost of ten times the paths, re-run', largeRerun.p50 / rerun.p50, '×', { most: 12 });
  printTarget('peak memory of the process, 1,000,000 paths', peakMegabytes(30), ' MB', { most: 400 });
  printFigure('the same over 100 years', peakMegabytes(100), ' MB');
}

export async function page(): Promise<void> {
  await withPage(async (tab) => {
    const [load] = await elapsed(() =>
      tab.goto('/forecast').then(() => tab.locator('path.median').first().waitFor()),
    );
    const longTasks = await watchLongTasks(tab);
    const latencies = await dragLatencies(tab, tab.getByRole('slider', { name: 'Volatility' }), {
      chart: tab.getByRole('region', { name: 'Balance by year' }).locator('.recharts-wrapper'),
      echo: tab.getByText(/simulated paths, return/),
      prefix: 'volatility ',
    });
    const timing = timingOf(latencies, load);
    printTimings('Forecast page', { 'Slider input to painted fan': timing });
    printTarget('slider to paint, p95', timing.p95, ' ms', { most: 50 });
    printTarget('tasks over 50 ms in the drag', (await longTasks()).length, '', { most: 0 });
  });
}

import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { SAMPLE_TRANSACTIONS } from '../../scripts/sample/parts/transactions';
import { simulateTransactions } from '../../scripts/sample/simulated-transactions';
import { createWarehouseFile } from '../../scripts/sample/tables';
import { rendererIds, withPage } from '../support/browser';
import { untilComplete } from './page';
import { printFigure, printTarget } from '../support/report';

/** From the whole country down to streets and back, through both cells and single transactions. */
const TOUR = ['++', '++', '++', '++', '----', 'Home'];

function peakMegabytes(pid: number): number {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024;
}

function peaksOn(file: string): Promise<{ server: number; browser: number }> {
  return withPage(
    async (tab, server) => {
      await tab.goto('/heatmap');
      await untilComplete(tab);
      await tab.getByRole('table').getByRole('button').first().click();
      for (const keys of TOUR) {
        for (const key of keys === 'Home' ? [keys] : keys) await tab.getByRole('application').press(key);
        await tab.waitForTimeout(200);
        await untilComplete(tab);
      }
      const renderers = (await rendererIds(tab)).map(peakMegabytes);
      return { server: peakMegabytes(server.pid), browser: Math.max(...renderers) };
    },
    { DUCKDB_PATH: file },
  );
}

export async function memory(): Promise<void> {
  if (!existsSync('/proc/self/status'))
    return console.log('Skipped the heatmap memory benchmark: it needs Linux.');
  const folder = mkdtempSync(path.join(tmpdir(), 'fanline-'));
  try {
    const large = path.join(folder, 'large.duckdb');
    await createWarehouseFile(large, (connection) =>
      simulateTransactions(connection, 10 * SAMPLE_TRANSACTIONS),
    );
    const [once, tenfold] = [await peaksOn('dist/sample.duckdb'), await peaksOn(large)];
    console.log('\nHeatmap, peak resident memory over a tour of the map');
    for (const [side, name] of [
      ['server', 'server with DuckDB'],
      ['browser', 'page with its worker'],
    ] as const) {
      printFigure(`${name}, 2,000,000 transactions`, once[side], ' MB');
      printFigure(`${name}, 20,000,000 transactions`, tenfold[side], ' MB');
      printTarget(`growth of the ${side} at ten times the rows`, tenfold[side] / once[side], '×', {
        most: 1.5,
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

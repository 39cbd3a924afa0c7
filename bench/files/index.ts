// From a file to its answer, as whole processes beside the peers. The files are made anew, and so are in the page cache.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { findPython } from '../support/measure';
import { raceProcesses, runProcess, type ProcessRun } from '../support/processes';
import { printFigure, printTarget } from '../support/report';
import {
  jsonTicks,
  logRows,
  pointRows,
  priceRows,
  textLogRows,
  tradeRows,
  writeRows,
  type Rows,
} from '../support/sample-files';

const MEGABYTE = 1e6;
const MOST_MEGABYTES = 250;
const GRID = ['--bounds=-125,24,-66,50', '--grid', '64x32'];

const fanline = (...args: string[]): string[] => [process.execPath, 'dist/fanline.js', ...args, '--json'];
const inNode = (job: string, file: string): string[] => [process.execPath, 'bench/peers/files.js', job, file];

function inPandas(job: string, file: string): string[] | null {
  const python = findPython('pandas');
  return python ? [python, '-B', 'bench/peers/files.py', job, file] : null;
}

function withFile(rows: Rows, size: Parameters<typeof writeRows>[2], use: (file: string) => void): void {
  const folder = mkdtempSync(path.join(tmpdir(), 'fanline-bench-'));
  try {
    use(writeRows(path.join(folder, 'data'), rows, size));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

interface Answer {
  symbols: Record<string, { vwap: number }>;
  cells: { sum: number }[];
  series: { volatility: number }[];
}

function report(
  title: string,
  file: string,
  runs: Record<string, ProcessRun>,
  targets: Record<string, number>,
  figureOf: (answer: Answer) => number,
): void {
  console.log(`\n${title}, ${Math.round(statSync(file).size / MEGABYTE)} MB`);
  const own = figureOf(JSON.parse(runs.Fanline.output));
  for (const [name, { ms, megabytes, output }] of Object.entries(runs)) {
    if (!(Math.abs(figureOf(JSON.parse(output)) / own - 1) < 1e-9))
      throw new Error(`${name} got another answer.`);
    printFigure(name, ms, ` ms, ${Math.round(megabytes)} MB`);
  }
  for (const [name, least] of Object.entries(targets))
    if (runs[name]) printTarget(`against ${name}`, runs[name].ms / runs.Fanline.ms, '×', { least });
}

const vwap = ({ symbols }: Answer): number => symbols.S7.vwap;

export async function trades(): Promise<void> {
  withFile(tradeRows(), { bytes: 86 * MEGABYTE }, (file) => {
    const runs = raceProcesses(
      { Fanline: fanline('ticks', file), pandas: inPandas('ticks', file), DuckDB: inNode('ticks', file) },
      5,
    );
    report('Trades from CSV', file, runs, { pandas: 4, DuckDB: 1.5 }, vwap);
  });
}

export async function points(): Promise<void> {
  withFile(pointRows(), { bytes: 52 * MEGABYTE }, (file) => {
    const runs = raceProcesses(
      {
        Fanline: fanline('heatmap', file, ...GRID),
        pandas: inPandas('heatmap', file),
        DuckDB: inNode('heatmap', file),
      },
      5,
    );
    report('Points from CSV', file, runs, { pandas: 4, DuckDB: 1.5 }, ({ cells }) => cells[100].sum);
  });
}

export async function prices(): Promise<void> {
  withFile(priceRows(500), { count: 5041 }, (file) => {
    const runs = raceProcesses({ Fanline: fanline('risk', file), pandas: inPandas('risk', file) }, 3);
    report('500 assets × 5,040 days', file, runs, { pandas: 4 }, ({ series }) => series[7].volatility);
  });
}

export async function json(): Promise<void> {
  withFile(jsonTicks(), { count: 500_000, between: ',', end: ']' }, (file) => {
    const runs = raceProcesses(
      { Fanline: fanline('ticks', file), 'JSON.parse and a loop': inNode('loop', file) },
      9,
    );
    report('500,000 ticks from JSON', file, runs, { 'JSON.parse and a loop': 4 }, vwap);
  });
}

function printPeak(what: string, command: string[]): void {
  const { ms, megabytes } = runProcess(command);
  printTarget(`${what}, in ${(ms / 1000).toFixed(1)} s`, megabytes, ' MB', { most: MOST_MEGABYTES });
}

function peaksAt(megabytes: number): void {
  const jobs: [string, Rows, string[]][] = [
    ['ticks', tradeRows(), []],
    ['heatmap', pointRows(), GRID],
    ['logs', logRows(), []],
  ];
  for (const [command, rows, flags] of jobs)
    withFile(rows, { bytes: megabytes * MEGABYTE }, (file) =>
      printPeak(`${command} on ${megabytes} MB`, fanline(command, file, ...flags)),
    );
}

export async function logs(): Promise<void> {
  const peakOf = (what: string, rows: Rows, size: Parameters<typeof writeRows>[2]): void =>
    withFile(rows, size, (file) => printPeak(what, fanline('logs', file)));
  for (const megabytes of [86, 860]) {
    const bytes = megabytes * MEGABYTE;
    peakOf(`JSON lines, ${megabytes} MB`, logRows(), { bytes });
    peakOf(`text, ${megabytes} MB`, textLogRows(), { bytes });
    peakOf(`a JSON list, ${megabytes} MB`, { ...logRows(), header: '[' }, { bytes, between: ',', end: ']' });
  }
  peakOf('an entry in each of 2,990,000 seconds', logRows(1000), { count: 2_990_000 });
}

export async function memory(): Promise<void> {
  for (const megabytes of [86, 860]) peaksAt(megabytes);
}

export async function large(): Promise<void> {
  peaksAt(5000);
}

export { dropped } from './dropped';

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { KernelRaster } from '../lib/heatmap/kernel-raster';
import type { Grid, Points } from '../lib/heatmap/schema';
import { xoshiro128PlusPlus } from '../lib/stats/random';
import { assertAgrees, elapsed, loadKernel, pythonPeer, timingOf, type PeerRun } from './measure';
import { printTarget, printTimings } from './report';

const POINTS = 5_000_000;
const RUNS = 20;
const GRID: Grid = { west: -125, south: 24, east: -66, north: 50, width: 512, height: 256 };

/** Spread evenly and in no order, which is the worst case for the cache. */
function scatteredPoints(): Points {
  const next = xoshiro128PlusPlus([0x9e3779b9, 0x243f6a88, 0xb7e15162, 0x85a308d3]);
  const column = (low: number, high: number): Float64Array =>
    new Float64Array(POINTS).map(() => low + ((high - low) * next()) / 2 ** 32);
  return {
    longitudes: column(GRID.west, GRID.east),
    latitudes: column(GRID.south, GRID.north),
    amounts: column(0, 200),
  };
}

/** The best plain loop found: no division, no call, no allocation, and a cell's sum and count side by side. */
function tunedLoop(
  { longitudes, latitudes, amounts }: Points,
  grid: Grid,
  cells: Float64Array,
): Float64Array {
  const { west, south, east, north, width, height } = grid;
  const across = width / (east - west);
  const down = height / (north - south);
  cells.fill(0);
  for (let at = 0; at < amounts.length; at++) {
    const longitude = longitudes[at];
    const latitude = latitudes[at];
    if (!(longitude >= west && longitude <= east && latitude >= south && latitude <= north)) continue;
    let x = ((longitude - west) * across) | 0;
    let y = ((north - latitude) * down) | 0;
    if (x === width) x--;
    if (y === height) y--;
    const cell = (Math.imul(y, width) + x) << 1;
    cells[cell] += amounts[at];
    cells[cell + 1] += 1;
  }
  return cells;
}

function northWestSum(cells: Float64Array): number {
  let total = 0;
  for (let y = 0; y < GRID.height / 2; y++)
    for (let x = 0; x < GRID.width / 2; x++) total += cells[2 * (y * GRID.width + x)];
  return total;
}

function numpyOn({ longitudes, latitudes, amounts }: Points): PeerRun | null {
  const folder = mkdtempSync(path.join(tmpdir(), 'fanline-'));
  const file = path.join(folder, 'points');
  try {
    for (const column of [longitudes, latitudes, amounts]) writeFileSync(file, column, { flag: 'a' });
    return pythonPeer('heatmap', 'histogram', 'numpy', file, ...Object.values(GRID).map(String));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function binning(): Promise<void> {
  const points = scatteredPoints();
  const raster = new KernelRaster(await loadKernel('heatmap'));
  const [init] = await elapsed(() => {
    raster.reset(POINTS, false);
    raster.store(points, 0);
  });
  const plainCells = new Float64Array(2 * GRID.width * GRID.height);
  const contenders = [
    () => {
      raster.setGrid(GRID);
      return raster.bin(0, POINTS);
    },
    () => tunedLoop(points, GRID, plainCells),
  ];
  // In turns, so that both meet the same machine.
  const samples: number[][] = [[], []];
  for (let run = 0; run <= RUNS; run++) {
    for (const [at, bin] of contenders.entries()) samples[at].push((await elapsed(bin))[0]);
  }
  const [kernel, loop] = [timingOf(samples[0], init), timingOf(samples[1])];
  const [ours, plain] = contenders.map((bin) => northWestSum(bin()));
  const numpy = numpyOn(points);

  printTimings('Binning 5,000,000 points into 512×256', {
    'Fanline, sums and counts': kernel,
    'Tuned typed-array loop': loop,
    [`NumPy ${numpy?.version} histogram2d, sums only`]: numpy?.timing,
  });
  assertAgrees("The loop's north-west quarter", ours, plain, 1e-12);
  printTarget('against the typed-array loop', loop.p50 / kernel.p50, '×', { least: 1.5 });
  if (!numpy) return;
  assertAgrees("NumPy's north-west quarter", ours, numpy.check, 1e-12);
  printTarget('against NumPy', numpy.timing.p50 / kernel.p50, '×', { least: 20 });
}

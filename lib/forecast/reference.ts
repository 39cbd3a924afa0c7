import { Turns } from '../compute/turns';
import { randomRow } from '../stats/random';
import { quantileOfSorted } from '../stats/summary';
import type { Plan } from './plan';
import { quantileTable, SEGMENTS_PER_OCTAVE } from './quantile-table';
import { PERCENTILES } from './schema';
import { ENDING_BINS, endingBins, type SimulateOptions, type Simulation, type Simulator } from './simulation';

/** The top bit is the sign, and the other 31 are a tail probability of (bits + ½) / 2³². */
export function shockOf(bits: number, table: Float32Array): number {
  const odd = (bits & 0x7fffffff) * 2 + 1;
  const octave = 31 - Math.clz32(odd);
  const segments = (odd / ((1 << octave) >>> 0) - 1) * SEGMENTS_PER_OCTAVE;
  const position = segments - Math.floor(segments);
  const at = (octave * SEGMENTS_PER_OCTAVE + Math.floor(segments)) * 4;
  const size = table[at] + position * (table[at + 1] + position * (table[at + 2] + position * table[at + 3]));
  return bits >>> 31 ? -size : size;
}

/** Each path's growth in one step. */
function growthIn(step: number, { returns, seed, paths }: Plan): (path: number) => number {
  if (returns.kind === 'replay') {
    const { growth, stretches, stepsPerStretch } = returns;
    const offset = (step % stepsPerStretch) * stretches;
    if (!returns.random) return (path) => growth[offset + path];
    const bits = randomRow(seed, Math.floor(step / stepsPerStretch), paths);
    return (path) => growth[offset + Math.floor((bits[path] * stretches) / 2 ** 32)];
  }
  const { centre, spread } = returns;
  const bits = randomRow(seed, step, paths);
  const table = quantileTable(returns.degreesOfFreedom);
  return returns.kind === 'lognormal'
    ? (path) => centre * Math.exp(spread * shockOf(bits[path], table))
    : (path) => Math.max(0, centre + spread * shockOf(bits[path], table));
}

function count(values: Float64Array, test: (value: number) => boolean): number {
  return values.reduce((total, value) => total + Number(test(value)), 0);
}

function countEndings(balances: Float64Array, percentiles: number[][]): Simulation['endings'] {
  const bins = endingBins(percentiles);
  if (!bins) return null;
  const counts = new Array<number>(ENDING_BINS + 2).fill(0);
  for (const balance of balances) {
    counts[1 + Math.max(-1, Math.min(ENDING_BINS, Math.floor((balance - bins.from) / bins.width)))]++;
  }
  return { ...bins, counts };
}

/** The kernel's job on the same random bits, written plainly: all in 64-bit, with a sort for each year. */
export class ReferenceSimulator implements Simulator {
  readonly quickPathSteps = 400_000;
  private readonly turns = new Turns();

  async simulate(plan: Plan, { onProgress }: SimulateOptions = {}): Promise<Simulation> {
    const turn = this.turns.begin(onProgress);
    const balances = new Float64Array(plan.paths).fill(plan.initial);
    const percentiles = PERCENTILES.map(() => [plan.initial]);
    const emptyPaths: number[] = [];
    for (let year = 0; year < plan.years; year++) {
      for (let step = year * plan.stepsPerYear; step < (year + 1) * plan.stepsPerYear; step++) {
        const growthOf = growthIn(step, plan);
        for (let path = 0; path < plan.paths; path++) {
          balances[path] = Math.max(0, balances[path] * growthOf(path) * plan.kept + plan.flows[year]);
        }
        await turn.pause(year / plan.years);
      }
      const sorted = balances.slice().sort();
      PERCENTILES.forEach((percent, at) => percentiles[at].push(quantileOfSorted(sorted, percent / 100)));
      emptyPaths.push(count(balances, (balance) => balance === 0));
    }
    const successes = count(balances, (balance) => balance >= plan.initial);
    return { percentiles, emptyPaths, successes, endings: countEndings(balances, percentiles) };
  }

  cancel(): void {
    this.turns.cancel();
  }
}

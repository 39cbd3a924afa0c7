import type { Plan } from './plan';

export const ENDING_BINS = 40;

export interface EndingBins {
  from: number;
  width: number;
}

/** The raw outcome of a plan, from the kernel or from the reference. */
export interface Simulation {
  /** For each of PERCENTILES, the balances of year 0 to `years`. */
  percentiles: number[][];
  /** Paths at zero in year 1 to `years`. The net flow never changes sign, so they stay there. */
  emptyPaths: number[];
  successes: number;
  /** Counts below the bins, in each of them, and above them. */
  endings: (EndingBins & { counts: number[] }) | null;
}

export interface SimulateOptions {
  /** The run that this one previews, so that both use the same workers and kept draws. */
  fullPaths?: number;
  onProgress?: (share: number) => void;
}

/** Runs one plan at a time: a new one cancels the one before it. */
export interface Simulator {
  /** About how many path-steps it gets through within a frame or two. */
  readonly quickPathSteps: number;
  simulate(plan: Plan, options?: SimulateOptions): Promise<Simulation>;
  cancel(): void;
}

/** Bins that reach a little past the 5th and 95th percentiles; a long tail would flatten the rest. */
export function endingBins(percentiles: number[][]): EndingBins | null {
  const low = percentiles[0].at(-1)!;
  const high = percentiles.at(-1)!.at(-1)!;
  const span = high - low;
  if (!(span > high * 1e-9)) return null;
  const from = Math.max(0, low - 0.3 * span);
  return { from, width: (high + 0.2 * span - from) / ENDING_BINS };
}

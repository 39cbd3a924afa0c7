import type { KernelExports } from '../compute/linear-memory';
import { BLOCK_DRAWS } from '../stats/random';

/** Paths that share a set of random streams; the unit in which workers split a run. */
export const BLOCK_PATHS = BLOCK_DRAWS;

type Address = number;
type Draw = (
  out: Address,
  seed: number,
  row: number,
  first: number,
  stride: number,
  blocks: number,
  from: number,
) => void;
type Step = (balances: Address, draws: Address, paths: number, a: number, b: number, flow: number) => void;

/** The exports of assembly/forecast, where each is documented. */
export interface ForecastKernel extends KernelExports {
  drawShocks: Draw;
  drawPicks: Draw;
  stepLinear: Step;
  stepLognormal: Step;
  stepReplay: Step;
  rankWindows(
    values: Address,
    count: number,
    ranks: Address,
    keys: Address,
    ranked: Address,
    out: Address,
  ): number;
  selectRank(values: Address, from: number, to: number, rank: number): number;
  countAtLeast(values: Address, count: number, threshold: number): number;
  countByBin(values: Address, count: number, from: number, width: number, bins: number, out: Address): void;
}

import { instantiate, LinearMemory } from '../compute/linear-memory';
import { BLOCK_PATHS, type ForecastKernel } from './kernel';
import type { Plan } from './plan';
import { quantileTable } from './quantile-table';

/** Shard `index` of `count` runs blocks index, index + count, …, so a preview is a prefix of a full run. */
export interface ShardJob {
  plan: Plan;
  index: number;
  count: number;
  fullPaths: number;
  windowReach: number;
  drawBudgetBytes: number;
  details?: boolean;
}

/** More than the steps of the longest run, so that each holding's draws have rows of their own. */
export const ROWS_PER_STREAM = 2048;

/** Kept growth may take this share of the draws' budget, on top of it. */
const GROWTH_SHARE = 0.25;

/** The portfolio's growth in every step. Flows do not change it, so a run that differs only in them reuses it. */
export interface KeptGrowth {
  key: string;
  rowOf(step: number): number;
  complete: boolean;
}

function ownPaths(allPaths: number, { index, count }: ShardJob): number {
  const round = count * BLOCK_PATHS;
  const inLastRound = (allPaths % round) - index * BLOCK_PATHS;
  return Math.floor(allPaths / round) * BLOCK_PATHS + Math.min(BLOCK_PATHS, Math.max(0, inLastRound));
}

const blocksFor = (paths: number): number => Math.ceil(paths / BLOCK_PATHS);

function drawRowsOf({ returns, years, stepsPerYear }: Plan): number[] {
  const steps = Array.from({ length: years.length * stepsPerYear }, (_, step) => step);
  if (returns.kind === 'replay') return steps.slice(0, Math.ceil(steps.length / returns.stepsPerStretch));
  return returns.holdings.flatMap(({ stream }) => steps.map((step) => stream * ROWS_PER_STREAM + step));
}

/**
 * A shard's memory, as rows that have one value for each path and are padded to whole blocks.
 * First come the kept rows of 32-bit draws, which outlive a run; then whatever the run reserves.
 */
export class Rows {
  readonly kernel: ForecastKernel;
  readonly memory: LinearMemory;
  paths = 0;
  /** Only for several holdings with shocks, where it is most of the work. */
  growth?: KeptGrowth;
  private job!: ShardJob;
  private room = 0;
  /** What the kept draws depend on; and for each kept row, its place and how many of its blocks are made. */
  private keptKey = '';
  private readonly kept = new Map<number, { slot: number; blocks: number }>();
  private keptAddress = 0;
  private quantiles = 0;

  constructor(module: WebAssembly.Module) {
    this.kernel = instantiate<ForecastKernel>(module);
    this.memory = new LinearMemory(this.kernel);
  }

  begin(job: ShardJob): void {
    const { plan, index, count } = (this.job = job);
    const { returns } = plan;
    this.paths = ownPaths(plan.paths, job);
    this.room = blocksFor(ownPaths(job.fullPaths, job)) * BLOCK_PATHS;

    const source =
      returns.kind === 'replay'
        ? ['picks', returns.stretches, returns.random]
        : ['shocks', returns.degreesOfFreedom];
    const key = [source, plan.seed, this.room, index, count].join();
    const slots = Math.floor(job.drawBudgetBytes / (this.room * 4));
    const wanted = drawRowsOf(plan).slice(0, slots);
    const lacking = wanted.filter((row) => !this.kept.has(row));
    if (key !== this.keptKey || this.kept.size + lacking.length > slots) this.kept.clear();
    this.keptKey = key;
    for (const row of wanted)
      if (!this.kept.has(row)) this.kept.set(row, { slot: this.kept.size, blocks: 0 });

    this.memory.rewind();
    this.keptAddress = this.memory.reserve(this.kept.size * this.room * 4);
    if (returns.kind !== 'replay')
      this.quantiles = this.memory.place(quantileTable(returns.degreesOfFreedom));
    this.growth = this.keepGrowth(job);
  }

  private keepGrowth({
    plan: { returns, years, stepsPerYear },
    drawBudgetBytes,
  }: ShardJob): KeptGrowth | undefined {
    const rowBytes = blocksFor(this.paths) * BLOCK_PATHS * 8;
    const bytes = years.length * stepsPerYear * rowBytes;
    if (returns.kind === 'replay' || returns.holdings.length < 2 || bytes > drawBudgetBytes * GROWTH_SHARE)
      return undefined;
    const address = this.memory.reserve(bytes);
    const market = years.map(({ kept, crash, weights }) => [kept, crash, weights]);
    const key = JSON.stringify([this.keptKey, address, this.paths, stepsPerYear, returns, market]);
    return this.growth?.key === key && this.growth.complete
      ? this.growth
      : { key, rowOf: (step) => address + step * rowBytes, complete: false };
  }

  scratch(bytesEach: number): number {
    return this.memory.reserve(blocksFor(this.paths) * BLOCK_PATHS * bytesEach);
  }

  filled(value: number): number {
    return this.fill(this.scratch(8), value);
  }

  fill(row: number, value: number): number {
    this.kernel.fillRow(row, blocksFor(this.paths) * BLOCK_PATHS, value);
    return row;
  }

  view(row: number): Float64Array {
    return this.memory.f64(row, this.paths);
  }

  countAtLeast(row: number, threshold: number): number {
    return this.kernel.countAtLeast(row, this.paths, threshold);
  }

  /** The address of a row of draws: where it is kept, or else `spare`, into which it is made now. */
  draws(row: number, spare: number): number {
    const {
      plan: { returns, seed },
      index,
      count,
    } = this.job;
    const blocks = blocksFor(this.paths);
    if (returns.kind === 'replay' && !returns.random) {
      const pathAt = (at: number): number =>
        (Math.floor(at / BLOCK_PATHS) * count + index) * BLOCK_PATHS + (at % BLOCK_PATHS);
      this.memory
        .i32(spare, blocks * BLOCK_PATHS)
        .forEach((_, at, picks) => (picks[at] = at < this.paths ? pathAt(at) : 0));
      return spare;
    }
    const kept = this.kept.get(row);
    const address = kept ? this.keptAddress + kept.slot * this.room * 4 : spare;
    const ready = kept?.blocks ?? 0;
    if (ready < blocks) {
      const [draw, from] =
        returns.kind === 'replay'
          ? [this.kernel.drawPicks, returns.stretches]
          : [this.kernel.drawShocks, this.quantiles];
      draw(address + ready * BLOCK_PATHS * 4, seed, row, index + ready * count, count, blocks - ready, from);
      if (kept) kept.blocks = blocks;
    }
    return address;
  }
}

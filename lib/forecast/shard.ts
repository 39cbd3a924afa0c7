import { instantiate, LinearMemory } from '../compute/linear-memory';
import { Turns } from '../compute/turns';
import { BLOCK_PATHS, type ForecastKernel } from './kernel';
import type { Plan } from './plan';
import { quantileTable } from './quantile-table';
import { chooseWindows, totalSize, type ShardWindows } from './rank-windows';
import { ENDING_BINS, type EndingBins } from './simulation';

/** Shard `index` of `count` runs blocks index, index + count, …, so a preview is a prefix of a full run. */
export interface ShardJob {
  plan: Plan;
  index: number;
  count: number;
  fullPaths: number;
  windowReach: number;
  drawBudgetBytes: number;
}

export interface ShardResult extends ShardWindows {
  emptyPaths: number[];
  successes: number;
}

function ownPaths(allPaths: number, { index, count }: ShardJob): number {
  const round = count * BLOCK_PATHS;
  const inLastRound = (allPaths % round) - index * BLOCK_PATHS;
  return Math.floor(allPaths / round) * BLOCK_PATHS + Math.min(BLOCK_PATHS, Math.max(0, inLastRound));
}

const blocksFor = (paths: number): number => Math.ceil(paths / BLOCK_PATHS);

/**
 * One thread's share of the paths. Its memory, for n paths padded to whole blocks, holds in order:
 * balances (f64 × n), ranking scratch (f64 × n, u16 × n), a spare row of draws (32 bits × n),
 * the kept rows of draws, and then the small tables of the current run.
 */
export class Shard {
  private readonly kernel: ForecastKernel;
  private readonly memory: LinearMemory;
  private readonly turns = new Turns();
  /** What the kept draws depend on, and how many blocks of each row are made. */
  private kept = { key: '', blocks: [] as number[] };
  private endings = { balances: 0, paths: 0, scratch: 0 };

  constructor(module: WebAssembly.Module) {
    this.kernel = instantiate<ForecastKernel>(module);
    this.memory = new LinearMemory(this.kernel);
  }

  async run(job: ShardJob, onProgress?: (share: number) => void): Promise<ShardResult> {
    const turn = this.turns.begin(onProgress);
    const { kernel, memory } = this;
    const { plan } = job;
    const paths = ownPaths(plan.paths, job);
    const room = blocksFor(ownPaths(job.fullPaths, job)) * BLOCK_PATHS;
    const windows = chooseWindows(paths, plan.paths, job.windowReach);
    const yearSize = totalSize(windows);

    memory.rewind();
    const balances = memory.reserve(room * 8);
    const ranked = memory.reserve(room * 8);
    const keys = memory.reserve(room * 2);
    const advance = this.stepper(job, balances, paths, this.drawRows(job, room, paths));
    const ranks = memory.place(Int32Array.from(windows.flatMap(({ first, last }) => [first, last])));
    const yearWindows = memory.reserve(yearSize * 8);

    memory.f64(balances, blocksFor(paths) * BLOCK_PATHS).fill(plan.initial);
    const values = new Float64Array(plan.years * yearSize);
    const emptyPaths: number[] = [];
    for (let year = 0; year < plan.years; year++) {
      for (let step = 0; step < plan.stepsPerYear; step++)
        advance(year * plan.stepsPerYear + step, plan.flows[year]);
      emptyPaths.push(kernel.rankWindows(balances, paths, ranks, keys, ranked, yearWindows));
      values.set(memory.f64(yearWindows, yearSize), year * yearSize);
      await turn.pause((year + 1) / plan.years);
      // A newer run may have begun during the await, and now owns the memory.
      turn.check();
    }
    this.endings = { balances, paths, scratch: ranked };
    return {
      paths,
      windows,
      values,
      emptyPaths,
      successes: kernel.countAtLeast(balances, paths, plan.initial),
    };
  }

  /** Bins the ending balances of the last run. */
  countEndings({ from, width }: EndingBins): number[] {
    const { balances, paths, scratch } = this.endings;
    this.kernel.countByBin(balances, paths, from, width, ENDING_BINS, scratch);
    return [...this.memory.i32(scratch, ENDING_BINS + 2)];
  }

  cancel(): void {
    this.turns.cancel();
  }

  /** Returns a function from a row's number to the address of its draws, made now unless they were kept. */
  private drawRows(job: ShardJob, room: number, paths: number): (row: number) => number {
    const { kernel, memory } = this;
    const { plan, index, count } = job;
    const { returns, seed } = plan;
    const replay = returns.kind === 'replay';
    const rowBytes = room * 4;
    const spareRow = memory.reserve(rowBytes);

    if (replay && !returns.random) {
      const pathAt = (at: number): number =>
        (Math.floor(at / BLOCK_PATHS) * count + index) * BLOCK_PATHS + (at % BLOCK_PATHS);
      memory.i32(spareRow, room).forEach((_, at, picks) => (picks[at] = at < paths ? pathAt(at) : 0));
      this.kept = { key: '', blocks: [] };
      return () => spareRow;
    }

    const source = replay ? `picks ${returns.stretches}` : `shocks ${returns.degreesOfFreedom}`;
    const key = [source, seed, room, index, count].join();
    if (key !== this.kept.key) this.kept = { key, blocks: [] };
    const made = this.kept.blocks;
    const rows = Math.ceil((plan.years * plan.stepsPerYear) / (replay ? returns.stepsPerStretch : 1));
    while (made.length < Math.min(rows, Math.floor(job.drawBudgetBytes / rowBytes))) made.push(0);
    const keptRows = memory.reserve(made.length * rowBytes);

    const draw = replay ? kernel.drawPicks : kernel.drawShocks;
    const drawFrom = replay ? returns.stretches : memory.place(quantileTable(returns.degreesOfFreedom));
    const blocks = blocksFor(paths);
    return (row) => {
      const isKept = row < made.length;
      const address = isKept ? keptRows + row * rowBytes : spareRow;
      const ready = isKept ? made[row] : 0;
      if (ready < blocks) {
        draw(
          address + ready * BLOCK_PATHS * 4,
          seed,
          row,
          index + ready * count,
          count,
          blocks - ready,
          drawFrom,
        );
        if (isKept) made[row] = blocks;
      }
      return address;
    };
  }

  private stepper(
    { plan: { returns, kept } }: ShardJob,
    balances: number,
    paths: number,
    drawsOf: (row: number) => number,
  ): (step: number, flow: number) => void {
    const { kernel } = this;
    if (returns.kind === 'replay') {
      const growth = this.memory.place(returns.growth);
      let picks = 0;
      return (step, flow) => {
        const within = step % returns.stepsPerStretch;
        if (within === 0) picks = drawsOf(step / returns.stepsPerStretch);
        kernel.stepReplay(balances, picks, paths, growth + within * returns.stretches * 8, kept, flow);
      };
    }
    const { centre, spread } = returns;
    return returns.kind === 'lognormal'
      ? (step, flow) => kernel.stepLognormal(balances, drawsOf(step), paths, centre * kept, spread, flow)
      : (step, flow) => kernel.stepLinear(balances, drawsOf(step), paths, centre * kept, spread * kept, flow);
  }
}

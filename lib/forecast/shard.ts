import { Turns, type Turn } from '../compute/turns';
import { openLedger, type LedgerRows } from './ledger';
import { Market } from './market';
import { drawsInflation, type Plan } from './plan';
import { chooseWindows, totalSize, type ShardWindows } from './rank-windows';
import { Rows, type ShardJob } from './rows';
import type { Unknown } from './schema';
import {
  ENDING_BINS,
  type EndingBins,
  type Money,
  type OpenQuestion,
  type SeriesName,
  type Simulation,
  type Target,
} from './simulation';

export interface ShardResult
  extends Omit<ShardWindows, 'rows'>, Pick<Simulation, 'ranOut' | 'emptyAtEnd' | 'successes'> {
  series: Partial<Record<SeriesName, ShardWindows['rows']>>;
}

/** The least value that the kernel's ranking does not count as zero. */
const ABOVE_ZERO = 2 ** -1042;

async function eachYear(plan: Plan, turn: Turn, run: (year: number) => void): Promise<void> {
  for (let year = 0; year < plan.years.length; year++) {
    run(year);
    await turn.pause((year + 1) / plan.years.length);
    // A newer run may have begun during the await, and now owns the memory.
    turn.check();
  }
}

/** One thread's share of the paths. */
export class Shard {
  private readonly rows: Rows;
  private readonly turns = new Turns();
  private last?: LedgerRows & { scratch: number };

  constructor(module: WebAssembly.Module) {
    this.rows = new Rows(module);
  }

  async run(job: ShardJob, onProgress?: (share: number) => void): Promise<ShardResult> {
    const turn = this.begin(job, onProgress);
    const { rows } = this;
    const { kernel, memory, paths } = rows;
    const ledger = openLedger(rows, job.plan, job.details);
    const windows = chooseWindows(paths, job.plan.paths, job.windowReach);
    const ranks = memory.place(Int32Array.from(windows.flatMap(({ first, last }) => [first, last])));
    const [keys, ranked, out] = [rows.scratch(2), rows.scratch(8), memory.reserve(totalSize(windows) * 8)];

    const series: ShardResult['series'] = {};
    const ranOut: number[] = [];
    let emptyAtEnd = 0;
    const record = (name: SeriesName, row: number): void => {
      const zeros = kernel.rankWindows(row, paths, ranks, keys, ranked, out);
      if (name === 'balance') emptyAtEnd = zeros;
      (series[name] ??= []).push(memory.f64(out, totalSize(windows)).slice());
    };
    await eachYear(job.plan, turn, (year) => {
      ledger.runYear(year, record);
      ranOut.push(
        ledger.lasting === ledger.balance
          ? emptyAtEnd
          : paths - rows.countAtLeast(ledger.lasting, ABOVE_ZERO),
      );
    });
    turn.check();
    this.last = { ...ledger, scratch: ranked };
    return {
      paths,
      windows,
      series,
      ranOut,
      emptyAtEnd,
      successes: rows.countAtLeast(ledger.balance, job.plan.initial),
    };
  }

  /** Bins the ending balances of the last run. */
  countEndings(money: Money, { from, width }: EndingBins): number[] {
    const { kernel, memory, paths } = this.rows;
    const { scratch, [money]: row } = this.last!;
    kernel.countByBin(row!, paths, from, width, ENDING_BINS, scratch);
    return [...memory.i32(scratch, ENDING_BINS + 2)];
  }

  async chance(job: ShardJob, { amount, real }: Target): Promise<number> {
    const turn = this.begin(job);
    const { rows } = this;
    const { plan } = job;
    const ledger = openLedger(rows, plan);
    await eachYear(plan, turn, (year) => ledger.runYear(year));
    turn.check();
    const ending = (real && ledger.realBalance) || ledger.balance;
    const prices = real && !ledger.realBalance ? (1 + plan.inflation) ** plan.years.length : 1;
    if (ledger.lasting !== ledger.balance)
      rows.kernel.multiplyRows(ending, ending, ledger.lasting, rows.paths);
    return rows.countAtLeast(ending, Math.max(ABOVE_ZERO, amount * prices)) / rows.paths;
  }

  /** Finds each path's limit for the unknown; `settleOpen` in the kernel says how. A deposit is a negative cost. */
  async leaveOpen(job: ShardJob, target: Target, unknown: Unknown): Promise<OpenQuestion> {
    const turn = this.begin(job);
    const { rows } = this;
    const { kernel, paths } = rows;
    const { plan } = job;
    const { rule, stepsPerYear } = plan;
    if (rule.kind !== 'fixed') throw new Error('Only under the fixed rule is a balance linear in its flows.');
    const market = new Market(rows, plan);
    const [known, cost, limits, prices] = [plan.initial, Number(unknown === 'initial'), Infinity, 1].map(
      (value) => rows.filled(value),
    );
    const unitCost = unknown === 'initial' ? 0 : 1 / stepsPerYear;
    // Whatever the unknown is, the net flow then keeps one sign, so a path that lasts to the end lasted throughout.
    const even =
      !drawsInflation(plan) &&
      plan.years.every(({ nominal, indexed }) => nominal === 0 && indexed === plan.years[0].indexed);
    await eachYear(plan, turn, (year) => {
      const { nominal } = plan.years[year];
      const indexed = plan.years[year].indexed - rule.amount / stepsPerYear;
      const price = (1 + plan.inflation) ** year;
      for (let step = year * stepsPerYear; step < (year + 1) * stepsPerYear; step++) {
        if (even) market.advanceOpen(step, known, cost, indexed * price, unitCost * price);
        else
          kernel.settleOpen(
            known,
            cost,
            limits,
            market.growth(step),
            prices,
            paths,
            nominal,
            indexed,
            unitCost,
          );
      }
      if (!even || year === plan.years.length - 1) market.inflate(prices, year);
    });
    turn.check();
    // Reaching the target is one more step to last through, in which it is paid out. Just reaching it counts.
    const payout = -target.amount * (1 - 1e-14);
    kernel.settleOpen(
      known,
      cost,
      limits,
      rows.filled(1),
      prices,
      paths,
      target.real ? 0 : payout,
      target.real ? payout : 0,
      0,
    );

    const sign = unknown === 'withdrawal' ? 1 : -1;
    return {
      chanceAt: (value) => rows.countAtLeast(limits, sign * value + value * Number.EPSILON) / paths,
      valueFor(chance) {
        const rank = paths - Math.ceil(chance * paths * (1 - Number.EPSILON));
        kernel.selectRank(limits, 0, paths, rank);
        return sign * rows.view(limits)[rank];
      },
    };
  }

  cancel(): void {
    this.turns.cancel();
  }

  private begin(job: ShardJob, onProgress?: (share: number) => void): Turn {
    this.rows.begin(job);
    return this.turns.begin(onProgress);
  }
}

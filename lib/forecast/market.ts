import { holdingCount, type Plan, type PlanYear } from './plan';
import { ROWS_PER_STREAM, type Rows } from './rows';

/** Moves rows through a plan's returns, step by step. Flows are taken pro rata, so they never affect its growth. */
export class Market {
  private readonly spares: number[];
  private readonly tables: number[];
  private readonly priceTable: number | null;
  /** This step's draws, for each holding. */
  private draws: number[] = [];
  private readonly mixed: number;
  private readonly growthRow: number;
  /** With several holdings: the size of each (a short one's too), from a total of 1 when the weights were set, and their totals. */
  private readonly holdings: number[];
  private totals: number[];

  constructor(
    private readonly rows: Rows,
    private readonly plan: Plan,
  ) {
    const { returns } = plan;
    const replay = returns.kind === 'replay' ? returns : null;
    const several = holdingCount(plan) > 1 ? holdingCount(plan) : 0;
    this.spares = Array.from({ length: replay ? 1 : holdingCount(plan) }, () => rows.scratch(4));
    this.tables = replay?.growth.map((table) => rows.memory.place(table)) ?? [];
    this.priceTable = replay?.inflation ? rows.memory.place(replay.inflation) : null;
    this.mixed = several && rows.scratch(4);
    this.growthRow = rows.scratch(8);
    this.holdings = Array.from({ length: several }, () => rows.scratch(8));
    this.totals = several ? [rows.scratch(8), rows.scratch(8)] : [];
  }

  /** row = max(0, row × growth + flow), in one pass. Only for a plan with one holding. */
  advance(step: number, row: number, flow: number): void {
    const year = this.enter(step);
    if (year.crash === null) this.grow(0, step, row, year.kept, flow);
    else
      this.rows.kernel.stepLinear(
        row,
        this.rows.fill(this.growthRow, 0),
        this.rows.paths,
        this.crashGrowth(step),
        0,
        flow,
      );
  }

  /** A row of the portfolio's growth in this step, after fees. */
  growth(step: number): number {
    const { rows, holdings, growthRow } = this;
    const year = this.enter(step);
    if (holdings.length > 0 && year.weights && step % this.plan.stepsPerYear === 0) {
      year.weights.forEach((weight, at) => rows.fill(holdings[at], Math.abs(weight)));
      rows.fill(this.totals[0], 1);
    }
    if (year.crash !== null) return rows.fill(growthRow, this.crashGrowth(step));
    if (holdings.length === 0) {
      this.grow(0, step, rows.fill(growthRow, 1), year.kept, 0);
      return growthRow;
    }
    const [before, after] = this.totals;
    const { weights } = year.weights ? year : this.plan.years[0];
    holdings.forEach((holding, at) => {
      this.grow(at, step, holding, 1, 0);
      rows.kernel.addRows(
        after,
        at === 0 ? rows.fill(after, 0) : after,
        holding,
        rows.paths,
        weights![at] < 0 ? -1 : 1,
      );
    });
    rows.kernel.divideRows(growthRow, after, before, rows.paths, year.kept);
    this.totals = [after, before];
    return growthRow;
  }

  /** Moves a row of price levels past a year. Call it after the year's last step. */
  inflate(prices: number, year: number): void {
    const { returns, stepsPerYear, inflation } = this.plan;
    if (returns.kind !== 'replay' || this.priceTable === null)
      return void this.rows.fill(prices, (1 + inflation) ** (year + 1));
    const within = year % (returns.stepsPerStretch / stepsPerYear);
    this.rows.kernel.stepReplay(
      prices,
      this.draws[0],
      this.rows.paths,
      this.priceTable + within * returns.stretches * 8,
      1,
      0,
    );
  }

  private enter(step: number): PlanYear {
    const { returns, years, stepsPerYear } = this.plan;
    if (returns.kind !== 'replay') {
      this.draws = returns.holdings.map(({ stream }, at) =>
        this.rows.draws(stream * ROWS_PER_STREAM + step, this.spares[at]),
      );
    } else if (step % returns.stepsPerStretch === 0) {
      this.draws = [this.rows.draws(step / returns.stepsPerStretch, this.spares[0])];
    }
    return years[Math.floor(step / stepsPerYear)];
  }

  private crashGrowth(step: number): number {
    const { crash, kept } = this.plan.years[Math.floor(step / this.plan.stepsPerYear)];
    return kept * (step % this.plan.stepsPerYear === 0 ? crash! : 1);
  }

  private grow(holding: number, step: number, row: number, kept: number, flow: number): void {
    const { kernel, paths } = this.rows;
    const { returns } = this.plan;
    if (returns.kind === 'replay') {
      const table = this.tables[holding] + (step % returns.stepsPerStretch) * returns.stretches * 8;
      return kernel.stepReplay(row, this.draws[0], paths, table, kept, flow);
    }
    const { centre, spread, mixing } = returns.holdings[holding];
    let shocks = this.draws[0];
    for (let at = 1; at <= holding; at++, shocks = this.mixed) {
      kernel.mixShocks(this.mixed, shocks, at === 1 ? mixing[0] : 1, this.draws[at], mixing[at], paths);
    }
    if (returns.kind === 'lognormal') kernel.stepLognormal(row, shocks, paths, centre * kept, spread, flow);
    else kernel.stepLinear(row, shocks, paths, centre * kept, spread * kept, flow);
  }
}

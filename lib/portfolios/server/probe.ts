// The doctor's check of the portfolios.
import { InputError, isSourceError } from '../../errors';
import { periodLabel } from '../../format/dates';
import { formatRate, listSome } from '../../format/numbers';
import { median } from '../../stats/summary';
import { hasTable } from '../../warehouse/tables';
import type { Warehouse } from '../../warehouse/warehouse';
import type { PortfolioResponse } from '../schema';
import { totalWeight, weightsSumToOne } from '../weights';
import { portfolioTable } from './own-frequency';
import { listPortfolios, portfolioHistory } from './queries';

export interface PortfolioFault {
  id: string;
  name: string;
  error: unknown;
}

/** What a page would use all the same, and the portfolios that it bears on. */
export type PortfolioDoubts = Map<string, string[]>;

/** An asset that gains more than this in a usual year is more likely written in percent. */
const LARGEST_USUAL_YEAR = 2;
const FEWEST_RETURNS = 6;
const READ_AT_ONCE = 4;
/** So many failures of the warehouse itself, one after another, are not the portfolios' fault. */
const MOST_WAREHOUSE_FAILURES = 8;

function doubtsAbout({ assets, periodsPerYear, firstPeriod }: PortfolioResponse): string[] {
  const now = new Date();
  const yearAgo = Math.floor((now.getUTCFullYear() - 1 + now.getUTCMonth() / 12) * periodsPerYear);
  return assets.flatMap(({ name, returns, isCash }) => {
    const known = returns.filter((value) => value !== null);
    if (isCash || known.length === 0) return [];
    const [usual, last] = [median(known), firstPeriod + returns.findLastIndex((value) => value !== null)];
    if (known.length >= FEWEST_RETURNS && (1 + usual) ** periodsPerYear - 1 > LARGEST_USUAL_YEAR)
      return `The median return of "${name}" is ${formatRate(usual)}. simple_return must be a fraction, and not a percent.`;
    return last < yearAgo ? `The returns of "${name}" end in ${periodLabel(last, periodsPerYear)}.` : [];
  });
}

/** Gives its warnings. */
async function readPortfolio(warehouse: Warehouse, id: string, atOwnFrequency: boolean): Promise<string[]> {
  const history = await portfolioHistory(warehouse, id);
  const { assets } = history;
  const total = totalWeight(Object.fromEntries(assets.map(({ name, weight }) => [name, weight])));
  if (!weightsSumToOne(total)) throw new InputError(`Its weights add up to ${formatRate(total)}.`);
  if (atOwnFrequency) await portfolioTable(warehouse, id);
  return warehouse.kind === 'sample' ? [] : [...history.warnings, ...doubtsAbout(history)];
}

/** Reads every portfolio by month. Unreduced returns can run to millions, so only the first sound ones are read that way too. */
export async function probePortfolios(
  warehouse: Warehouse,
  mostQueries: number,
): Promise<{ portfolios: number; faults: PortfolioFault[]; doubts: PortfolioDoubts; unread: number }> {
  const { portfolios } = await listPortfolios(warehouse);
  if (portfolios.length === 0)
    throw new InputError('The portfolios table is empty, so the history queries were not tried.');
  const faults: PortfolioFault[] = [];
  const warnings: string[][] = [];
  const firstRows = new Map(portfolios.map(({ id }, at) => [id, at] as const).reverse());
  let [next, failures, anySound] = [0, 0, false];
  async function readOn(): Promise<void> {
    while (next < portfolios.length && failures < MOST_WAREHOUSE_FAILURES) {
      const at = next++;
      const { id, name } = portfolios[at];
      try {
        if (firstRows.get(id) !== at) throw new InputError('Another row of portfolios has the same id.');
        warnings[at] = await readPortfolio(warehouse, id, !anySound);
        [failures, anySound] = [0, true];
      } catch (error) {
        faults[at] = { id, name, error };
        failures = isSourceError(error) && error.code.startsWith('warehouse_') ? failures + 1 : 0;
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(READ_AT_ONCE, mostQueries) }, readOn));
  const doubts: PortfolioDoubts = new Map();
  warnings.forEach((list, at) => {
    for (const warning of list) doubts.set(warning, [...(doubts.get(warning) ?? []), portfolios[at].id]);
  });
  return {
    portfolios: portfolios.length,
    faults: faults.filter(Boolean),
    doubts,
    unread: portfolios.length - next,
  };
}

/** The ids in a table that no portfolio has, as a phrase. */
async function strayIds(warehouse: Warehouse, table: string): Promise<string | undefined> {
  const rows = await warehouse.rows({
    sql: `
      SELECT DISTINCT t.portfolio_id
      FROM ${table} t LEFT JOIN portfolios p ON p.portfolio_id = t.portfolio_id
      WHERE p.portfolio_id IS NULL
      ORDER BY 1`,
  });
  if (rows.length === 0) return undefined;
  const ids = listSome(rows.map(([id]) => (id === null ? 'NULL' : JSON.stringify(String(id)))));
  return `${table} names portfolios that do not exist, so no page uses those rows: ${ids}.`;
}

/** A mistyped id takes a holding out of its portfolio, or hides a whole one. */
export async function probeOwners(warehouse: Warehouse, warn: (warning: string) => void): Promise<string> {
  const indexes =
    (await hasTable(warehouse, 'price_indexes')) && (await strayIds(warehouse, 'price_indexes'));
  if (indexes) warn(indexes);
  const weights = await strayIds(warehouse, 'portfolio_weights');
  if (weights) throw new InputError(`${weights} Add them to portfolios, or correct or delete the rows.`);
  return 'Each belongs to a portfolio.';
}

// What a warehouse portfolio holds, whatever the frequency at which its returns are read.
import { InputError, SourceError } from '../../errors';
import { isCurrency } from '../../format/currency';
import { listSome } from '../../format/numbers';
import { fixedPoint } from '../../warehouse/fixed-point';
import { presentColumns } from '../../warehouse/tables';
import type { SqlValue, Warehouse, WarehouseKind } from '../../warehouse/warehouse';
import { CASH } from '../cash';
import { warningsAbout, type Holding } from '../holdings';
import { PORTFOLIO_LIMITS, type PortfolioDetails } from '../schema';

export interface HeldAsset {
  id: string;
  name: string;
  weight: number;
}

interface Particulars {
  quantity?: number;
  value?: number;
  /** The asset whose weight includes this much for this one. */
  standIn?: { id: string; weight: number };
}

export interface Held {
  rows: (HeldAsset & Particulars)[];
  currency?: string;
}

const WEIGHTS = `
  SELECT w.asset_id, (SELECT MAX(a.name) FROM assets a WHERE a.asset_id = w.asset_id), w.total, w.blanks
  FROM (
    SELECT asset_id, SUM(weight) AS total, COUNT(*) - COUNT(weight) AS blanks
    FROM portfolio_weights
    WHERE portfolio_id = ?
    GROUP BY asset_id
  ) w
  ORDER BY w.total DESC, w.asset_id
  LIMIT ${PORTFOLIO_LIMITS.assets + 2}`;
const CURRENCY = 'SELECT MAX(currency) FROM portfolios WHERE portfolio_id = ?';
export const SIZE_COLUMNS = ['quantity', 'market_value'];
export const STAND_IN_COLUMNS = ['stand_in', 'stand_in_weight'];
/** Less is what rounding leaves of a weight. */
const NO_WEIGHT = 1e-9;

/** A sum is unknown if any of its rows is. */
function particularsOf(kind: WarehouseKind, present: string[]): string {
  const sums = [...SIZE_COLUMNS, 'stand_in_weight'].map((name) =>
    present.includes(name)
      ? `CASE WHEN COUNT(${name}) = COUNT(*) THEN ${fixedPoint(kind, `CAST(SUM(${name}) AS DOUBLE)`)} END`
      : 'CAST(NULL AS DOUBLE)',
  );
  const standIn = present.includes('stand_in') ? 'MAX(stand_in)' : 'CAST(NULL AS VARCHAR)';
  return `SELECT asset_id, ${standIn}, ${sums.join(', ')} FROM portfolio_weights WHERE portfolio_id = ? GROUP BY asset_id`;
}

export const noSuchPortfolio = (): SourceError =>
  new SourceError('not_found', 'The warehouse has no weights for this portfolio.');

export function currencyIn(cell?: SqlValue): string | undefined {
  const code = String(cell ?? '')
    .trim()
    .toUpperCase();
  return code && isCurrency(code) ? code : undefined;
}

export function checkAssetCount(ids: string[]): void {
  if (ids.filter((id) => id !== CASH).length > PORTFOLIO_LIMITS.assets)
    throw new InputError(
      `This portfolio has more than ${PORTFOLIO_LIMITS.assets} assets, which is the limit.`,
    );
}

async function particularRows(
  warehouse: Warehouse,
  id: string,
  signal?: AbortSignal,
): Promise<Map<string, Particulars>> {
  const present = await presentColumns(
    warehouse,
    'portfolio_weights',
    [...SIZE_COLUMNS, ...STAND_IN_COLUMNS],
    signal,
  );
  const rows =
    present.length > 0
      ? await warehouse.rows({ sql: particularsOf(warehouse.kind, present), binds: [id] }, signal)
      : [];
  const finite = (cell: SqlValue): number | undefined =>
    Number.isFinite(Number(cell ?? NaN)) ? Number(cell) : undefined;
  return new Map(
    rows.map(([asset, standIn, ...figures]) => {
      const [quantity, value, weight] = figures.map(finite);
      return [
        String(asset),
        {
          quantity,
          value,
          standIn: standIn && weight !== undefined ? { id: String(standIn), weight } : undefined,
        },
      ];
    }),
  );
}

async function currencyOf(
  warehouse: Warehouse,
  id: string,
  signal?: AbortSignal,
): Promise<string | undefined> {
  if ((await presentColumns(warehouse, 'portfolios', ['currency'], signal)).length === 0) return undefined;
  return currencyIn((await warehouse.rows({ sql: CURRENCY, binds: [id] }, signal))[0][0]);
}

export async function holdingRows(warehouse: Warehouse, id: string, signal?: AbortSignal): Promise<Held> {
  const weights = await warehouse.rows({ sql: WEIGHTS, binds: [id] }, signal);
  if (weights.length === 0) throw noSuchPortfolio();
  checkAssetCount(weights.map(([asset]) => String(asset)));
  const particulars = await particularRows(warehouse, id, signal);
  const labels = weights.map(([asset, label]) => String(label ?? asset));
  const rows = weights.map(([asset, , weight, blanks], at) => {
    const label = labels[at];
    const isRepeated = labels.indexOf(label) !== labels.lastIndexOf(label) && label !== asset;
    const name = isRepeated ? `${label} (${asset})` : label;
    if (Number(blanks) > 0) throw new InputError(`"${name}" has no weight in this portfolio.`);
    return { id: String(asset), name, weight: Number(weight), ...particulars.get(String(asset)) };
  });
  return { rows, currency: await currencyOf(warehouse, id, signal) };
}

/** Gives each holding back the weight that its stand-in holds for it, as long as the stand-in still does. */
function withStandIns(listed: Holding[], rows: Held['rows']): Holding[] {
  const holdings = listed.map((each) => ({ ...each }));
  const lenders = new Set<Holding>();
  rows.forEach(({ standIn }, at) => {
    const lender = standIn && holdings.find(({ symbol }) => symbol === standIn.id);
    const series = listed.find(({ symbol }) => symbol === standIn?.id)?.series;
    if (
      !lender ||
      !series ||
      Math.abs(holdings[at].weight!) > NO_WEIGHT ||
      rows.find(({ id }) => id === standIn.id)!.weight === 0
    )
      return;
    lender.weight! -= standIn.weight;
    lenders.add(lender);
    Object.assign(holdings[at], { status: 'stand-in', series, weight: standIn.weight });
  });
  // A series that only stands in is no holding.
  return holdings.filter(
    (each) => !lenders.has(each) || each.quantity || each.value || Math.abs(each.weight!) > NO_WEIGHT,
  );
}

/** The assets that have a history share the weight of those that have none, which are named. */
export function weighed(
  { rows, currency }: Held,
  hasHistory: (id: string) => boolean,
): PortfolioDetails & { assets: HeldAsset[]; cashWeight?: number; warnings: string[] } {
  const listed = rows.map(({ id, name, weight, quantity, value }): Holding => {
    const status = hasHistory(id) ? 'matched' : id === CASH ? 'cash' : 'no-history';
    const series = { matched: name, cash: CASH, 'no-history': null }[status];
    return {
      symbol: id,
      name: name === id ? undefined : name,
      quantity,
      value: value ?? null,
      weight,
      status,
      series,
    };
  });
  const [matched, cash, lacking] = ['matched', 'cash', 'no-history'].map((status) =>
    rows.filter((_, at) => listed[at].status === status),
  );
  const sumOf = (some: HeldAsset[]): number => some.reduce((sum, { weight }) => sum + weight, 0);
  const namesOf = (some: HeldAsset[]): string => listSome(some.map(({ name }) => `"${name}"`));
  const lost = sumOf(lacking);
  const scale = lost === 0 ? 1 : sumOf(rows) / (sumOf(rows) - lost);
  if (matched.length === 0 || !(scale > 0 && scale < Infinity))
    throw new InputError(
      `${namesOf([...lacking, ...cash])} needs returns for at least two consecutive months, quarters or years.`,
    );
  const holdings = withStandIns(listed, rows);
  const stoodIn = new Set(holdings.flatMap(({ status, symbol }) => (status === 'stand-in' ? symbol : [])));
  const unweighted = lacking.filter(({ id, weight }) => weight === 0 && !stoodIn.has(id));
  const named = holdings.flatMap((each) =>
    each.series && each.status !== 'stand-in' ? [] : [{ ...each, symbol: each.name ?? each.symbol }],
  );
  const isSized = rows.some(({ quantity, value }) => (quantity ?? value) !== undefined);
  return {
    assets: matched.map(({ id, name, weight }) => ({ id, name, weight: weight * scale })),
    cashWeight: cash[0] && cash[0].weight * scale,
    ...(currency && { currency }),
    ...((isSized || matched.length < rows.length || stoodIn.size > 0) && { holdings }),
    ...(rows.every(({ value }) => value !== undefined) && {
      value: rows.reduce((sum, { value }) => sum + value!, 0),
    }),
    warnings: [
      ...warningsAbout(named),
      ...(unweighted.length > 0
        ? [
            `These have a weight of 0 and no history, so they add to the returns only if another asset stands in for them: ${namesOf(unweighted)}.`,
          ]
        : []),
    ],
  };
}

import { CASH } from '../../portfolios/cash';
import type { Holdings } from '../../portfolios/holdings';
import { checkAssetCount, SIZE_COLUMNS, STAND_IN_COLUMNS } from '../../portfolios/server/holdings';
import { presentColumns } from '../tables';
import type { Query } from '../warehouse';
import { batchOf, type Writer } from './writer';

interface WeightRow {
  weight: number;
  quantity: number;
  value: number;
  standIn?: { id: string; weight: number };
}

const NEEDS_COLUMNS = 'The ALTER TABLE statements of sql/snowflake-setup.sql add such columns.';

/**
 * By asset. A holding without history keeps its weight, so that it is named wherever the portfolio is read, and counts once
 * its returns are loaded. One that is left out keeps only its size, and one with a stand-in passes its weight on.
 */
function weightRows({ holdings }: Holdings): Map<string, WeightRow> {
  const rows = new Map<string, WeightRow>();
  const add = (asset: string, weight: number, quantity: number, value: number): void => {
    const row = rows.get(asset) ?? { weight: 0, quantity: 0, value: 0 };
    rows.set(asset, {
      ...row,
      weight: row.weight + weight,
      quantity: row.quantity + quantity,
      value: row.value + value,
    });
  };
  const kept = holdings.filter(({ status }) => status !== 'left-out');
  const total = kept.reduce((sum, { weight }) => sum + (weight ?? 0), 0);
  for (const { symbol, series, status, weight, quantity, value } of holdings) {
    const share = status === 'left-out' ? 0 : (weight ?? 0) / total;
    const isStoodIn = status === 'stand-in';
    add(isStoodIn ? symbol : (series ?? symbol), isStoodIn ? 0 : share, quantity ?? NaN, value ?? NaN);
    if (!isStoodIn) continue;
    rows.get(symbol)!.standIn = { id: series ?? CASH, weight: share };
    add(series ?? CASH, share, 0, 0);
  }
  return rows;
}

/** The statements that replace a portfolio's weights. One that is there keeps its description, and its name unless given one. */
export async function stagePortfolio(
  writer: Writer,
  { id, name, currency, simulated }: { id: string; name?: string; currency?: string; simulated?: boolean },
  holdings: Holdings,
): Promise<{ changes: Query[]; warnings: string[] }> {
  const rows = weightRows(holdings);
  checkAssetCount([...rows.keys()]);
  const records = [...rows].map(([asset, { weight, quantity, value, standIn }]) => [
    asset,
    weight,
    quantity,
    value,
    standIn?.id ?? null,
    standIn?.weight ?? NaN,
  ]);
  await writer.stage(
    'load_weights',
    {
      asset_id: 'VARCHAR',
      weight: 'DOUBLE',
      quantity: 'DOUBLE',
      market_value: 'DOUBLE',
      stand_in: 'VARCHAR',
      stand_in_weight: 'DOUBLE',
    },
    batchOf(records),
  );
  const optional = await presentColumns(writer, 'portfolio_weights', [...SIZE_COLUMNS, ...STAND_IN_COLUMNS]);
  const hasCurrency = (await presentColumns(writer, 'portfolios', ['currency'])).length > 0;
  const isKnown =
    (await writer.rows({ sql: 'SELECT 1 FROM portfolios WHERE portfolio_id = ?', binds: [id] })).length > 0;
  const columns = ['asset_id', 'weight', ...optional].join(', ');
  const set = (column: string, value: string): Query => ({
    sql: `UPDATE portfolios SET ${column} = ? WHERE portfolio_id = ?`,
    binds: [value, id],
  });
  const changes: Query[] = [
    { sql: 'DELETE FROM portfolio_weights WHERE portfolio_id = ?', binds: [id] },
    {
      sql: `INSERT INTO portfolio_weights (portfolio_id, ${columns}) SELECT ?, ${columns} FROM load_weights`,
      binds: [id],
    },
  ];
  if (!isKnown)
    changes.push({
      sql: `INSERT INTO portfolios (portfolio_id, name, is_simulated) VALUES (?, ?, ${simulated ? 'TRUE' : 'FALSE'})`,
      binds: [id, id],
    });
  else if (simulated)
    changes.push({ sql: 'UPDATE portfolios SET is_simulated = TRUE WHERE portfolio_id = ?', binds: [id] });
  if (name !== undefined) changes.push(set('name', name));
  if (currency && hasCurrency) changes.push(set('currency', currency));
  const warnings = [
    currency && !hasCurrency && `portfolios has no column for the currency, ${currency}. ${NEEDS_COLUMNS}`,
    !SIZE_COLUMNS.some((column) => optional.includes(column)) &&
      holdings.value !== null &&
      `portfolio_weights has no columns for quantities and values. ${NEEDS_COLUMNS}`,
    !STAND_IN_COLUMNS.every((column) => optional.includes(column)) &&
      holdings.holdings.some(({ status }) => status === 'stand-in') &&
      `portfolio_weights has no columns for stand-ins, so they hold the weight but are not named as such. ${NEEDS_COLUMNS}`,
  ];
  return { changes, warnings: warnings.filter((warning) => typeof warning === 'string') };
}

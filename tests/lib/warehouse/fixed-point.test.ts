import { afterAll, beforeAll, expect, test } from 'vitest';
import { readChunks } from '@/lib/heatmap/engine/codec';
import { parseStreamRequest } from '@/lib/heatmap/engine/stream-request';
import { streamTransactions } from '@/lib/heatmap/server/stream';
import { listListings } from '@/lib/markets/server/queries';
import { holdingRows } from '@/lib/portfolios/server/holdings';
import { openWarehouse } from '@/lib/warehouse/connect';
import { addOptionalColumns, createWarehouseFile } from '@/scripts/sample/tables';
import { scratchFolder } from '@/tests/support/files';
import { startSnowflakeStandIn } from '@/tests/support/snowflake-stand-in';

const LARGE = 12_345_678_901.23;
const cents = (figure: number) => expect.closeTo(figure, 4);
const folder = scratchFolder();
let standIn;
let warehouse;

beforeAll(async () => {
  await createWarehouseFile(folder.path('large.duckdb'), async (connection) => {
    await addOptionalColumns(connection);
    await connection.run(`
      INSERT INTO transactions VALUES (NULL, 1, 1, ${LARGE}, 'a'), (NULL, 1, 1, 0.01, 'a'), (NULL, 1, 1, 1e30, 'b');
      INSERT INTO listings VALUES ('A', NULL, NULL, ${LARGE}), ('B', NULL, NULL, 0.00001234), ('C', NULL, NULL, 'NaN'), ('D', NULL, NULL, NULL);
      INSERT INTO portfolio_weights (portfolio_id, asset_id, weight, quantity, market_value) VALUES ('p', 'A', 1, NULL, ${LARGE})`);
  });
  standIn = await startSnowflakeStandIn(folder.path('large.duckdb'));
  standIn.control.doubleDigits = 10;
  warehouse = openWarehouse(standIn.settings);
});
afterAll(async () => {
  await warehouse.close();
  await standIn.stop();
  folder.remove();
});

async function amountsOf(category: string, rowBudget: number) {
  const request = parseStreamRequest(new URLSearchParams({ bounds: '0,0,2,2', grid: '1x1', category }));
  const options = { signal: new AbortController().signal, onFailure() {}, rowBudget };
  const amounts = [];
  for await (const { body } of readChunks(await streamTransactions(warehouse, request, options)))
    amounts.push(...(body.amounts ?? body.sums ?? []));
  return amounts;
}

test('money keeps its cents where Snowflake rounds doubles to ten digits', async () => {
  expect(await warehouse.rows({ sql: 'SELECT market_value FROM portfolio_weights' })).toEqual([
    [12_345_678_900],
  ]);
  expect(await amountsOf('a', 10)).toEqual([cents(LARGE), 0.01]);
  expect(await amountsOf('a', 0)).toEqual([cents(12_345_678_901.24)]);
  expect((await holdingRows(warehouse, 'p')).rows).toMatchObject([
    { value: cents(LARGE), quantity: undefined },
  ]);
  const { listings } = await listListings(warehouse);
  expect(listings.map(({ previousClose }) => previousClose)).toEqual([cents(LARGE), 0.00001234, null, null]);
});

test('an amount too large for fixed point does not fail the query', async () => {
  expect([await amountsOf('b', 10), await amountsOf('b', 0)]).toEqual([[1e30], [1e30]]);
});

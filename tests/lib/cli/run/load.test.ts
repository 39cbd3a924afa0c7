import { existsSync, readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, expect, test } from 'vitest';
import { isoDate } from '@/lib/calendar';
import { listPortfolios } from '@/lib/portfolios/server/queries';
import { openWarehouse } from '@/lib/warehouse/connect';
import { OFFLINE_OPTIONS } from '@/lib/warehouse/duckdb';
import { addOptionalColumns, createWarehouseFile } from '@/scripts/sample/tables';
import { fanline, fanlineJson } from '@/tests/support/command';
import { scratchFolder } from '@/tests/support/files';
import { startSnowflakeStandIn } from '@/tests/support/snowflake-stand-in';

const folder = scratchFolder();
afterAll(folder.remove);

const csv = (name: string, text: string): string => folder.write(name, text.replaceAll(' ', '\n'));
const PRICES = csv('prices.csv', 'Date,A,B 2024-01-02,100,50 2024-01-03,125,50 2024-01-04,100,75');
const LATER = csv('A.csv', 'Date,Close 2024-01-03,100 2024-01-05,150');
const HOLDINGS = csv('holdings.csv', 'Symbol,Quantity,Value a,5,€500 B,4,€300 Z,1,€100 Cash,,€100');
const CARDS = csv(
  'cards.csv',
  'time,lat,lon,amount,category 2024-01-02T10:00:00+02:00,50.5,8.5,9.5,Fuel 2024-01-02T10:00:00+02:00,50.5,8.5,9.5,Fuel ,51.5,8.5,3, 2024-01-02T11:00:00Z,,,1,Fuel',
);
const LISTINGS = csv('listings.csv', "Ticker,Company,Sector,PreviousClose A,O'Alder,Wood,$10.5 B,Birch,,");
const RETURNS =
  'SELECT asset_id, CAST(return_date AS VARCHAR), ROUND(simple_return, 9) FROM asset_returns ORDER BY 1, 2';
const LOADED = [
  ['A', '2024-01-03', 0.25],
  ['A', '2024-01-04', -0.2],
  ['B', '2024-01-03', 0],
  ['B', '2024-01-04', 0.5],
];
const FULL_LOAD = ['load', PRICES, '--holdings', HOLDINGS, '--portfolio', "o'wn"];

async function select(settings, sql: string) {
  const warehouse = openWarehouse(settings);
  return warehouse.rows({ sql }).finally(() => warehouse.close());
}

test('makes the file, takes a repeat and an overlap, and a reader that has it open sees each load', async () => {
  const settings = { DUCKDB_PATH: folder.path('new/firm.duckdb') };
  const report = await fanlineJson(FULL_LOAD, settings);
  expect(report).toMatchObject({ rows: 4, portfolio: { value: 1000, currency: 'EUR' } });
  expect(report.warnings[0]).toContain('Z (10.0%)');
  const server = openWarehouse(settings);
  expect((await listPortfolios(server)).portfolios).toMatchObject([
    { id: "o'wn", currency: 'EUR', simulated: false },
  ]);
  await fanlineJson(FULL_LOAD, settings);
  expect(await server.rows({ sql: RETURNS })).toEqual(LOADED);

  const running = server.stream({ sql: 'SELECT COUNT(*) OVER () FROM asset_returns, range(5000)' });
  await running.next();
  // The new return spans the 4th, so the old one for that day must go.
  await fanlineJson(['load', LATER], settings);
  expect(await server.rows({ sql: RETURNS })).toEqual([
    LOADED[0],
    ['A', '2024-01-05', 0.5],
    ...LOADED.slice(2),
  ]);
  expect((await running.next()).value[0]).toEqual([20_000]);
  await running.return(undefined);
  await server.close();
  expect(existsSync(`${settings.DUCKDB_PATH}.loading`)).toBe(false);

  const { holdings, warnings, value } = await fanlineJson(['risk', '--portfolio', "o'wn"], settings);
  expect([holdings.A, value]).toMatchObject([{ quantity: 5, value: 500, weight: 0.5 }, 1000]);
  expect(warnings[0]).toContain('Z (10.0%)');
});

test.each([
  ['Z=B', { A: 0.5, B: 0.3, Z: 0.1, Cash: 0.1 }, 'B for Z (10.0%)'],
  ['Z=C', { A: 0.5, B: 0.3, Z: 0.1, Cash: 0.1 }, 'C for Z (10.0%)'],
  ['Z=Cash', { A: 0.5, B: 0.3, Z: 0.1, Cash: 0.1 }, 'Cash for Z (10.0%)'],
])('a holding loaded with the stand-in %s reads back as from its files', async (standIn, weights, named) => {
  const settings = { DUCKDB_PATH: folder.path(`${standIn}.duckdb`) };
  const other = csv('C.csv', 'Date,Close 2024-01-02,10 2024-01-03,11 2024-01-04,12');
  await fanlineJson(['load', other, ...FULL_LOAD.slice(1), '--stand-in', standIn], settings);
  const { holdings, warnings } = await fanlineJson(['risk', '--portfolio', "o'wn"], settings);
  expect(Object.keys(holdings).sort()).toEqual(Object.keys(weights).sort());
  for (const [symbol, weight] of Object.entries(weights))
    expect(holdings[symbol].weight).toBeCloseTo(weight, 9);
  expect(holdings.Z).toMatchObject({ status: 'stand-in', value: 100 });
  expect(warnings.filter((warning) => warning.includes('Z'))).toEqual([`Stand-ins: ${named}.`]);
});

test('months replace the days in them, however they are dated, and a blank replaces nothing', async () => {
  const settings = { DUCKDB_PATH: folder.path('months.duckdb') };
  const load = (file: string) =>
    fanlineJson(['load', file, '--kind', 'returns', '--units', 'fraction'], settings);
  await fanlineJson(['load', PRICES], settings);
  await load(csv('months.csv', 'Date,A 2024-01-01,0.1 2024-02-01,0.2'));
  await load(csv('blank.csv', 'Date,B,C 2024-01-03,0.3,0.1 2024-01-04,,0.1 2024-01-05,0.4,0.1'));
  expect(
    (await select(settings, RETURNS)).filter(([asset]) => asset !== 'C').map(([, , value]) => value),
  ).toEqual([0.1, 0.2, 0.3, 0.5, 0.4]);
});

test('a load that fails at its last step changes nothing, and released tables keep their columns', async () => {
  const settings = { DUCKDB_PATH: folder.path('released.duckdb') };
  await createWarehouseFile(settings.DUCKDB_PATH, (connection) =>
    connection.run(`DROP TABLE portfolios; DROP TABLE listings; CREATE VIEW listings AS SELECT 1;
      CREATE TABLE portfolios (portfolio_id VARCHAR CHECK (portfolio_id = 'p'), name VARCHAR, description VARCHAR, is_simulated BOOLEAN)`),
  );
  const before = readFileSync(settings.DUCKDB_PATH);
  expect((await fanline(FULL_LOAD, settings)).stderr).toContain('Nothing was loaded');
  expect(await fanline(['load', LISTINGS, '--table', 'listings'], settings)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is a view'),
  });
  expect(readFileSync(settings.DUCKDB_PATH).equals(before)).toBe(true);
  const { warnings } = await fanlineJson([...FULL_LOAD.slice(0, -1), 'p', '--stand-in', 'Z=B'], settings);
  expect(warnings.join()).toContain('no column for the currency');
  expect(await select(settings, 'SELECT * FROM portfolio_weights ORDER BY 2')).toEqual(
    Object.entries({ A: 0.5, B: 0.4, Cash: 0.1, Z: 0 }).map(([asset, weight]) => [
      'p',
      asset,
      expect.closeTo(weight, 12),
    ]),
  );
});

test('loads at once take turns, and a file that another program may write is refused', async () => {
  const settings = { DUCKDB_PATH: folder.path('turns.duckdb') };
  await Promise.all(['X', 'Y'].map((name) => fanlineJson(['load', LATER, '--symbol', name], settings)));
  expect(await select(settings, 'SELECT asset_id FROM assets ORDER BY 1')).toEqual([['X'], ['Y']]);
  const writer = await DuckDBInstance.create(settings.DUCKDB_PATH, OFFLINE_OPTIONS);
  expect(await fanline(['load', PRICES], settings)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Another program'),
  });
  writer.closeSync();
});

test('streams a large file with a row for each asset and date', async () => {
  const settings = { DUCKDB_PATH: folder.path('long.duckdb') };
  const days = Array.from({ length: 1000 }, (_, at) => isoDate(19_000 - at));
  const lines = days.flatMap((day, at) =>
    Array.from({ length: 170 }, (_, asset) => `${day},ASSET-${asset},${at % 2 ? '-1.00' : '+2.00'}%`),
  );
  const file = folder.write('long.csv', ['date,symbol,return', ...lines, lines[0]].join('\n'));
  expect(await fanlineJson(['load', file], settings)).toMatchObject({ rows: 170_000, warnings: [] });
  expect(
    await select(
      settings,
      'SELECT COUNT(DISTINCT asset_id), ROUND(AVG(simple_return), 9) FROM asset_returns',
    ),
  ).toEqual([[170, 0.005]]);
});

test.each([
  [[PRICES], {}, 'No warehouse is set'],
  [[PRICES, '--portfolio', 'p'], null, 'go together'],
  [[PRICES, HOLDINGS], null, 'holdings.csv lists positions'],
])('refuses %j, and makes no file', async (args, settings, cause) => {
  const DUCKDB_PATH = folder.path('never.duckdb');
  expect(await fanline(['load', ...args], settings ?? { DUCKDB_PATH })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(existsSync(DUCKDB_PATH)).toBe(false);
});

test('transactions and listings are safe to repeat, and like transactions stay two', async () => {
  const settings = { DUCKDB_PATH: folder.path('others.duckdb') };
  expect(await fanlineJson(['load', CARDS, CARDS, '--table', 'transactions'], settings)).toMatchObject({
    rejected: 2,
  });
  for (let round = 0; round < 2; round++)
    await fanlineJson(['load', LISTINGS, '--table', 'listings'], settings);
  expect(
    await select(
      settings,
      'SELECT CAST(occurred_at AS VARCHAR), amount, category FROM transactions ORDER BY 2',
    ),
  ).toEqual([[null, 3, null], ...Array(2).fill(['2024-01-02 08:00:00', 9.5, 'Fuel'])]);
  expect(await select(settings, 'SELECT * FROM listings ORDER BY 1')).toEqual([
    ['A', "O'Alder", 'Wood', 10.5],
    ['B', 'Birch', null, null],
  ]);
});

test('Snowflake takes bound lists in one transaction, which a refusal undoes', async () => {
  await createWarehouseFile(folder.path('snowflake.duckdb'), addOptionalColumns);
  const standIn = await startSnowflakeStandIn(folder.path('snowflake.duckdb'), { writable: true });
  try {
    await fanlineJson(FULL_LOAD, standIn.settings);
    const inserts = standIn.seen.queries.filter(({ sqlText }) =>
      sqlText.startsWith('INSERT INTO load_returns'),
    );
    expect(inserts.map(({ bindings }) => bindings[3].value.length)).toEqual([4]);
    expect(standIn.seen.logins).toMatchObject([{ CLIENT_ENVIRONMENT: { PLATFORM: ['disabled'] } }]);
    standIn.control.refusedSql = /^INSERT INTO assets/;
    expect(await fanline(['load', LATER], standIn.settings)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('fanline_loader'),
    });
    expect(await select(standIn.settings, RETURNS)).toEqual(LOADED);
  } finally {
    await standIn.stop();
  }
});

test("the setup script lets the dashboard's role only read", () => {
  const grants = [
    ...readFileSync('sql/snowflake-setup.sql', 'utf8').matchAll(
      /^GRANT (.*?)(?: ON .*)? TO (?:ROLE fanline_reader|USER fanline_service);/gm,
    ),
  ];
  expect(new Set(grants.map(([, privilege]) => privilege))).toEqual(
    new Set(['USAGE', 'SELECT', 'ROLE fanline_reader']),
  );
});

test("a download goes under its symbol, and a list's columns take roles", async () => {
  const settings = { DUCKDB_PATH: folder.path('downloads.duckdb') };
  const files = ['a_us_d.csv', 'B (1).csv'].map((name) =>
    csv(name, 'Date,Close 2024-01-02,100 2024-01-03,125 2024-01-04,100'),
  );
  const list = ['--holdings', csv('odd.csv', 'Thing,Worth A,10 B,30'), '--portfolio', 'odd'];
  const roles = ['--holdings-role', 'Thing=symbol', '--holdings-role', 'Worth=value'];
  const { assets, portfolio } = await fanlineJson(['load', ...files, ...list, ...roles], settings);
  expect(assets.map(({ id }) => id)).toEqual(['A', 'B']);
  expect(portfolio.holdings.map(({ weight }) => weight)).toEqual([0.25, 0.75]);
});

test('a portfolio of the example files is labelled as simulated, and no other', async () => {
  const settings = { DUCKDB_PATH: folder.path('example.duckdb') };
  await fanlineJson(FULL_LOAD, settings);
  await fanlineJson(
    [
      'load',
      'public/examples/SIMUS.csv',
      '--holdings',
      'public/examples/positions.csv',
      '--portfolio',
      'example',
    ],
    settings,
  );
  expect(await select(settings, 'SELECT portfolio_id FROM portfolios WHERE is_simulated')).toEqual([
    ['example'],
  ]);
});

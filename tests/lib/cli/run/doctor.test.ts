import { afterAll, expect, test } from 'vitest';
import { createWarehouseFile } from '@/scripts/sample/tables';
import { fanline } from '@/tests/support/command';
import { scratchFolder } from '@/tests/support/files';

const folder = scratchFolder();
afterAll(folder.remove);

const SOUND_PORTFOLIOS = `
  INSERT INTO portfolios SELECT 'p' || n, 'Fund ' || n, NULL, FALSE FROM range(10, 30) numbers (n);
  INSERT INTO portfolio_weights SELECT portfolio_id, 'A', 1 FROM portfolios;
  INSERT INTO asset_returns SELECT id, make_date(2024, n, 28), 0.01 FROM range(1, 13) months (n), (VALUES ('A'), ('B')) ids (id);`;

async function doctorOf(name: string, changes: string) {
  const DUCKDB_PATH = folder.path(name);
  await createWarehouseFile(DUCKDB_PATH, (connection) => connection.run(SOUND_PORTFOLIOS + changes));
  const { status, stdout } = await fanline(['doctor', '--json'], { DUCKDB_PATH });
  const lines = JSON.parse(stdout).checks.map(
    ({ ok, name, detail }) => `${ok ? 'ok' : 'FAILED'} ${name}: ${detail}`,
  );
  return {
    status,
    lines,
    warnings: JSON.parse(stdout).warnings,
    failed: lines.filter((line: string) => line.startsWith('FAILED')),
  };
}

test('names every bad portfolio, each with its own cause', async () => {
  const { status, failed } = await doctorOf(
    'bad.duckdb',
    `UPDATE portfolio_weights SET weight = 0.9 WHERE portfolio_id = 'p10';
     DELETE FROM portfolio_weights WHERE portfolio_id = 'p11';
     UPDATE portfolio_weights SET asset_id = 'B' WHERE portfolio_id = 'p29';
     INSERT INTO asset_returns VALUES ('B', '2024-03-28', 0.02)`,
  );
  expect(status).toBe(2);
  expect(failed).toEqual([
    'FAILED Portfolios: 3 of 20 portfolios cannot be used.',
    expect.stringMatching(/"Fund 10" \("p10"\): Its weights add up to 90%/),
    expect.stringMatching(/"Fund 11" .* no weights/),
    expect.stringMatching(/"Fund 29" .* more than one return/),
  ]);
});

test('fails weights that belong to no portfolio, and warns of such a price index', async () => {
  const { failed, warnings } = await doctorOf(
    'stray.duckdb',
    `INSERT INTO portfolio_weights (portfolio_id, asset_id, weight) VALUES ('P10', 'A', 0.5), ('P10', 'B', 0.5), ('gone', 'A', 1);
     INSERT INTO price_indexes VALUES ('p1O', 'B')`,
  );
  expect(failed).toEqual([expect.stringMatching(/^FAILED Weights: portfolio_weights.*"P10".*"gone"/)]);
  expect(warnings).toContainEqual(expect.stringMatching(/^price_indexes.*"p1O"/));
});

test('fails a relay secret that could be guessed, and names misspelt settings', async () => {
  const misspelt = { FEED_ULR: 'a', LOG_DRAIN_SECRET: 'a', duckdb_path: 'a', DATABASE_URL: 'a' };
  const { status, stdout } = await fanline(['doctor', '--json'], { ...misspelt, RELAY_SECRET: 'short' });
  const { checks, warnings } = JSON.parse(stdout);
  expect([status, checks[0].detail]).toEqual([2, expect.stringMatching(/^RELAY_SECRET.*guess/)]);
  expect(warnings.sort()).toEqual([
    'Fanline does not read FEED_ULR. Did you mean FEED_URL?',
    'Fanline does not read LOG_DRAIN_SECRET. Did you mean LOGS_DRAIN_SECRET?',
    'Fanline does not read duckdb_path. Did you mean DUCKDB_PATH?',
  ]);
});

test('passes a warehouse without transactions or listings, and says that they are not used', async () => {
  const { status, lines } = await doctorOf('bare.duckdb', 'DROP TABLE transactions; DROP TABLE listings');
  expect(status).toBe(0);
  expect(lines.join('\n')).toMatch(/^ok Listings: Not used.*\nok Transactions: Not used/m);
});

test('fails tables that are there and wrong, and gives up on a fault that every portfolio shares', async () => {
  const { failed } = await doctorOf(
    'wrong.duckdb',
    'ALTER TABLE transactions DROP amount; ALTER TABLE listings DROP sector; DROP TABLE asset_returns',
  );
  expect(failed[0]).toMatch(/Portfolios: The warehouse failed for one after another.* of 20 portfolios/);
  expect(failed[1]).toContain('asset_returns');
  expect(failed.slice(-2)).toEqual([
    expect.stringMatching(/Listings.*sector/),
    expect.stringMatching(/Transactions.*amount/),
  ]);
});

test('fails a repeated id and swapped coordinates, and warns of what pages would use all the same', async () => {
  const { failed, warnings } = await doctorOf(
    'doubtful.duckdb',
    `UPDATE asset_returns SET return_date = make_date(year(current_date) - 1, month(return_date), 28);
     INSERT INTO portfolios VALUES ('p29', 'Fund 29 again', NULL, FALSE);
     INSERT INTO asset_returns SELECT 'Bills', return_date, 0.4 FROM asset_returns WHERE asset_id = 'A';
     INSERT INTO asset_returns SELECT 'Old', make_date(2019, n, 28), 0.01 FROM range(1, 13) months (n);
     UPDATE portfolio_weights SET asset_id = 'Bills' WHERE portfolio_id IN ('p10', 'p11');
     UPDATE portfolio_weights SET asset_id = 'Old' WHERE portfolio_id = 'p12';
     UPDATE portfolio_weights SET weight = 0.1 WHERE portfolio_id = 'p13';
     INSERT INTO portfolio_weights (portfolio_id, asset_id, weight) VALUES ('p13', 'Unknown', 0.9);
     INSERT INTO transactions VALUES ('2024-01-02', -122, 37, 5, 'Food');
     CREATE TABLE portfolio_grants AS SELECT 'p1O' portfolio_id, 'analysts' group_name, '' email`,
  );
  expect(failed.slice(1)).toEqual([
    expect.stringMatching(/"p29".*same id/),
    expect.stringMatching(/Transactions.*swapped/),
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/"p10".*"p11".*"Bills" is 40%.*percent/),
    expect.stringMatching(/"p12".*"Old" end in 2019-12/),
    expect.stringMatching(/"p13".*Unknown/),
    expect.stringMatching(/do not exist: "p1O"/),
  ]);
});

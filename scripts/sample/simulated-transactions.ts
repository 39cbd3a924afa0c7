import type { DuckDBConnection } from '@duckdb/node-api';

export const ZIP_CODES = "read_csv('node_modules/vega-datasets/data/zipcodes.csv')";

/** Each with the running share of transactions up to it, and its median amount in dollars. */
const CATEGORIES: [name: string, upTo: number, median: number][] = [
  ['Groceries', 0.3, 42],
  ['Restaurants', 0.55, 24],
  ['Fuel', 0.7, 38],
  ['Retail', 0.87, 55],
  ['Health', 0.93, 70],
  ['Travel', 0.98, 210],
  ['Refunds', 1, -48],
];
const FIRST_HOUR = '2025-01-01 00:00:00';
const DAYS = 365;
/** One row in this many has no place, as a card used online has none. */
const UNPLACED_EVERY = 1600;

/** A uniform number in (0, 1) from the row's number: the same on every build, whatever the threads do. */
const uniform = (stream: number): string => `((hash(n * 8 + ${stream}) >> 11) + 0.5) / ${2 ** 53}`;
const byCategory = (valueOf: (category: (typeof CATEGORIES)[number], at: number) => number): string =>
  `CASE ${CATEGORIES.map((each, at) => `WHEN pick <= ${each[1]} THEN ${valueOf(each, at)}`).join(' ')} END`;

/**
 * Puts a view over a compact table in the place of `transactions`. Rows are stored in order of place, with rounded
 * figures, which DuckDB packs into a few bytes each. A town with more ZIP codes is busier and dearer.
 */
export async function simulateTransactions(connection: DuckDBConnection, rows: number): Promise<void> {
  await connection.run(`
    CREATE TEMP TABLE places AS
    WITH sized AS (
      SELECT zip_code, latitude, longitude, COUNT(*) OVER (PARTITION BY city, state) AS town FROM ${ZIP_CODES}
    ), weighed AS (
      SELECT *, CAST(10 * SQRT(town) * (1 + hash(zip_code) % 4) AS INTEGER) AS weight FROM sized
    ), running AS (
      SELECT *, SUM(weight) OVER (ORDER BY zip_code) AS upto, SUM(weight) OVER () AS total FROM weighed
    )
    SELECT latitude, longitude, town,
      CAST((upto - weight) * ${rows} // total AS BIGINT) AS first_row, CAST(upto * ${rows} // total AS BIGINT) AS end_row
    FROM running ORDER BY zip_code;

    DROP TABLE transactions;
    CREATE TABLE sample_transactions AS
    WITH numbered AS (
      SELECT latitude, longitude, town, UNNEST(range(first_row, end_row)) AS n FROM places
    ), drawn AS (
      SELECT *, ${uniform(0)} AS pick, ${uniform(1)} AS season,
        -0.014 * LN(${uniform(2)}) AS distance, 2 * PI() * ${uniform(3)} AS bearing,
        SQRT(-2 * LN(${uniform(4)})) * COS(2 * PI() * ${uniform(5)}) AS shock
      FROM numbered
    )
    SELECT
      CAST(FLOOR(${DAYS * 24} * (POW(season, 0.92) + 0.012 * SIN(4 * PI() * season))) AS SMALLINT) AS hour,
      CASE WHEN n % ${UNPLACED_EVERY} > 0 THEN ROUND(latitude + distance * SIN(bearing), 4) END AS latitude,
      ROUND(longitude + distance * COS(bearing) / COS(RADIANS(latitude)), 4) AS longitude,
      ROUND(${byCategory(([, , median]) => median)} * POW(town, 0.06) * EXP(0.7 * shock), 2) AS amount,
      [${CATEGORIES.map(([name]) => `'${name}'`)}][${byCategory((_, at) => at + 1)}] AS category
    FROM drawn;

    CREATE VIEW transactions AS
    SELECT epoch_ms(${Date.parse(`${FIRST_HOUR}Z`)} + CAST(hour AS BIGINT) * 3600000) AS occurred_at,
      latitude, longitude, amount, category
    FROM sample_transactions;
    DROP TABLE places`);
}

import type { DuckDBConnection } from '@duckdb/node-api';

export const ZIP_CODES = "read_csv('node_modules/vega-datasets/data/zipcodes.csv')";

/** Each with the running share of transactions up to it, and its median amount in cents. */
const CATEGORIES: [name: string, upTo: number, median: number][] = [
  ['Groceries', 0.3, 4200],
  ['Restaurants', 0.55, 2400],
  ['Fuel', 0.7, 3800],
  ['Retail', 0.87, 5500],
  ['Health', 0.93, 7000],
  ['Travel', 0.98, 21_000],
  ['Refunds', 1, -4800],
];
const FIRST_HOUR = Date.UTC(2025, 0, 1);
const HOURS = 365 * 24;
/** One habit in this many has no place, as a card used online has none. */
const UNPLACED_EVERY = 1600;
/** Coordinates are stored as whole ten-thousandths of a degree. */
const STEPS_PER_DEGREE = 10_000;
/** How a habit recurs: steps east and north, hours later, and cents more. */
const VISITS = [
  [0, 0, 0, 0],
  [53, 17, 29, 137],
  [-41, 38, 71, -89],
  [12, -57, 118, 42],
  [-66, -21, 170, -153],
  [87, -44, 215, 211],
  [-19, 79, 263, -27],
  [34, 62, 310, 76],
];

/** A uniform number in (0, 1) from the row's number: the same on every build, whatever the threads do. */
const uniform = (stream: number): string => `((hash(n * 8 + ${stream}) >> 11)::DOUBLE + 0.5) / ${2 ** 53}`;
const byCategory = (valueOf: (category: (typeof CATEGORIES)[number]) => string | number): string =>
  `CASE ${CATEGORIES.map((each) => `WHEN pick <= ${each[1]} THEN ${valueOf(each)}`).join(' ')} END`;

/** A town with more ZIP codes is busier and dearer. */
const habitsTable = (habits: number): string => `
  CREATE TABLE sample_habits AS
  WITH sized AS (
    SELECT zip_code, latitude, longitude, COUNT(*) OVER (PARTITION BY city, state) AS town FROM ${ZIP_CODES}
  ), weighed AS (
    SELECT *, (10 * POW(town, 0.35) * (1 + hash(zip_code) % 4))::BIGINT AS weight FROM sized
  ), running AS (
    SELECT *, (SUM(weight) OVER (ORDER BY zip_code))::BIGINT AS upto, (SUM(weight) OVER ())::BIGINT AS total
    FROM weighed
  ), numbered AS (
    SELECT latitude, longitude, town,
      UNNEST(range((upto - weight) * ${habits} // total, upto * ${habits} // total)) AS n
    FROM running
  ), drawn AS (
    SELECT *, ${uniform(0)} AS pick, ${uniform(1)} AS season,
      -0.016 * LN(${uniform(2)}) AS distance, 2 * PI() * ${uniform(3)} AS bearing,
      SQRT(-2 * LN(${uniform(4)})) * COS(2 * PI() * ${uniform(5)}) AS shock
    FROM numbered
  )
  SELECT
    FLOOR(${HOURS} * (POW(season, 0.95) + 0.012 * SIN(4 * PI() * season)))::INTEGER AS hour,
    CASE WHEN n % ${UNPLACED_EVERY} > 0 THEN (latitude + distance * SIN(bearing)) * ${STEPS_PER_DEGREE} END::INTEGER AS north,
    ((longitude + distance * COS(bearing) / COS(RADIANS(latitude))) * ${STEPS_PER_DEGREE})::INTEGER AS east,
    (${byCategory(([, , median]) => median)} * POW(town, 0.06) * EXP(0.7 * shock))::INTEGER AS cents,
    ${byCategory(([name]) => `'${name}'`)} AS category
  FROM drawn
  ORDER BY n`;

const visit = ([east, north, hours, cents]: number[]): string => `
  SELECT
    epoch_ms(${FIRST_HOUR} + ((hour + ${hours}) % ${HOURS})::BIGINT * 3600000) AS occurred_at,
    (north + ${north})::DOUBLE / ${STEPS_PER_DEGREE} AS latitude,
    (east + ${east})::DOUBLE / ${STEPS_PER_DEGREE} AS longitude,
    (cents + ${cents})::DOUBLE / 100 AS amount,
    category
  FROM sample_habits`;

/**
 * Puts a view in the place of `transactions`. It turns each stored habit into eight transactions that differ in
 * place, time and amount, which keeps the file small and the build quick.
 */
export async function simulateTransactions(connection: DuckDBConnection, rows: number): Promise<void> {
  await connection.run(habitsTable(rows / VISITS.length));
  await connection.run('DROP TABLE transactions');
  await connection.run(`CREATE VIEW transactions AS ${VISITS.map(visit).join(' UNION ALL ')}`);
}

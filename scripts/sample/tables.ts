import { readFileSync } from 'node:fs';
import { DuckDBInstance, type DuckDBConnection } from '@duckdb/node-api';
import { OFFLINE_OPTIONS } from '../../lib/warehouse/duckdb';

/** Makes a DuckDB file with the tables of the Snowflake setup script, and lets `fill` write to it. */
export async function createWarehouseFile(
  path: string,
  fill: (connection: DuckDBConnection) => Promise<unknown>,
): Promise<void> {
  const instance = await DuckDBInstance.create(path, OFFLINE_OPTIONS);
  const connection = await instance.connect();
  try {
    for (const [table] of readFileSync('sql/snowflake-setup.sql', 'utf8').matchAll(/^CREATE TABLE[^;]+;/gm)) {
      await connection.run(table);
    }
    await fill(connection);
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

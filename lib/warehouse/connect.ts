import { DuckDbBackend } from './duckdb';
import { warehouseSettings, type Environment } from './settings';
import { SnowflakeBackend } from './snowflake';
import { Warehouse } from './warehouse';

const OPEN_ADVICE = {
  sample: 'The sample data is made by npm run build.',
  duckdb: 'Check DUCKDB_PATH, and that no other program has the file open for writing.',
};

export function openWarehouse(env: Environment): Warehouse {
  const settings = warehouseSettings(env);
  const backend =
    settings.kind === 'snowflake'
      ? new SnowflakeBackend(settings.snowflake, settings.timeoutSeconds)
      : new DuckDbBackend(settings.path, OPEN_ADVICE[settings.kind]);
  return new Warehouse(settings.kind, backend, settings.timeoutSeconds);
}

// On globalThis, because Next gives each route, and each reload in development, its own copy of a module.
const shared = globalThis as { fanlineWarehouse?: Warehouse };

export function sharedWarehouse(): Warehouse {
  return (shared.fanlineWarehouse ??= openWarehouse(process.env));
}

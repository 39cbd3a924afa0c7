import { renameSync, rmSync } from 'node:fs';
import { addPortfolios } from './portfolios';
import { createWarehouseFile } from './tables';

export async function buildSample(): Promise<void> {
  const draft = 'dist/sample.draft.duckdb';
  for (const file of [draft, `${draft}.wal`]) rmSync(file, { force: true });
  await createWarehouseFile(draft, addPortfolios);
  renameSync(draft, 'dist/sample.duckdb');
}

import { readdirSync, renameSync, rmSync } from 'node:fs';
import { createWarehouseFile } from './tables';

/** Each file in parts/ exports `fill`, which writes one feature's rows. */
export async function buildSample(): Promise<void> {
  const draft = 'dist/sample.draft.duckdb';
  for (const file of [draft, `${draft}.wal`]) rmSync(file, { force: true });
  await createWarehouseFile(draft, async (connection) => {
    for (const part of readdirSync('scripts/sample/parts').sort())
      await (await import(`./parts/${part}`)).fill(connection);
  });
  renameSync(draft, 'dist/sample.duckdb');
}

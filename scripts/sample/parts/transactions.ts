import type { DuckDBConnection } from '@duckdb/node-api';
import { writeOutlines } from '../outlines';
import { simulateTransactions } from '../simulated-transactions';

export const SAMPLE_TRANSACTIONS = 2_000_000;

export async function fill(connection: DuckDBConnection): Promise<void> {
  await simulateTransactions(connection, SAMPLE_TRANSACTIONS);
  await writeOutlines(connection);
}

import type { Sample } from '../../../ingest/columns/sample';
import type { RecordTable } from '../../../ingest/table';
import type { LogScanner } from '../../engine/scanner';
import type { LogBatch } from '../../schema';
import type { EntryCollector } from '../collector';
import type { Entry } from '../entry';
import type { EntryReader } from '../entry-reader';

export interface Reading {
  reader: EntryReader;
  collector: EntryCollector;
  scanner: LogScanner;
  /** The names of the columns that have roles. */
  names: string[];
  /** Whether the user has said anything that the scanner would not heed. */
  isPlain: boolean;
  /** Passes on the collector's complete entries. */
  flush(): void;
  /** Passes on entries that the scanner has read and not yet scored. */
  takeScanned(batch: LogBatch): void;
}

/** A file's entries, however it keeps them. */
export interface EntrySource {
  /** What messages call a place in it. */
  unit: string;
  warnings: string[];
  /** Set where the file is a table. */
  columns?: { table: RecordTable; sample: Sample };
  /** The first entries, usable or not. */
  sample(reader: EntryReader): Entry[];
  /** Can be called once. */
  read(reading: Reading): Promise<void>;
}

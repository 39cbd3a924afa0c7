// The day on disk, in DuckDB:
//
// head         one row: the format's version, the day's id, the number of the last save, and when the feed was heard
// state        the engine but for its rolling windows, as binary JSON
// ticks_N      the ticks that save N added, in the stream's layout. They refill the rolling windows.
// new_minutes  closed bars as they come, which move to `minutes` in order of symbol, so that a chart reads few blocks
//
// Each save is one transaction. What is replaced often has a table of its own, as dropping one frees its space at once.
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { DuckDBInstance, type DuckDBBlobValue, type DuckDBConnection } from '@duckdb/node-api';
import { packColumns } from '../../feed/wire';
import { OFFLINE_OPTIONS } from '../../warehouse/duckdb';
import { BAR_DOUBLES, joinBars } from '../engine/day/bars';

const FORMAT = 1;
const BAR_BYTES = BAR_DOUBLES * 8;
/** DuckDB's row group. */
const SORTED_AT_ROWS = 122_880;
const OPTIONS = {
  ...OFFLINE_OPTIONS,
  threads: '1',
  memory_limit: '48MB',
  // Or what a save has freed stays with the process.
  allocator_flush_threshold: '4MB',
  allocator_bulk_deallocation_flush_threshold: '4MB',
  storage_compatibility_version: 'v1.2.0',
};
/** A body is cut into rows of this size, so that one of any length fits DuckDB's memory. */
const PIECE_BYTES = 2 ** 19;
const BLOB = 'BLOB USING COMPRESSION uncompressed';
const ZSTD_BLOB = 'BLOB USING COMPRESSION zstd';
const NEW_BARS = `(symbol VARCHAR, bar ${BLOB})`;
const SORTED_BARS = `(symbol VARCHAR, bar ${ZSTD_BLOB})`;

export interface Head {
  day: string;
  save: number;
  heardAt: number | null;
}

export interface Save extends Head {
  /** Left out if nothing has changed but the time. */
  state?: Uint8Array;
  ticks?: Uint8Array;
  /** The saves whose ticks are still needed. */
  tickSaves: number[];
  /** A bar without a symbol is passed over. */
  bars: { symbols: (string | undefined)[]; bars: Float64Array }[];
}

export class OtherFormatError extends Error {}

export const dayFileIn = (folder: string): string =>
  path.join(/* turbopackIgnore: true */ folder, 'day.duckdb');

export class DayFile {
  /** As last committed. No other process can write while the file is open, and the catalogue is slow to ask. */
  private known?: { head: Head; tickSaves: number[] };
  /** A page that opens asks twice for one symbol, and most pages for the same. */
  private lastRead?: { symbol: string; bars: Float64Array };

  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly connection: DuckDBConnection,
  ) {}

  static async open(folder: string, { readOnly = false } = {}): Promise<DayFile> {
    if (!readOnly) await mkdir(folder, { recursive: true, mode: 0o700 });
    const options = { ...OPTIONS, access_mode: readOnly ? 'READ_ONLY' : 'READ_WRITE' };
    const instance = await DuckDBInstance.create(dayFileIn(folder), options);
    return new DayFile(instance, await instance.connect());
  }

  /** Undefined for a new file. */
  async head(): Promise<Head | undefined> {
    if (this.known) return this.known.head;
    const tables = await this.tables();
    if (tables.length === 0) return undefined;
    const [format] = tables.includes('head') ? await this.column('SELECT format FROM head') : [];
    if (format !== FORMAT)
      throw new OtherFormatError('The file is not a day of a format that this version reads.');
    const [[day, save, heardAt]] = (
      await this.connection.runAndReadAll('SELECT day, save, heard_at FROM head')
    ).getRows();
    return { day, save, heardAt } as Head;
  }

  async state(): Promise<Uint8Array> {
    return this.body('state');
  }

  /** Oldest first. */
  async *ticks(): AsyncGenerator<[save: number, ticks: Uint8Array]> {
    for (const save of await this.savesWithTicks()) yield [save, await this.body(`ticks_${save}`)];
  }

  /** In the order in which they closed. */
  async barsOf(symbol: string): Promise<Float64Array> {
    if (this.lastRead?.symbol === symbol) return this.lastRead.bars;
    const sql =
      'SELECT bar FROM minutes WHERE symbol = $1 UNION ALL SELECT bar FROM new_minutes WHERE symbol = $1';
    const bars = joinBars((await this.blobs(sql, symbol)).map(({ buffer }) => new Float64Array(buffer)));
    this.lastRead = { symbol, bars };
    return bars;
  }

  /** All or nothing. A save of another day than the file's replaces its bars. After a failure, close the file. */
  async write({ day, save, heardAt, state, ticks, tickSaves, bars }: Save): Promise<void> {
    const { connection } = this;
    const [isNewDay, oldSaves] = [(await this.head())?.day !== day, await this.savesWithTicks()];
    if (isNewDay || bars.length > 0) this.lastRead = undefined;
    await connection.run('BEGIN');
    if (isNewDay) {
      await connection.run(
        'CREATE OR REPLACE TABLE head (format INTEGER, day VARCHAR, save INTEGER, heard_at DOUBLE)',
      );
      await connection.run(`INSERT INTO head VALUES (${FORMAT}, $1, 0, NULL)`, [day]);
      await connection.run(`CREATE OR REPLACE TABLE minutes ${SORTED_BARS}`);
      await connection.run(`CREATE OR REPLACE TABLE new_minutes ${NEW_BARS}`);
    }
    await connection.run('UPDATE head SET save = $1, heard_at = $2::DOUBLE', [
      save,
      heardAt === null ? null : String(heardAt),
    ]);
    if (state) await this.replace('state', BLOB, state);
    if (ticks) await this.replace(`ticks_${save}`, ZSTD_BLOB, ticks);
    for (const old of oldSaves) if (!tickSaves.includes(old)) await connection.run(`DROP TABLE ticks_${old}`);
    if (bars.length > 0) await this.append(bars);
    await connection.run('COMMIT');
    this.known = { head: { day, save, heardAt }, tickSaves };
  }

  close(): void {
    this.connection.closeSync();
    this.instance.closeSync();
  }

  private async append(chunks: Save['bars']): Promise<void> {
    // First, as DuckDB never frees the blocks of a table that is filled and dropped in one transaction.
    const [rows] = await this.column('SELECT count(*) FROM new_minutes');
    if (Number(rows) >= SORTED_AT_ROWS) {
      await this.connection.run('INSERT INTO minutes SELECT * FROM new_minutes ORDER BY symbol, rowid');
      await this.connection.run(`CREATE OR REPLACE TABLE new_minutes ${NEW_BARS}`);
    }
    const appender = await this.connection.createAppender('new_minutes');
    for (const { symbols, bars } of chunks) {
      symbols.forEach((symbol, at) => {
        if (symbol === undefined) return;
        appender.appendVarchar(symbol);
        appender.appendBlob(new Uint8Array(bars.buffer, bars.byteOffset + at * BAR_BYTES, BAR_BYTES));
        appender.endRow();
      });
    }
    appender.closeSync();
  }

  private async body(table: string): Promise<Uint8Array> {
    const pieces = (await this.column(`SELECT body FROM ${table}`)) as DuckDBBlobValue[];
    return packColumns(pieces.map(({ bytes }) => bytes));
  }

  private async replace(table: string, type: string, body: Uint8Array): Promise<void> {
    await this.connection.run(`CREATE OR REPLACE TABLE ${table} (body ${type})`);
    const appender = await this.connection.createAppender(table);
    for (let from = 0; from < body.length; from += PIECE_BYTES) {
      appender.appendBlob(body.subarray(from, from + PIECE_BYTES));
      appender.endRow();
      appender.flushSync();
    }
    appender.closeSync();
  }

  private async column(sql: string, ...values: string[]): Promise<unknown[]> {
    return (await this.connection.runAndReadAll(sql, values)).getColumns()[0] ?? [];
  }

  /** Each has a buffer of its own. */
  private async blobs(sql: string, ...values: string[]): Promise<Uint8Array[]> {
    return (await this.column(sql, ...values)).map((blob) => new Uint8Array((blob as DuckDBBlobValue).bytes));
  }

  private async tables(): Promise<string[]> {
    return (await this.column('SELECT table_name FROM duckdb_tables()')) as string[];
  }

  private async savesWithTicks(): Promise<number[]> {
    if (this.known) return this.known.tickSaves;
    return (await this.tables())
      .flatMap((name) => /^ticks_(\d+)$/.exec(name)?.[1] ?? [])
      .map(Number)
      .sort((a, b) => a - b);
  }
}

import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type AsyncBuffer,
  type ParquetParsers,
  type RowGroup,
  type FileMetaData,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { markGeoColumns } from 'hyparquet/src/geoparquet.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getSchemaPath } from 'hyparquet/src/schema.js';
import { isoDate } from '../../calendar';
import { InputError, isCancellation, isInputError, messageOf } from '../../errors';
import { readRange, type ByteSource } from '../bytes/source';
import { END_SECOND } from '../cells/time';
import { NumberColumn, type Column } from '../columns/readers';
import { NO_TIME, TimeColumn } from '../columns/time-column';
import { BATCH_ROWS, HEAD_ROWS, type Batch, type ReadPlan, type RecordTable } from '../table';
import { CheckedChunk } from './parquet-pages';

const BILLION = 1_000_000_000n;

/** A timestamp with all its digits, which a Date would lose. */
class Instant {
  constructor(readonly nanos: bigint) {}

  toString(): string {
    const fraction = ((this.nanos % BILLION) + BILLION) % BILLION;
    const whole = new Date(Number((this.nanos - fraction) / BILLION) * 1000).toJSON() ?? '';
    return whole.replace('.000', fraction === 0n ? '' : `.${String(fraction).padStart(9, '0')}`);
  }
}

const parsers: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (value) => new Instant(value * 1_000_000n),
  timestampFromMicroseconds: (value) => new Instant(value * 1000n),
  timestampFromNanoseconds: (value) => new Instant(value),
  dateFromDays: isoDate,
};

function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object' || value instanceof Instant) return String(value);
  const { type, coordinates } = value as { type?: string; coordinates?: number[] };
  if (type === 'Point' && coordinates) return `POINT (${coordinates.join(' ')})`;
  return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
}

function store(column: Column, row: number, value: unknown): void {
  if (typeof value === 'number' && column instanceof NumberColumn) {
    column.values[row] = Number.isFinite(value) ? value : NaN;
  } else if (value instanceof Instant && column instanceof TimeColumn) {
    const second = Number(value.nanos / BILLION);
    column.seconds[row] = value.nanos >= 0n && second < END_SECOND ? second : NO_TIME;
    column.nanos[row] = Number(value.nanos % BILLION);
  } else {
    column.set(row, textOf(value));
  }
}

function unreadable(error: unknown, where = ''): never {
  if (isInputError(error) || isCancellation(error)) throw error;
  throw new InputError(
    `The Parquet file is damaged, cut short or of a kind that is not read (${where}${messageOf(error)}).`,
  );
}

async function readFooter(file: AsyncBuffer): Promise<{ metadata: FileMetaData; names: string[] }> {
  // Marking the geometries loops on a negative count, so it waits for the check.
  const metadata = await parquetMetadataAsync(file, { geoparquet: false });
  if (metadata.schema.some(({ num_children: count = 0 }) => !(Number.isInteger(count) && count >= 0)))
    throw new Error('a column has an impossible count of fields');
  markGeoColumns(metadata.schema, metadata.key_value_metadata);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  if (names.length === 0 || names.some((name) => typeof name !== 'string'))
    throw new Error('its columns have no names');
  if (!metadata.row_groups.every(({ num_rows: rows }) => rows >= 0))
    throw new Error('a group has no count of rows');
  return { metadata, names };
}

/** Checks the pages that hold a column's first rows in a group. Gives the options with which the decoder repeats no work. */
async function checkColumn(
  file: AsyncBuffer,
  { schema }: FileMetaData,
  group: RowGroup,
  name: string,
  rows: number,
): Promise<{ file: AsyncBuffer; compressors: typeof compressors }> {
  const chunks = group.columns.flatMap(({ meta_data: chunk }) =>
    chunk?.path_in_schema[0] === name ? chunk : [],
  );
  if (chunks.length === 0) throw new Error('it is missing');
  for (const chunk of chunks) {
    const path = getSchemaPath(schema, chunk.path_in_schema);
    const repetition = getMaxRepetitionLevel(path);
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const end = start + Number(chunk.total_compressed_size);
    if (!(start >= 0 && start < end && end <= file.byteLength)) throw new Error('it lies outside the file');
    if (repetition === 0 ? chunk.num_values !== group.num_rows : !(chunk.num_values >= group.num_rows))
      throw new Error('it has another count of rows than the file');
    const bytes = await file.slice(start, end);
    const checked = new CheckedChunk(new Uint8Array(bytes), chunk, [repetition, getMaxDefinitionLevel(path)]);
    checked.check(path.length > 2 || repetition > 0 ? Number(chunk.num_values) : rows);
    if (chunks.length > 1) continue;
    return {
      file: { ...file, slice: (from, to) => (from === start && to === end ? bytes : file.slice(from, to)) },
      compressors: { [chunk.codec]: ({ byteOffset }: Uint8Array) => checked.pages.get(byteOffset) },
    };
  }
  return { file, compressors };
}

/** Holds one row group's wanted columns at a time. */
export async function parquetTable(source: ByteSource): Promise<RecordTable> {
  const byteLength = source.size!;
  const file: AsyncBuffer = {
    byteLength,
    slice: async (from, to = byteLength) => (await readRange(source, from, to)).buffer,
  };
  const { metadata, names } = await readFooter(file).catch(unreadable);

  /** A column's values, in the pieces in which they were stored. */
  async function readColumn(name: string, group: RowGroup, rows: number): Promise<ArrayLike<unknown>> {
    const pieces: ArrayLike<unknown>[] = [];
    try {
      await parquetRead({
        ...(await checkColumn(file, metadata, group, name, rows)),
        metadata: { ...metadata, row_groups: [group] },
        parsers,
        columns: [name],
        rowEnd: rows,
        onChunk: ({ columnData }) => pieces.push(columnData),
      });
    } catch (error) {
      unreadable(error, `in the column "${name}", `);
    }
    return pieces.length === 1 ? pieces[0] : pieces.flatMap((piece) => Array.from(piece));
  }

  const groups = metadata.row_groups.filter((group) => group.num_rows > 0);
  const headRows = Math.min(HEAD_ROWS, Number(groups[0]?.num_rows ?? 0));
  const head = [names, ...Array.from({ length: headRows }, (): string[] => [])];
  for (const name of headRows > 0 ? names : []) {
    const values = await readColumn(name, groups[0], headRows);
    for (let row = 0; row < headRows; row++) head[row + 1].push(textOf(values[row]));
  }

  async function* read({ columns }: ReadPlan): AsyncGenerator<Batch> {
    let passed = 0;
    for (const group of groups) {
      const rows = Number(group.num_rows);
      const values: ArrayLike<unknown>[] = [];
      for (const { index } of columns) values[index] = await readColumn(names[index], group, rows);
      for (let from = 0; from < rows; from += BATCH_ROWS) {
        const [count, firstNumber] = [Math.min(BATCH_ROWS, rows - from), passed + from + 1];
        for (const column of columns) {
          column.allocate(count);
          column.firstNumber = firstNumber;
          for (let row = 0; row < count; row++) store(column, row, values[column.index][from + row]);
        }
        yield {
          count,
          firstNumber,
          slipped: [],
          cells: (row) => names.map((_, index) => textOf(values[index]?.[from + row])),
        };
      }
      passed += rows;
    }
  }

  return { format: 'Parquet', head, isNamed: true, separator: '', warnings: [], damagedLines: 0, read };
}

// A log that is a table: CSV, a workbook's sheet or Parquet.
import { parseSerial } from '../../../ingest/cells/time';
import { TextColumn } from '../../../ingest/columns/readers';
import { logFieldsOf } from '../../../ingest/columns/roles';
import { isFiller, sampleOf, type SampleColumn } from '../../../ingest/columns/sample';
import { timeStyleOf } from '../../../ingest/columns/time-column';
import { fromUtf8 } from '../../../ingest/formats/json/scanner';
import type { JsonObject } from '../../../ingest/formats/json/values';
import { rowWord, type RecordTable } from '../../../ingest/table';
import { isUsable } from '../entry';
import type { EntrySource } from './source';
import { parseTextLine } from '../text-line';

const HEADER_WITHIN_ROWS = 20;
const HEADER_WITHIN_BYTES = 16_384;

const isNames = (cells: string[]): boolean => !cells.some((cell) => /\d:\d\d|^[\d.,-]+$|[={]/.test(cell));

/** Whether a row names a time and something more of an entry. */
export function isLogHeader(cells: string[]): boolean {
  const fields = new Set(cells.flatMap((cell) => logFieldsOf(cell).map(({ field }) => field)));
  fields.delete('zone');
  return fields.has('timestamp') && fields.size > (fields.has('date') ? 2 : 1) && isNames(cells);
}

/** From the header, since a log's rows have few figures to judge by, and its messages hold every kind of separator. */
export function separatorOfHeader(head: Uint8Array): string | undefined {
  for (const line of fromUtf8
    .decode(head.subarray(0, HEADER_WITHIN_BYTES))
    .split(/[\r\n]+/, HEADER_WITHIN_ROWS)) {
    const separator = [...'\t;|,'].find((each) => isNames([line]) && isLogHeader(line.split(each)));
    if (separator) return separator;
  }
  return undefined;
}

/** −1 for text that is lines, and no table with a header. */
export function findHeader({ head, isNamed, separator }: RecordTable): number {
  if (isNamed) return 0;
  const start = head.slice(0, HEADER_WITHIN_ROWS);
  const firstEntry = separator !== ' ' ? -1 : start.findIndex((cells) => parseTextLine(cells.join(' ')).time);
  const named = start.slice(0, firstEntry < 0 ? undefined : firstEntry).findIndex(isLogHeader);
  if (named >= 0 || separator === ' ') return named;
  const [first = [], ...rest] = start.filter((cells) => cells.some(Boolean));
  const isRegular =
    first.length > 1 && rest.length > 0 && rest.every((cells) => cells.length === first.length);
  return isRegular && isNames(first) ? start.indexOf(first) : -1;
}

/** A spreadsheet's day number as text, since elsewhere such a number is a duration. */
function spellSerial(cell: string): string {
  const moment = parseSerial(cell);
  return moment ? new Date(moment.second * 1000 + moment.nano / 1e6).toISOString().slice(0, -1) : cell;
}

/** Windows' Event Viewer leaves its last column, the message, out of the header. */
function withMessageNamed(table: RecordTable, headerRow: number): RecordTable {
  const header = table.head[headerRow] ?? [];
  const rows = table.head.slice(headerRow + 1).filter((cells) => cells.some(Boolean));
  const isUnnamed =
    !header.some((name) => logFieldsOf(name).some(({ field }) => field === 'message')) &&
    rows.every((cells) => cells.length === header.length + 1) &&
    rows.filter((cells) => /\p{L} \p{L}/u.test(cells.at(-1)!)).length * 2 > rows.length;
  return isUnnamed && headerRow >= 0
    ? { ...table, head: table.head.with(headerRow, [...header, 'Message']) }
    : table;
}

export function tableSource(table: RecordTable, headerRow: number): EntrySource {
  const sample = sampleOf(withMessageNamed(table, headerRow), headerRow);
  const serials = sample.columns.filter(
    ({ cells }) => timeStyleOf(cells) === 'serial' && cells.some((cell) => /[.,]\d{4}/.test(cell)),
  );
  const recordOf = (columns: SampleColumn[], cellAt: (at: number) => string): JsonObject => {
    const record: JsonObject = {};
    columns.forEach(
      (column, at) => (record[column.name] = serials.includes(column) ? spellSerial(cellAt(at)) : cellAt(at)),
    );
    return record;
  };
  return {
    unit: rowWord(table),
    warnings: table.warnings,
    columns: { table, sample },
    sample: (reader) =>
      (sample.columns[0]?.cells ?? []).map((_, row) =>
        reader.fromRecord(recordOf(sample.columns, (at) => sample.columns[at].cells[row])),
      ),
    async read({ reader, collector, flush, names }) {
      const wanted = sample.columns.filter(
        ({ name }) => names.includes(name) || logFieldsOf(name.slice(name.lastIndexOf('.') + 1)).length > 0,
      );
      const columns = wanted.map(({ index }) => new TextColumn(index));
      // An unquoted comma in a last column of messages moves nothing else.
      const endsInMessage = reader.used.message.has(sample.columns.at(-1)?.name ?? '');
      const width = sample.header.length || Infinity;
      for await (const batch of table.read({ firstRow: sample.firstRow, width, columns })) {
        const slipped = new Set(batch.slipped);
        for (let row = 0; row < batch.count; row++) {
          const record = recordOf(wanted, (at) => columns[at].cells[row]);
          if (slipped.has(row) && !endsInMessage) {
            collector.reject(batch.firstNumber + row, () => 'more cells than the header');
            continue;
          }
          if (slipped.has(row))
            record[sample.columns.at(-1)!.name] = batch
              .cells(row)
              .slice(width - 1)
              .join(table.separator);
          const entry = reader.fromRecord(record);
          if (isUsable(entry) || !isFiller(batch.cells(row), sample.header))
            collector.add(entry, batch.firstNumber + row);
        }
        flush();
      }
      collector.rejected += table.damagedLines;
    },
  };
}

import { InputError } from '../errors';
import type { DatedTable } from './dated-table';
import { isMissing, isNumberCell } from './number-cell';
import { isDateHeader, isSizeHeader, isUnit, quoteRole, saysPercent, type QuoteRole } from './vocabulary';

export interface Column {
  index: number;
  name: string;
  /** Every header cell above it, which may say what it holds. */
  labels: string[];
  /** Whether it is read when the user picks none. */
  usual: boolean;
}

const SAMPLE_CELLS = 50;
const BEST_QUOTE_FIRST: QuoteRole[] = ['adjusted', 'close', 'price'];

function holdsNumbers({ rows }: DatedTable, index: number): boolean {
  let numbers = 0;
  let texts = 0;
  for (let at = 0; at < rows.length && numbers + texts < SAMPLE_CELLS; at++) {
    const cell = rows[at].cells[index] ?? '';
    if (isNumberCell(cell)) numbers++;
    else if (!isMissing(cell)) texts++;
  }
  return numbers > 0 && numbers >= texts;
}

/** An export's own numbering of its rows: 0, 1, 2, … to the left of the dates. */
function isRowCounter({ rows, dateColumn }: DatedTable, index: number): boolean {
  const start = Number(rows[0].cells[index]);
  return index < dateColumn && start <= 1 && rows.every((row, at) => Number(row.cells[index]) === start + at);
}

function namesOf(headers: string[][], indexes: number[], dateColumn: number): string[] {
  const labelsIn = (header: string[]): string[] =>
    indexes.map((index) => (header[index] ?? '').replace(/\s+/g, ' '));
  const distinct = headers.filter((header) => {
    const labels = labelsIn(header).filter((label) => !isUnit(label));
    return labels.length * 2 > indexes.length && new Set(labels).size === labels.length;
  });
  const main = distinct.find((header) => isDateHeader(header[dateColumn] ?? '')) ?? distinct[0];
  const rows = (main ? [main] : headers.toReversed()).map(labelsIn);
  const names = indexes.map(
    (index, at) =>
      rows
        .map((row) => row[at])
        .filter(Boolean)
        .join(' ') || `Column ${index + 1}`,
  );
  return names.map((name, at) => (names.indexOf(name) === at ? name : `${name} (column ${indexes[at] + 1})`));
}

/** Open, high, low, close and volume of one instrument are one series: its adjusted close, else its close. */
function keepOneQuoteEach(columns: Column[]): void {
  const instruments = new Map<string, { column: Column; role: QuoteRole }[]>();
  for (const column of columns) {
    const roles = column.labels.map(quoteRole);
    const at = roles.findIndex(Boolean);
    if (at < 0) continue;
    const name = [roles[at]!.rest, ...column.labels.filter((label, other) => other !== at && !isUnit(label))]
      .filter(Boolean)
      .join(' ');
    instruments.set(name, [...(instruments.get(name) ?? []), { column, role: roles[at]!.role }]);
  }
  const chosen: Column[] = [];
  let hasFullQuotes = false;
  for (const [name, quotes] of instruments) {
    const best = BEST_QUOTE_FIRST.flatMap((role) => quotes.filter((quote) => quote.role === role))[0];
    if (!best || quotes.length < 2) continue;
    for (const { column } of quotes) column.usual = column === best.column;
    if (name && !columns.some((column) => column.name === name)) best.column.name = name;
    chosen.push(best.column);
    hasFullQuotes ||= quotes.length > 3;
  }
  // Beside full quotes, any other column is a dividend, a split or an indicator.
  if (hasFullQuotes) for (const column of columns) column.usual = chosen.includes(column);
}

export function findColumns(table: DatedTable): Column[] {
  const { dateColumn, rows } = table;
  const width = rows.reduce((widest, row) => Math.max(widest, row.cells.length), 0);
  const indexes = Array.from({ length: width }, (_, index) => index).filter(
    (index) => index !== dateColumn && holdsNumbers(table, index) && !isRowCounter(table, index),
  );
  if (indexes.length === 0) throw new InputError('The table has dates, but no column of numbers.');
  // A title or a note fills too few cells to be a header row.
  const headers = table.headers
    .map((header) => header.map((label) => (isUnit(label) && !saysPercent(label) ? '' : label)))
    .filter((header) => indexes.filter((index) => header[index]).length * 2 >= indexes.length);
  const names = namesOf(headers, indexes, dateColumn);
  const columns = indexes.map((index, at) => ({
    index,
    name: names[at],
    labels: headers.map((header) => header[index] ?? '').filter(Boolean),
    usual: indexes.length === 1 || !isSizeHeader(names[at]),
  }));
  keepOneQuoteEach(columns);
  return columns;
}

/** The names of columns that have a header and no value at all. */
export function emptyColumns({ headers: [header = []], rows }: DatedTable): string[] {
  return header.filter((label, index) => label && rows.every((row) => isMissing(row.cells[index] ?? '')));
}

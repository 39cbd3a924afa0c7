import { InputError } from '../errors';
import { listSome } from '../format/numbers';
import { findColumns, type Column } from './columns';
import { readDateColumn, type DatedRow } from './date-column';
import { findDatedTable } from './dated-table';
import { checkFileSize, decodeText } from './decode';
import { parseDelimited } from './delimited';
import { decideFrequency, decideKind, decideUnits, gatherEvidence } from './interpret';
import { isNumberCell } from './number-cell';
import { findDecimal, readNumberColumn } from './number-column';
import {
  PERIODS_PER_YEAR,
  type Choice,
  type Grid,
  type ReadOptions,
  type Series,
  type SeriesFile,
} from './schema';
import { checkSeries, gapWarnings } from './series-checks';
import { inDateOrder } from './timeline';

function pickColumns(columns: Column[], names?: string[]): Column[] {
  if (!names) return columns.filter((column) => column.usual);
  return names.map((name) => {
    const column = columns.find((each) => each.name === name);
    if (column) return column;
    const known = listSome(
      columns.map((each) => each.name),
      20,
    );
    throw new InputError(`The file has no column of numbers called "${name}". It has: ${known}.`, 'columns');
  });
}

function unanimous<T>(values: T[]): T | undefined {
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}

function seriesIn(grid: Grid, options: ReadOptions): SeriesFile {
  const table = findDatedTable(grid);
  const columns = findColumns(table);
  const picked = pickColumns(columns, options.columns);
  const { days, order } = readDateColumn(table.rows, options.dateOrder);
  const figuresOf = ({ cells }: DatedRow): string => {
    const figures = picked.map(({ index }) => cells[index] ?? '');
    return figures.some(isNumberCell) ? figures.join('\n') : '';
  };
  const timeline = inDateOrder(table.rows, days, figuresOf);
  if (timeline.days.length < 2) throw new InputError('The table needs at least two different dates.');
  const frequency = options.frequency ?? decideFrequency(timeline.days);
  const decimal =
    options.decimal ??
    findDecimal(
      timeline.rows,
      columns.map(({ index }) => index),
      grid.separator,
    );

  // Columns that were not picked still show what kind of table this is.
  const read = columns
    .filter((column) => column.usual || picked.includes(column))
    .map((column) => {
      const numbers = readNumberColumn(timeline.rows, column.index, column.name, decimal);
      return { column, numbers, evidence: gatherEvidence(column.name, column.labels, numbers) };
    });
  const allEvidence = read.map((each) => each.evidence);
  const unsignedReturns = allEvidence.filter(
    (each) => each.percentSigns === 'none' && (each.negativeShare > 0 || each.meaning === 'returns'),
  );

  const warnings = [...table.warnings, ...timeline.warnings, ...gapWarnings(timeline, frequency)];
  const unitsRead: Choice<'units'>[] = [];
  const series = picked.map((column): Series => {
    const { numbers, evidence } = read.find((each) => each.column === column)!;
    const kind = options.kind ?? decideKind(evidence, allEvidence);
    let { values } = numbers;
    if (kind === 'returns') {
      if (evidence.percentSigns === 'some' && options.units !== 'percent') {
        throw new InputError(
          `Only some cells of "${column.name}" have a percent sign. If all are percents, say so.`,
          'units',
        );
      }
      const units =
        evidence.percentSigns === 'all'
          ? 'percent'
          : (options.units ?? decideUnits(evidence, unsignedReturns, PERIODS_PER_YEAR[frequency]));
      unitsRead.push(units);
      if (units === 'percent') values = values.map((value) => value / 100);
    }
    const each = { name: column.name, kind, values };
    warnings.push(...numbers.warnings, ...checkSeries(each, timeline, frequency));
    return each;
  });
  const kind = unanimous(series.map((each) => each.kind));
  const reading = { kind, units: unanimous(unitsRead), frequency, dateOrder: order, decimal };
  return { days: timeline.days, series, frequency, reading, warnings };
}

/** Reads a user's file of dated prices or returns. */
export function readSeries(bytes: Uint8Array, options: ReadOptions = {}): SeriesFile {
  checkFileSize(bytes.length);
  return seriesIn(parseDelimited(decodeText(bytes, options.encoding)), options);
}

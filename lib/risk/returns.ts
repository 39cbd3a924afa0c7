import { lastDayOf } from '../calendar';
import { PERIODS_PER_YEAR, type Series, type SeriesFile } from '../files/schema';
import type { History } from '../history/history';

export interface Table {
  days: Int32Array;
  series: Series[];
  periodsPerYear: number;
}

/** Returns of some series over the same intervals, none missing. */
export interface Returns {
  /** The day on which each interval ends. */
  days: Int32Array;
  columns: Float64Array[];
  /** For prices, the day of the first one; returns do not say when their first period began. */
  opening: number | null;
}

export function tableOfFile({ days, series, frequency }: SeriesFile): Table {
  return { days, series, periodsPerYear: PERIODS_PER_YEAR[frequency] };
}

export function tableOfHistory({ assets, firstPeriod, periodsPerYear }: History): Table {
  return {
    days: Int32Array.from(assets[0].returns, (_, at) =>
      lastDayOf(((firstPeriod + at + 1) * 12) / periodsPerYear - 1),
    ),
    series: assets.map(({ name, returns }) => ({ name, kind: 'returns', values: returns })),
    periodsPerYear,
  };
}

export function between(table: Table, from = -Infinity, to = Infinity): Table {
  const end = table.days.findLastIndex((day) => day <= to) + 1;
  const first = Math.min(end, table.days.findLastIndex((day) => day < from) + 1);
  const series = table.series.map((each) => ({ ...each, values: each.values.subarray(first, end) }));
  return { ...table, days: table.days.subarray(first, end), series };
}

function returnBetween({ kind, values }: Series, before: number, row: number): number {
  if (kind === 'prices') return values[row] / values[before] - 1;
  let total = values[before + 1];
  for (let at = before + 2; at <= row; at++) total += values[at] * (1 + total);
  return total;
}

/**
 * Intervals run between the days on which all the priced series have a price, so a holiday in one market
 * never pairs one day's return with two days'. An interval that lacks any series' return is dropped.
 */
export function sharedReturns(days: Int32Array, series: Series[]): Returns {
  const priced = series.filter(({ kind }) => kind === 'prices');
  const unpriced = new Uint8Array(days.length);
  for (const { values } of priced)
    for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) unpriced[row] = 1;
  const ends = new Int32Array(days.length + 1);
  let count = 0;
  if (priced.length === 0) ends[count++] = -1;
  for (let row = 0; row < days.length; row++) if (!unpriced[row]) ends[count++] = row;

  const intervals = Math.max(0, count - 1);
  const dropped = new Uint8Array(intervals);
  const columns = series.map((each) => {
    const column = new Float64Array(intervals);
    for (let at = 0; at < intervals; at++)
      if (Number.isNaN((column[at] = returnBetween(each, ends[at], ends[at + 1])))) dropped[at] = 1;
    return column;
  });
  const endDays = ends.slice(1, intervals + 1);
  for (let at = 0; at < intervals; at++) endDays[at] = days[endDays[at]];
  const kept = (_: number, at: number): boolean => !dropped[at];
  const opening = priced.length > 0 && dropped.includes(0) ? days[ends[dropped.indexOf(0)]] : null;
  return dropped.includes(1)
    ? { days: endDays.filter(kept), columns: columns.map((column) => column.filter(kept)), opening }
    : { days: endDays, columns, opening };
}

/** Each series' return from one row to the next, NaN where it has none. Rows on which nothing has a value are skipped. */
export function rowReturns({ days, series }: Table): Float64Array[] {
  const rows = Int32Array.from(days.keys()).filter((row) =>
    series.some(({ values }) => !Number.isNaN(values[row])),
  );
  const skipped = series.every(({ kind }) => kind === 'prices') ? 1 : 0;
  return series.map(({ kind, values }) => {
    const column = new Float64Array(Math.max(0, rows.length - skipped));
    for (let at = skipped; at < rows.length; at++) {
      column[at - skipped] =
        kind === 'prices' ? values[rows[at]] / values[rows[at - 1]] - 1 : values[rows[at]];
    }
    return column;
  });
}

import { markOfName } from '../../ingest/cells/currency';
import { unconvertedWarnings } from '../../ingest/cells/money-unit';
import type { CurrencyFinding } from '../../ingest/columns/currency';
import type { ReadNumbers } from '../../ingest/columns/number-column';
import { isCurrencyHeader } from '../../ingest/columns/vocabulary';
import type { Column } from './columns';
import type { DatedTable } from './dated-table';

/** The different cells of the table's column of currencies, if it has just one. */
export function currencyCells({ headers: [header = []], rows }: DatedTable): string[] {
  const [index, another] = header.flatMap((label, at) => (isCurrencyHeader(label) ? [at] : []));
  if (index === undefined || another !== undefined) return [];
  const scanned = rows[0].columns?.[index];
  return [...new Set(scanned ? scanned.texts.values() : rows.map(({ cells }) => cells[index] ?? ''))];
}

/** @param ofTable What `currencyCells` gave. */
export function currencyOfColumn(
  { headers, dateColumn, notes, currencies }: DatedTable,
  { index, name, labels }: Column,
  { currency: evidence }: ReadNumbers,
  ofTable: string[],
): CurrencyFinding {
  for (const label of labels) evidence.header(label);
  for (const header of headers) {
    const cell = header[index] ?? '';
    // A row of units, or one such as "Currency, USD, EUR".
    const isUnit =
      cell !== name && markOfName(cell) && /^(units?)?$/i.test(header[dateColumn] ?? '') && !currencies;
    if (isCurrencyHeader(header[dateColumn] ?? '') || isUnit) evidence.name(cell);
  }
  for (const cell of currencies?.get(index) ?? ofTable) evidence.name(cell);
  for (const note of notes) evidence.note(note);
  const finding = evidence.finding(`The figures of "${name}"`);
  return {
    ...finding,
    warnings: [...finding.warnings, ...labels.flatMap((label) => unconvertedWarnings(label)).slice(0, 1)],
  };
}

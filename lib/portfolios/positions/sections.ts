// Finds the tables of positions among a file's titles, footers and other tables.
import { parseDateCell } from '../../ingest/cells/date';
import { isNumberCell, roughNumber } from '../../ingest/cells/number';
import type { TextGrid } from '../../ingest/schema';
import { layoutOf, listsPositions, type Layout } from './headers';
import { productColumn, wholeColumn, withLabels } from './inferred-columns';
import type { PositionOptions } from './schema';
import { plainTables } from './statement';
import { unnestedPositions } from './thinkorswim';
import { isLiquidationValue } from './totals';

export interface Row {
  cells: string[];
  number: number;
}

/** A header and the rows under it. A broker may write one for each account. */
export interface Section {
  header: string[];
  layout: Layout;
  rows: Row[];
}

export interface Sections {
  sections: Section[];
  separator: string;
  /** The rows before the first header, and any that gives the account's whole worth. */
  titles: Row[];
  warnings: string[];
}

const FUND_TITLE = /^fund holdings as of/i;
const SUM_TOLERANCE = 0.02;
const PROFIT = /^p[/&]l\b/i;

/** The header of a table of sums, which starts with their value, or a Japanese statement's heading. */
const startsOther = (cells: string[], layout: Layout): boolean =>
  (layout.value === 0 && Boolean(cells[1])) || (cells[0] ?? '').startsWith('■');

/** Two columns without known names: symbols, and figures that show themselves to be weights or money. */
function bareList(rows: Row[]): Section[] {
  const filled = rows.filter(({ cells }) => cells.some(Boolean));
  const body = filled.slice(isNumberCell(filled[0]?.cells[1] ?? '') ? 0 : 1);
  const isPair = ({ cells }: Row): boolean =>
    cells.findLastIndex(Boolean) === 1 &&
    /\p{L}/u.test(cells[0]) &&
    !parseDateCell(cells[0]) &&
    isNumberCell(cells[1]);
  if (body.length === 0 || !body.every(isPair)) return [];
  const figures = body.map(({ cells }) => cells[1]);
  const sum = figures.reduce((total, cell) => total + roughNumber(cell), 0);
  const isWhole = [1, 100].some((whole) => Math.abs(sum / whole - 1) <= SUM_TOLERANCE);
  if (figures.every((cell) => /\p{Sc}/u.test(cell)))
    return [{ header: ['', ''], layout: { symbol: 0, value: 1 }, rows: body }];
  return isWhole || figures.every((cell) => cell.endsWith('%'))
    ? [{ header: ['', ''], layout: { symbol: 0, weight: 1 }, rows: body }]
    : [];
}

/** Symbols under a known header, beside a column that adds up to a whole. */
function weightedList([first, ...rows]: Row[], roles: PositionOptions['roles']): Section[] {
  if (!first || first.cells.some(isNumberCell)) return [];
  const section = { header: first.cells, layout: layoutOf(first.cells, roles), rows };
  const { symbol, date, trade } = section.layout;
  const weight = symbol !== undefined && (date ?? trade) === undefined ? wholeColumn(section) : undefined;
  return weight === undefined || roles?.[first.cells[weight]]
    ? []
    : [{ ...section, layout: { ...section.layout, weight } }];
}

/** Beside its positions, a statement lists payments by date and profits by symbol, each with an amount. */
function withoutOtherTables(sections: Section[]): Section[] {
  const isOther = ({ header, layout: { symbol, price, quantity, date } }: Section): boolean =>
    (date !== undefined && (symbol ?? price) === undefined) ||
    (quantity === undefined && header.filter((label) => PROFIT.test(label)).length > 1);
  const kept = sections.filter((each) => !isOther(each));
  return kept.some(({ layout }) => layout.quantity !== undefined) ? kept : sections;
}

export function findSections(whole: TextGrid, roles?: PositionOptions['roles']): Sections {
  const { rows, numbers, separator, warning }: ReturnType<typeof plainTables> =
    unnestedPositions(whole) ?? plainTables(whole);
  const numbered = rows.map((cells, at) => ({ cells, number: numbers?.[at] ?? at + 1 }));
  const found: Sections = { sections: [], separator, titles: [], warnings: warning ? [warning] : [] };
  let current: Section | undefined;
  for (const [at, row] of numbered.entries()) {
    const { cells } = row;
    if (current && FUND_TITLE.test(cells[0] ?? '')) {
      found.warnings.push(
        `The second list, from row ${row.number}, looks through the first, and is left out.`,
      );
      break;
    }
    const layout = cells.some(isNumberCell) ? {} : withLabels(layoutOf(cells, roles), rows[at + 1]);
    if (isLiquidationValue(cells[0] ?? '') && cells.filter(Boolean).length === 2) found.titles.push(row);
    else if (listsPositions(layout)) found.sections.push((current = { header: cells, layout, rows: [] }));
    else if (
      Object.keys(layout).length > 2 ||
      (cells[0] && cells[0] === current?.header[0]) ||
      (current && startsOther(cells, layout))
    )
      current = undefined;
    else if (current) current.rows.push(row);
    else if (found.sections.length === 0) found.titles.push(row);
  }
  const inferred = ({ header }: Section, at: number, reading: string): void => {
    const note = `"${header[at]}" was read as ${reading}.`;
    if (!found.warnings.includes(note)) found.warnings.push(note);
  };
  if (found.sections.length === 0) {
    const bare = bareList(numbered);
    const weighted = bare.length > 0 ? [] : weightedList(numbered, roles);
    for (const each of weighted)
      inferred(each, each.layout.weight!, 'the weights, since it adds up to a whole');
    return { ...found, titles: [], sections: [...bare, ...weighted] };
  }
  const sections = withoutOtherTables(found.sections);
  for (const section of sections) {
    const value = section.layout.value === undefined ? productColumn(section) : undefined;
    if (value === undefined || roles?.[section.header[value]]) continue;
    section.layout.value = value;
    inferred(section, value, 'the market value, since it is quantity × price');
  }
  return { ...found, sections };
}

/** Prices, or positions on several days: a symbol comes under two dates, or what would be its name is a figure. */
export function spansDates({ layout: { date, symbol, name }, rows }: Section): boolean {
  if (date === undefined) return false;
  const dates = new Map<string, string>();
  return rows.some(({ cells }) => {
    const held = cells[(symbol ?? name)!];
    if (!held || !cells[date]) return false;
    if (symbol === undefined && isNumberCell(held)) return true;
    if (!dates.has(held)) dates.set(held, cells[date]);
    return dates.get(held) !== cells[date];
  });
}

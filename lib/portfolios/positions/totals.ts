// A list's own totals: none may count as a holding, and each shows whether the rows were understood.
import { formatAmount, formatPercent } from '../../format/numbers';
import { mentionsTotal } from './row-kinds';
import type { Position } from './schema';

export interface ListRow {
  number: number;
  /** Its symbol or name as written, if it has one. */
  label: string;
  value?: number;
  /** Absent from a total, and from a row without a label. */
  position?: Position;
  /** Whether it gives a quantity or a price, which a sum of rows does not. */
  hasUnits: boolean;
  /** A total may be of one table alone. */
  startsTable?: boolean;
}

/** A figure above the table, such as "Total cash: 250.00". */
export interface Summary {
  number: number;
  label: string;
  value: number;
}

/** A total is rounded apart from its rows. */
const TOTAL_TOLERANCE = 0.001;
/** A row that could be a holding must be their sum to the cent. */
const CENTS = 0.015;
/** How many groups back a total of several groups may reach. */
const MOST_GROUPS = 30;
/** Weights may leave out a little cash. */
const LEAST_WHOLE = 0.9;
const STATED_CASH = /^((total |available )?cash( balance)?|預り金):?$/i;
/** An account's whole worth, of which whatever is in no position is cash. */
const LIQUIDATION_VALUE = /^net liquidat(ing|ion) value:?$/i;
const STATED_TOTAL =
  /^(total (account |portfolio |market )?value|(depot-?)?gesamtwert|depotwert|資産合計)( in \S+)?:?$/i;

const agrees = (sum: number, total: number): boolean =>
  Math.abs(sum - total) <= Math.abs(total) * TOTAL_TOLERANCE;

export const isLiquidationValue = (label: string): boolean => LIQUIDATION_VALUE.test(label);
export const isSummary = (label: string): boolean =>
  STATED_CASH.test(label) || STATED_TOTAL.test(label) || isLiquidationValue(label);

/** The positions, without the rows that only add up those above or below them. */
export function withoutTotals(rows: ListRow[]): { positions: Position[]; warnings: string[] } {
  const positions: Position[] = [];
  const warnings: string[] = [];
  const listHasUnits = rows.some(({ position, hasUnits }) => position && hasUnits);
  const maySumUp = ({ label, position, hasUnits }: ListRow): boolean =>
    !position || (!hasUnits && (mentionsTotal(label) || (listHasUnits && !position.isCash)));
  let sum = 0;
  let groups = [{ sum, count: 0 }];

  function startGroup(): void {
    groups = [groups[0], ...groups.slice(1).slice(-MOST_GROUPS), { sum, count: positions.length }];
  }

  function sumsUp({ label, value = 0 }: ListRow, at: number): boolean {
    const fewest = listHasUnits && mentionsTotal(label) ? 1 : 2;
    const isSumOf = (amount: number, count: number): boolean =>
      value !== 0 && count >= fewest && Math.abs(amount - value) <= CENTS * count;
    if (groups.some((start) => isSumOf(sum - start.sum, positions.length - start.count))) return true;
    let [below, next] = [0, at + 1];
    for (; next < rows.length && !maySumUp(rows[next]); next++) {
      below += rows[next].value ?? 0;
      if (isSumOf(below, next - at)) return true;
    }
    return false;
  }

  rows.forEach((row, at) => {
    const { number, label, value, position } = row;
    if (position && !(maySumUp(row) && sumsUp(row, at))) {
      if (listHasUnits && maySumUp(row) && mentionsTotal(label))
        warnings.push(
          `Row ${number}, "${label}", may be a total, but is the sum of no rows, and counts as a holding.`,
        );
      positions.push(position);
      sum += value ?? 0;
      return;
    }
    if (value === undefined) return row.startsTable ? startGroup() : undefined;
    const sinceTotal = sum - groups.at(-1)!.sum;
    if (position) {
      if (!listHasUnits || !mentionsTotal(label))
        warnings.push(
          `Row ${number}, "${label}", equals the sum of the rows beside it, and is left out as a total.`,
        );
    } else if (!groups.some((start) => agrees(sum - start.sum, value))) {
      if (!label) {
        warnings.push(
          `Row ${number} has a value of ${formatAmount(value, 2)} and no symbol or name, and is left out.`,
        );
        return;
      }
      // A total that comes before its rows cannot be checked here.
      if (sum !== 0)
        warnings.push(
          `Row ${number} gives a total of ${formatAmount(value, 2)}, but the positions above it add up to ${formatAmount(sinceTotal, 2)}.`,
        );
    }
    startGroup();
  });
  return { positions, warnings };
}

/** Cash that is stated only above the table counts where the total stated there needs it. */
export function checkSummaries(
  summaries: Summary[],
  positions: Position[],
): { cash?: number; warnings: string[] } {
  const [cash, stated, whole] = [STATED_CASH, STATED_TOTAL, LIQUIDATION_VALUE].map((kind) =>
    summaries.find(({ label }) => kind.test(label)),
  );
  const total = whole ?? stated;
  if (!total || positions.some(({ value }) => value === undefined)) {
    const isLost = cash?.value && !positions.some(({ isCash }) => isCash);
    return {
      warnings: isLost
        ? [
            `Row ${cash.number} gives cash of ${formatAmount(cash.value, 2)}, which is left out, since no total shows that it belongs. To count it, add a row called Cash.`,
          ]
        : [],
    };
  }
  const sum = positions.reduce((all, { value }) => all + value!, 0);
  const gap = (amount: number): number => Math.abs(amount - total.value);
  if (cash && gap(sum + cash.value) < gap(sum) && agrees(sum + cash.value, total.value))
    return { cash: cash.value, warnings: [] };
  if (whole && gap(sum) > CENTS && !positions.some(({ isCash }) => isCash)) {
    const rest = Math.round((whole.value - sum) * 100) / 100;
    return {
      cash: rest,
      warnings: [`Cash of ${formatAmount(rest, 2)} is what "${whole.label}" leaves after the positions.`],
    };
  }
  const differs = `Row ${total.number} gives a total of ${formatAmount(total.value, 2)}, but the positions add up to ${formatAmount(sum, 2)}.`;
  return { warnings: agrees(sum, total.value) ? [] : [differs] };
}

/** Values make any list look whole, but its own weights may show that it is a fund's ten largest. */
export function checkWeights(positions: Position[]): string[] {
  if (positions.some(({ value, weight }) => value === undefined || weight === undefined)) return [];
  const sum = positions.reduce((all, { weight }) => all + weight!, 0);
  return sum > 0 && sum < LEAST_WHOLE
    ? [`The list's own weights add up to ${formatPercent(sum, 1)}, so it may be only part of the portfolio.`]
    : [];
}

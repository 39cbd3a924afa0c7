// Turns the rows of the tables that were found into positions.
import { InputError } from '../../errors';
import { formatAmount, listSome } from '../../format/numbers';
import { decimalShownBy } from '../../ingest/cells/number';
import { DecimalMark } from '../../ingest/columns/decimal-mark';
import { CASH } from '../cash';
import { settleCurrencies } from './currencies';
import { rivalOfValue, saysShare } from './headers';
import { addedUp } from './merge';
import { AMOUNTS, RowReader } from './row-reader';
import type { PositionOptions, Positions } from './schema';
import type { Section, Sections } from './sections';
import { checkSummaries, checkWeights, withoutTotals } from './totals';

/** Weights without a percent sign that add up to more than this are percents all the same. */
const LARGEST_SUM_OF_FRACTIONS = 5;

function warningsOfNotional(notional: RowReader['notional']): string[] {
  const openings = {
    future: "Futures add nothing to a portfolio's value, and are left out, so their risk is missing",
    cfd: "CFDs are left out, since their notional amount is no part of a portfolio's value, so their risk and any margin or gain in them are missing",
  };
  return Object.entries(openings).flatMap(([kind, opening]) => {
    const named = addedUp([...notional.keys()].filter((each) => notional.get(each) === kind)).map(
      ({ symbol, value }) => (value ? `${symbol} (${formatAmount(value, 0)})` : symbol),
    );
    return named.length > 0 ? `${opening}: ${listSome(named, 20)}.` : [];
  });
}

/** Where the figures that are read leave it open, those beside them may show it. */
function decimalMarkOf({ sections, separator }: Sections, { decimal }: PositionOptions): DecimalMark {
  const figures = sections.flatMap(({ layout, rows }) =>
    rows.flatMap(({ cells }) =>
      [...AMOUNTS, 'price' as const].map((kind) => cells[layout[kind] ?? -1] ?? ''),
    ),
  );
  const mark = new DecimalMark(figures, separator, decimal);
  if (mark.known || !figures.some((cell) => decimalShownBy(cell) === 'either')) return mark;
  const shown = new Set(
    sections.flatMap(({ rows }) => rows.flatMap(({ cells }) => cells.map(decimalShownBy))),
  );
  if (shown.has('point') === shown.has('comma')) return mark;
  return new DecimalMark(figures, separator, shown.has('point') ? 'point' : 'comma');
}

export function positionsIn(found: Sections, options: PositionOptions): Positions {
  const { sections } = found;
  const reader = new RowReader(decimalMarkOf(found, options));
  for (const section of sections) {
    reader.readTable(section);
    const rival = rivalOfValue(section.header, section.layout);
    if (rival && !Object.values(options.roles ?? {}).includes('value'))
      reader.notes.add(
        `"${section.header[section.layout.value!]}" was read as the market value, and not "${rival}".`,
      );
  }
  const { positions: listed, warnings: ofTotals } = withoutTotals(reader.rows);
  const positions = listed.filter((each) => !reader.notional.has(each));
  const ofNotional = warningsOfNotional(reader.notional);
  if (positions.length === 0)
    throw new InputError(ofNotional[0] ?? 'No row has a quantity, a market value or a weight.');
  if (reader.funds.size > 1)
    reader.notes.add(`The holdings of several funds are added up: ${listSome([...reader.funds])}.`);
  if (positions.every(({ isCash, value }) => !isCash && value !== undefined))
    positions.push(...reader.balances(found.titles));
  const { cash, warnings: ofSummaries } = checkSummaries(reader.summaries(found.titles), positions);
  if (cash) positions.push({ symbol: CASH, quantity: cash, value: cash, isCash: true });

  const sum = Math.abs(positions.reduce((total, { weight = 0 }) => total + weight, 0));
  const saysPercent = sections.some(({ header, layout }) => saysShare(header[layout.weight ?? -1] ?? ''));
  const isPercent =
    reader.hasPercentSigns || sum > LARGEST_SUM_OF_FRACTIONS || (saysPercent && Math.abs(sum - 1) > 0.02);
  if (isPercent) for (const each of positions) each.weight &&= each.weight / 100;
  const { currency, all, warnings } = settleCurrencies(found, positions, reader.currencyCells);
  const isAmount = ({ header, layout }: Section): boolean =>
    /^amount$/i.test(header[layout.value ?? -1] ?? '') && layout.quantity === undefined;
  if (all.length === 0 && sections.some(isAmount))
    warnings.push('"Amount" was read as market values. If it counts shares, call the column "Quantity".');
  return {
    positions: addedUp(positions),
    currency,
    warnings: [
      ...found.warnings,
      ...ofTotals,
      ...ofSummaries,
      ...checkWeights(positions),
      ...ofNotional,
      ...reader.notes,
      ...(reader.blank.size > 0
        ? [`These have no quantity, value or weight, and are left out: ${listSome([...reader.blank], 20)}.`]
        : []),
      ...warnings,
    ],
  };
}

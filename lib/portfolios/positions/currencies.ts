// Which currency each position's value is in.
import { markOfAmount, markOfName, meaningsOf } from '../../ingest/cells/currency';
import { CurrencyEvidence, type CurrencyFinding } from '../../ingest/columns/currency';
import type { Position } from './schema';
import type { Section, Sections } from './sections';

/** Avanza's values are in this column's currency, and its column of currencies is that of the prices. */
const HOME_COST = /^GAV \([A-Z]{3}\)$/;

/** What one row says. */
export interface CurrencyCells {
  amount: string;
  name: string;
}

const codeOf = (mark?: string): string | undefined => (mark ? meaningsOf(mark)[0] : undefined);

function headerOfValues({ header, layout }: Section): string {
  const label = header.find((each) => HOME_COST.test(each)) ?? header[layout.value ?? layout.price ?? -1];
  // Over values, NOK is no ticker.
  return (label ?? '').replace(/\beuro\b/i, 'EUR').replace(/(?<!\bin) (?=[A-Z]{3}$)/, ' in ');
}

/** Finds the list's currency, and sets each position's. */
export function settleCurrencies(
  found: Sections,
  positions: Position[],
  cells: Map<Position, CurrencyCells>,
): CurrencyFinding {
  const evidence = new CurrencyEvidence();
  for (const title of found.titles) evidence.note(title.cells.filter(Boolean).join(' '));
  for (const section of found.sections) evidence.header(headerOfValues(section));
  for (const each of positions) {
    const { amount = '', name = '' } = cells.get(each) ?? {};
    evidence.amount(amount).name(name);
    each.currency = /^[A-Z]{3}$/.exec(name)?.[0];
  }
  const finding = evidence.finding('The positions');
  for (const each of positions) {
    const { amount = '', name = '' } = cells.get(each) ?? {};
    if (finding.all.length > 1) each.currency ??= codeOf(markOfName(name) ?? markOfAmount(amount));
    else if (each.currency && each.currency !== finding.all[0]) {
      if (!each.isCash) each.priceCurrency = each.currency;
      each.currency = finding.currency;
    }
  }
  return finding;
}

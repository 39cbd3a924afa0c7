// A header may say that its money is in a part or a multiple of the currency: "amount_cents", "Price (p)", "Value ($000)".

export interface MoneyUnit {
  name: string;
  /** The power of ten that the unit is of the currency. 0 where the header does not settle it. */
  exponent: number;
}

const UNITS: [spelling: RegExp, unit: MoneyUnit][] = [
  // CENT is a ticker too.
  [
    /(?<!\bper )\b(in )?(cents|centavos|centimes|c[eé]ntimos)\b|(\bin |(?<=\(|amount |betrag |preis |wert ))cent\b|¢/i,
    { name: 'cents', exponent: -2 },
  ],
  [/\b(in )?(pence|pennies)\b/i, { name: 'pence', exponent: -2 }],
  // Datastream's "(P)" is a price.
  [/\(p\)/, { name: 'pence', exponent: -2 }],
  [/\b(in )?pais[ae]\b/i, { name: 'paise', exponent: -2 }],
  [/\b(in )?micros\b/i, { name: 'millionths', exponent: -6 }],
  [
    /\b(in )?thousands\b|\(x? ?\p{Sc}?'?1?,?000'?s?\)|\(\p{Sc}k\)|\bT(EUR|CHF)\b/iu,
    { name: 'thousands', exponent: 3 },
  ],
  [/\b(in )?millions\b|\(\p{Sc} ?m[mn]?\)|\bMio\b/iu, { name: 'millions', exponent: 6 }],
  // A dollar has a hundred of these, a dinar a thousand and a yen one.
  [/\b(in )?minor( units?)?$/i, { name: 'minor units', exponent: 0 }],
];

const spaced = (header: string): string => header.replace(/_|(?<=[a-z])(?=[A-Z][a-z])/g, ' ');

export const moneyUnitOf = (header = ''): MoneyUnit | undefined =>
  UNITS.find(([spelling]) => spelling.test(spaced(header)))?.[1];

/** What is left to name the column. */
export function withoutMoneyUnit(header: string): string {
  const found = UNITS.find(([spelling]) => spelling.test(spaced(header)));
  return found ? spaced(header).replace(found[0], '') : header;
}

/** Dividing gives the same double as parsing "12.34" does, which multiplying by 0.01 would not. */
export const inWholeUnits = (amount: number, { exponent }: MoneyUnit): number =>
  exponent < 0 ? amount / 10 ** -exponent : amount * 10 ** exponent;

/** Such as " ÷ 100"; empty where nothing is done. */
export function conversionOf(header: string): string {
  const exponent = moneyUnitOf(header)?.exponent;
  return exponent ? ` ${exponent < 0 ? '÷' : '×'} ${(10 ** Math.abs(exponent)).toLocaleString('en-US')}` : '';
}

/** For a column that goes through `inWholeUnits`. */
export function conversionWarnings(header = ''): string[] {
  const unit = moneyUnitOf(header);
  if (!unit?.exponent) return unconvertedWarnings(header);
  return [`"${header}" is in ${unit.name}, and is read as its figures${conversionOf(header)}.`];
}

/** For quotes, which stay in the unit that their market uses. */
export function unconvertedWarnings(header = ''): string[] {
  const unit = moneyUnitOf(header);
  return unit && unit.exponent <= 0
    ? [`"${header}" is in ${unit.name}, which are used as they are, and not converted to whole units.`]
    : [];
}

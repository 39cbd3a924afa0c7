import { PERCENTILES, type ForecastResult, type Percentile } from './schema';

export interface YearRow {
  year: number;
  balances: Record<Percentile, number>;
  ranOut: number;
}

export interface EndingBar {
  from: number;
  to: number;
  share: number;
}

/** A result as the charts and the table show it. */
export interface Presentation {
  years: YearRow[];
  endings: { bars: EndingBar[]; below: number; above: number } | null;
}

/** Inflation is the same on every path, so dividing a percentile by it gives the percentile in today's money. */
export function present(
  { percentiles, ranOutRates, endings, paths }: ForecastResult,
  inflation: number,
): Presentation {
  const deflate = (amount: number, year: number): number => amount / (1 + inflation) ** year;
  const years = ranOutRates.map((ranOut, year) => {
    const balances = Object.fromEntries(
      PERCENTILES.map((percent) => [percent, deflate(percentiles[percent][year], year)]),
    );
    return { year, ranOut, balances: balances as YearRow['balances'] };
  });
  if (!endings) return { years, endings: null };
  const edge = (bin: number): number => deflate(endings.from + bin * endings.width, years.length - 1);
  const bars = endings.counts.map((count, bin) => ({
    from: edge(bin),
    to: edge(bin + 1),
    share: count / paths,
  }));
  return { years, endings: { bars, below: endings.below / paths, above: endings.above / paths } };
}

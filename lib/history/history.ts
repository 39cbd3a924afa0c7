/** Periods `from` up to `to` lack returns of their own, but their growth together is known. */
export interface PriceGap {
  from: number;
  to: number;
  growth: number;
}

export interface AssetHistory {
  name: string;
  /** The simple return of each period; NaN where it is not known. */
  returns: Float64Array;
  gaps: PriceGap[];
}

/** Returns of several assets over the same consecutive calendar months, quarters or years. */
export interface History {
  periodsPerYear: 12 | 4 | 1;
  /** Periods since the start of year 0: year × periodsPerYear + the period within the year. */
  firstPeriod: number;
  assets: AssetHistory[];
  warnings: string[];
}

/** "1987-10", "1987 Q4" or "1987". */
export function periodLabel(period: number, periodsPerYear: number): string {
  const year = Math.floor(period / periodsPerYear);
  const within = (period % periodsPerYear) + 1;
  if (periodsPerYear === 1) return String(year);
  return periodsPerYear === 4 ? `${year} Q${within}` : `${year}-${String(within).padStart(2, '0')}`;
}

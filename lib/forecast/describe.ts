import { formatChance, formatNumber, formatRate, plural } from '../format/numbers';
import type { ForecastResult, Interval, Model } from './schema';

export const MODEL_NAMES: Record<Model, string> = {
  lognormal: 'Lognormal',
  normal: 'Normal',
  'student-t': 'Student-t',
  bootstrap: 'Block bootstrap',
  historical: 'Historical replay',
};

/** What was run, in a line. */
export function describeRun({ assumptions, paths, history }: ForecastResult): string {
  const { model, meanReturn, volatility, degreesOfFreedom, blockYears } = assumptions;
  const parts = [
    plural(paths, model === 'historical' ? 'overlapping run' : 'simulated path'),
    meanReturn !== null && `return ${formatRate(meanReturn)}`,
    volatility !== null && `volatility ${formatRate(volatility)}`,
    degreesOfFreedom !== null && `${formatNumber(degreesOfFreedom)} degrees of freedom`,
    blockYears !== null && `blocks of ${plural(blockYears, 'year')}`,
    meanReturn === null && history && `from ${history.from} to ${history.to}`,
  ];
  return `${MODEL_NAMES[model]}: ${parts.filter(Boolean).join(', ')}`;
}

export function describeInterval([low, high]: Interval): string {
  return `${formatChance(low, 2)} to ${formatChance(high, 2)}`;
}

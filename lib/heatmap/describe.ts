import { isoDate } from '../calendar';
import { formatCents, formatCompactMoney, formatCount, formatNumber, formatRate } from '../format/numbers';
import { centreOf } from './grid';
import {
  SCALES,
  type Bounds,
  type Filter,
  type Measure,
  type Overview,
  type PointSource,
  type Style,
} from './schema';

const KILOMETRES_PER_DEGREE = 111.2;
const brief = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
const twoDigits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 2 });
const withMinus = (text: string): string => text.replace('-', '−');

export function sourceTitle(source: PointSource): string {
  return source.kind === 'file' ? source.file.name : 'Warehouse transactions';
}

/** The warehouse's amounts are dollars. A file's are in whatever its column holds. */
export function formatFigure(value: number, measure: Measure, { source }: Overview): string {
  if (measure === 'count') return formatCount(value);
  return source === 'file' ? withMinus(formatNumber(value)) : formatCents(value);
}

export function formatBrief(value: number, measure: Measure, { source }: Overview): string {
  return measure === 'count' || source === 'file'
    ? withMinus(brief.format(value))
    : formatCompactMoney(value);
}

export const nounOf = ({ source }: Overview): string => (source === 'file' ? 'point' : 'transaction');

/** A cell's centre, with enough digits to tell it from its neighbours. */
export function describePlace(cell: Bounds): string {
  const [longitude, latitude] = centreOf(cell);
  const digits = Math.max(1, Math.ceil(-Math.log10(cell.north - cell.south)) + 1);
  const spell = (degrees: number, sides: string): string =>
    `${Math.abs(degrees).toFixed(digits)}°${sides[degrees < 0 ? 1 : 0]}`;
  return `${spell(latitude, 'NS')} ${spell(longitude, 'EW')}`;
}

export function describeCellSize(degrees: number): string {
  const kilometres = degrees * KILOMETRES_PER_DEGREE;
  const height =
    kilometres < 1 ? `${twoDigits.format(kilometres * 1000)} m` : `${twoDigits.format(kilometres)} km`;
  return `${degrees < 1 ? `1/${1 / degrees}` : degrees}° cell (${height} high)`;
}

export function describeFilter({ category, from, to }: Filter): string {
  const limits = [from !== null && `from ${isoDate(from)}`, to !== null && `to ${isoDate(to)}`].filter(
    Boolean,
  );
  return `${category === null ? 'All categories' : category || 'No category'}, ${limits.join(' ') || 'all dates'}`;
}

export function describeMeasure(measure: Measure, overview: Overview): string {
  if (measure === 'count') return `Number of ${nounOf(overview)}s`;
  const what = overview.valueColumn ? `"${overview.valueColumn}"` : 'amounts';
  return `${measure === 'sum' ? 'Sum' : 'Mean'} of ${what}`;
}

export function describeStyle({ scale, sensitivity, smoothing }: Style): string {
  const smoothed = smoothing > 0 ? `smoothing ${formatNumber(smoothing)}` : 'not smoothed';
  return `${SCALES[scale]} scale, sensitivity ${formatRate(sensitivity)}, ${smoothed}`;
}

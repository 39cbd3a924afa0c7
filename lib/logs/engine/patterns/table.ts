import { LEVELS, type Level, type Trend } from '../../schema';
import type { Range } from '../engine';
import type { PatternCounts } from './counts';
import { textOf } from './templates';
import { trendOf } from './trend';
import { isVariant } from './variants';

const STRETCHES = 30;
/** At first every pattern is new, so none is called so in this share of the time. */
const LEARNING_SHARE = 0.1;

export interface PatternRow {
  id: number;
  level: Level;
  /** Null for a level's entries beyond the limit of patterns. */
  text: string | null;
  example: string;
  count: number;
  trend: Trend;
  /** Entries a bin, in each of up to 30 stretches of the range. */
  rates: number[];
  /** Epoch milliseconds, over all that has been read. */
  firstAt: number;
  lastAt: number;
}

export type PatternOrder = 'trend' | 'count' | 'firstSeen';

export interface PatternQuery {
  /** The bins whose trend is judged, and those that are counted. */
  range: Range;
  listed: Range;
  /** For a stream, the bin from which it has been followed. A file runs from its first entry to its last. */
  since?: number;
  order: PatternOrder;
}

export const isGrowing = (trend: Trend): boolean =>
  trend === 'new' || trend === 'rising' || trend === 'burst';

function urgencyOf({ level, trend }: PatternRow): number {
  const isTrouble = level === 'error' || level === 'warn';
  const weightiestFirst = [
    isTrouble,
    isGrowing(trend),
    level === 'error',
    trend === 'new' || trend === 'rising',
  ];
  return weightiestFirst.reduce((urgency, holds) => 2 * urgency + Number(holds), 0);
}

const ORDERS: Record<PatternOrder, (a: PatternRow, b: PatternRow) => number> = {
  trend: (a, b) => urgencyOf(b) - urgencyOf(a),
  count: () => 0,
  firstSeen: (a, b) => b.firstAt - a.firstAt,
};

const within = ({ from, to }: Range, bin: number): boolean => bin >= from && bin < to;

/** Every pattern that has entries among the listed bins. */
export function patternRows(
  counts: PatternCounts,
  { range, listed, since, order }: PatternQuery,
): PatternRow[] {
  const { rows, templates, binSeconds } = counts;
  const length = range.to - range.from;
  const stretches = Math.min(STRETCHES, length);
  const held = [...rows.keys()].filter((bin) => within(range, bin));
  const watched = {
    from: Math.min(since ?? Infinity, ...held),
    to: since === undefined ? Math.max(...held) + 1 : range.to,
  };
  const startOf = (stretch: number): number => range.from + Math.ceil((stretch * length) / stretches);
  const lengths = Array.from({ length: stretches }, (_, at) =>
    Math.max(0, Math.min(startOf(at + 1), watched.to) - Math.max(startOf(at), watched.from)),
  );
  const newFrom = Math.max(
    range.from,
    Math.floor(watched.from + Math.min(length, watched.to - watched.from) * LEARNING_SHARE) + 1,
  );

  const totals = new Float64Array(templates.bySlot.length);
  const byStretch = new Float64Array(totals.length * stretches);
  for (const [bin, row] of rows) {
    const slots = Math.min(row.length, totals.length);
    if (within(listed, bin)) for (let slot = 0; slot < slots; slot++) totals[slot] += row[slot];
    if (!within(range, bin)) continue;
    const stretch = Math.floor(((bin - range.from) * stretches) / length);
    for (let slot = 0; slot < slots; slot++) byStretch[slot * stretches + stretch] += row[slot];
  }

  const found = templates.bySlot.flatMap((template, slot): PatternRow[] => {
    if (!template || totals[slot] === 0) return [];
    const { id, level, words, example, firstAt, lastAt } = template;
    const own = byStretch.subarray(slot * stretches, (slot + 1) * stretches);
    const isNew =
      words !== null &&
      firstAt >= newFrom * binSeconds * 1000 &&
      !isVariant(template, templates.alike(template));
    return [
      {
        id,
        level: LEVELS[level],
        text: textOf(template),
        example,
        count: totals[slot],
        trend: isNew ? 'new' : trendOf(own, lengths),
        rates: lengths.map((bins, at) => (bins > 0 ? own[at] / bins : 0)),
        firstAt,
        lastAt,
      },
    ];
  });
  return found.sort((a, b) => ORDERS[order](a, b) || b.count - a.count || a.id - b.id);
}

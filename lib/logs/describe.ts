import { formatClock } from '../feed/describe';
import { formatCount } from '../format/numbers';
import type { Entry } from './schema';
import type { Selection } from './screen';

export const countEntries = (count: number): string =>
  `${formatCount(count)} ${count === 1 ? 'entry' : 'entries'}`;

export function describeScores(entries: number, ownScores: number): string {
  if (ownScores === 0) return 'Every score came with its entry.';
  const which =
    ownScores === entries
      ? 'No entry came with a score, so all'
      : `${countEntries(ownScores)} came without a score, so their`;
  return `${which} scores are Fanline's own: how rare the message's pattern is.`;
}

/** Three decimals, but never so rounded that a score above a threshold looks equal to it. */
export function formatScore({ score, step }: Pick<Entry, 'score' | 'step'>): string {
  const shown = score.toFixed(3);
  return step > 0 && Number(shown) <= (step - 1) / 100 ? ((step - 1) / 100 + 0.001).toFixed(3) : shown;
}

const dateAndTime = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });

/** With its date, unless that is today's. */
export function formatSecond(second: number): string {
  const time = new Date(second * 1000);
  return time.toDateString() === new Date().toDateString()
    ? formatClock(second * 1000)
    : dateAndTime.format(time);
}

export function describeSelection({ from, to }: Selection): string {
  return to - from === 1
    ? `at ${formatSecond(from)}`
    : `from ${formatSecond(from)} to ${formatSecond(to - 1)}`;
}

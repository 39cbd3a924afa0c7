import type { Gap } from './schema';

const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });

/** On the viewer's own clock. */
export const formatClock = (milliseconds: number): string => clock.format(milliseconds);

export function formatDuration(milliseconds: number): string {
  const units = [
    [86_400_000, 'days'],
    [3_600_000, 'h'],
    [60_000, 'min'],
    [1000, 's'],
  ] as const;
  const [size, unit] = units.find(([length]) => Math.abs(milliseconds) >= 2 * length) ?? [1, 'ms'];
  return `${Math.round(milliseconds / size)} ${unit}`.replace('-', '−');
}

export function describeGap({ from, to, missed }: Gap, count: (missed: number) => string): string {
  return `${formatClock(from)} to ${formatClock(to)}, ${missed ? `${count(missed)} missed` : 'loss unknown'}`;
}

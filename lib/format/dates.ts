import { lazily } from './lazy';

/** On the viewer's own clock. A page's first `Intl.DateTimeFormat` would block it for tens of milliseconds. */
export function formatClock(milliseconds: number): string {
  const time = new Date(milliseconds);
  return [time.getHours(), time.getMinutes(), time.getSeconds()]
    .map((part) => String(part).padStart(2, '0'))
    .join(':');
}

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

const dateAndTime = lazily<number>(
  () => new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'medium' }),
);

/** With its date, unless that is today's. */
export function formatSecond(second: number): string {
  const time = new Date(second * 1000);
  return time.toDateString() === new Date().toDateString()
    ? formatClock(second * 1000)
    : dateAndTime.format(second * 1000);
}

const dayAndMonth = lazily<number>(
  () => new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' }),
);

/** 4 Mar, on the viewer's own calendar. */
export const formatDayAndMonth = (milliseconds: number): string => dayAndMonth.format(milliseconds);

/** "1987-10", "1987 Q4" or "1987". */
export function periodLabel(period: number, periodsPerYear: number): string {
  const year = Math.floor(period / periodsPerYear);
  const within = (period % periodsPerYear) + 1;
  if (periodsPerYear === 1) return String(year);
  return periodsPerYear === 4 ? `${year} Q${within}` : `${year}-${String(within).padStart(2, '0')}`;
}

import { firstDayOf, isoDate, monthOf } from '../calendar';

const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200];
const FEWEST_MONTHS = 3;

/** Round dates between two days, and how to write them. */
export function dateTicks(
  from: number,
  to: number,
  count: number,
): { ticks: number[]; format(day: number): string } {
  const [first, last] = [monthOf(from - 1) + 1, monthOf(to)];
  if (last - first + 1 < FEWEST_MONTHS) {
    const step = Math.ceil((to - from) / Math.max(1, count - 1));
    return {
      ticks: Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, at) => from + at * step),
      format: (day) => isoDate(day).slice(5),
    };
  }
  const step = MONTH_STEPS.find((months) => (last - first) / months <= count) ?? MONTH_STEPS.at(-1)!;
  const ticks: number[] = [];
  for (let month = Math.ceil(first / step) * step; month <= last; month += step)
    ticks.push(firstDayOf(month));
  return { ticks, format: (day) => isoDate(day).slice(0, step < 12 ? 7 : 4) };
}

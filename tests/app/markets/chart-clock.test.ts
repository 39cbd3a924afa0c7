import type { Mutable, Time, TimeScalePoint } from 'lightweight-charts';
import { afterEach, expect, it, vi } from 'vitest';
import { LocalTimeScale } from '@/app/markets/symbol/chart-clock';

// The library's weights.
const [SIX_HOURS, DAY] = [32, 50];

afterEach(() => vi.unstubAllEnvs());

/** The UTC times, among those of 26 hours of minutes, that are marked as a new day and as 06:00, 12:00 or 18:00. */
function marks(start: string, step: number) {
  const scale = new LocalTimeScale();
  const all = Array.from({ length: 26 * 60 }, (_, minute) => {
    const time = (Date.parse(start) / 1000 + minute * 60) as Time;
    return { time: scale.convertHorzItemToInternal(time), originalTime: time, timeWeight: 0 };
  }) as Mutable<TimeScalePoint>[];
  for (let from = 0; from < all.length; from += step)
    scale.fillWeightsForPoints(all.slice(0, from + step), from);
  const between = (least: number, most: number) =>
    all
      .filter(({ timeWeight }) => timeWeight >= least && timeWeight < most)
      .map(({ originalTime }) => new Date((originalTime as number) * 1000).toISOString().slice(11, 16))
      .join(' ');
  return [between(DAY, Infinity), between(SIX_HOURS, DAY)];
}

it.each([
  ['America/New_York', '2026-03-08T03:30Z', '05:00 04:00', '10:00 16:00 22:00'],
  ['America/New_York', '2026-11-01T03:30Z', '04:00 05:00', '11:00 17:00 23:00'],
  ['Australia/Lord_Howe', '2026-10-03T12:10Z', '13:30 13:00', '19:00 01:00 07:00'],
])('in %s from %s, the marks follow the change of clocks', (zone, start, days, hours) => {
  vi.stubEnv('TZ', zone);
  for (const step of [26 * 60, 1]) expect(marks(start, step)).toEqual([days, hours]);
});

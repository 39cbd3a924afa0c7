import { expect, test } from 'vitest';
import { dayShortfalls, describeWindow, windowLabel } from '@/lib/markets/day-words';
import type { DayStatus } from '@/lib/markets/engine/day/schema';

/** On the viewer's own clock, on a day that is past. */
const at = (clock: string) => new Date(`2024-03-06T${clock}`).getTime();
const session = { open: at('09:30'), close: at('16:00') };
const whole: DayStatus = { basis: 'session', since: session.open, session, gaps: [], simulated: false };
const gap = (from: string, to: string) => ({ gaps: [{ from: at(from), to: at(to), missed: null }] });
const GAP = 'Incomplete: a gap lies in this window';

test('only a kept day is called a session', () => {
  const unkept: DayStatus = { ...whole, basis: 'since', since: at('11:02:59') };
  expect([whole, unkept, undefined].map((day) => windowLabel('session', day))).toEqual([
    'Session',
    'Since 11:02 on 6 Mar',
    'So far',
  ]);
  expect(describeWindow('session', unkept)).toBe('the time since 11:02 on 6 Mar');
  expect(dayShortfalls({ ...unkept, ...gap('17:00', '17:01') }, at('18:00'), 0)).toEqual([GAP]);
});

test.each([
  ['a whole session', {}, '12:00', 0, []],
  ['a gap before the open', gap('09:00', '09:30'), '12:00', 0, []],
  ['a gap over the open', gap('09:00', '09:31'), '12:00', 0, [GAP]],
  ['a gap after the close', gap('16:05', '16:06'), '16:10', 0, ['Closed at 16:00 on 6 Mar']],
  ['the same, on a feed that is 15 minutes late', gap('16:05', '16:06'), '16:10', 900_000, [GAP]],
  ['a server that began late', { since: at('11:02') }, '12:00', 0, ['Only since 11:02 on 6 Mar']],
  [
    'a feed that then sent some of the past',
    { since: at('11:02'), backfilledFrom: at('10:40') },
    '12:00',
    0,
    ['Only since 10:40 on 6 Mar', 'May lack trades before 11:02 on 6 Mar'],
  ],
  ['a late feed', { since: at('09:45'), backfilledFrom: at('09:30') }, '12:00', 900_000, []],
  ['early trading', {}, '08:00', 0, ['Opens at 09:30 on 6 Mar']],
])('%s', (_, change, clock, lag, expected) =>
  expect(dayShortfalls({ ...whole, ...change }, at(clock), lag)).toEqual(expected),
);

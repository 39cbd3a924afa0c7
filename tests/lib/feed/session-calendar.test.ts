import { expect, test } from 'vitest';
import { daySettings } from '@/lib/feed/server/day-settings';

function hours(FEED_SESSION: string, time: string) {
  const { open, close } = daySettings({ FEED_SESSION }).calendar.dayOf(Date.parse(time));
  return [open, close].map((at) => new Date(at).toISOString().slice(5, 16)).join(' ');
}

// In 2026 the United States change their clocks on 8 March and 1 November, and Britain on 29 March.
test.each([
  ['', '2026-03-06T23:59:59.999Z', '03-06T00:00 03-07T00:00'],
  ['America/New_York 09:30-16:00', '2026-03-06T15:00Z', '03-06T14:30 03-06T21:00'],
  ['America/New_York 09:30-16:00', '2026-03-09T15:00Z', '03-09T13:30 03-09T20:00'],
  ['America/New_York 09:30-16:00', '2026-11-02T04:59Z', '11-01T14:30 11-01T21:00'],
  ['America/New_York 09:30-16:00', '2026-11-02T05:00Z', '11-02T14:30 11-02T21:00'],
  ['America/Chicago 17:00-16:00', '2026-03-08T12:00Z', '03-07T23:00 03-08T21:00'],
  ['America/Chicago 17:00-16:00', '2026-03-08T21:30Z', '03-07T23:00 03-08T21:00'],
  ['America/New_York', '2026-11-01T12:00Z', '11-01T04:00 11-02T05:00'],
  ['America/New_York 01:30-24:00', '2026-11-01T12:00Z', '11-01T05:30 11-02T05:00'],
  ['Europe/London 01:30-09:00', '2026-03-29T05:00Z', '03-29T01:30 03-29T08:00'],
  ['Asia/Kolkata 9:15-15:30', '2026-06-01T19:00Z', '06-02T03:45 06-02T10:00'],
])('%s at %s', (setting, time, expected) => expect(hours(setting, time)).toBe(expected));

test.each(['09:30-16:00', 'Mars/Olympus 09:30-16:00', 'UTC 25:00-26:00', 'UTC 09:30', 'UTC 09:00-24:30'])(
  '%s is refused by name',
  (FEED_SESSION) => expect(() => daySettings({ FEED_SESSION })).toThrow(/^FEED_SESSION must/),
);

test('a day that was read by other fields is not carried on, but a new token changes nothing', () => {
  const folder = (token: string, FEED_FIELDS?: string) =>
    daySettings({ FEED_URL: `ws://localhost/socket?token=${token}`, FEED_FIELDS }).folder;
  expect(folder('a', 'only=type:trade')).not.toBe(folder('a'));
  expect(folder('a', 'only=type:trade')).toBe(folder('b', 'only=type:trade'));
});

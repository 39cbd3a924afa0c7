// Only a day that one server keeps for all viewers is called a session. Other figures are since a time.
import { formatClock, formatDayAndMonth } from '../format/dates';
import type { DayStatus } from './engine/day/schema';
import type { WindowName } from './schema';

export const WINDOW_WORDS: Record<WindowName, string> = {
  '1s': '1 s',
  '10s': '10 s',
  '1m': '1 min',
  '5m': '5 min',
  session: 'Session',
};

const HAS_GAP = 'Incomplete: a gap lies in this window';

export const isSession = (day?: DayStatus): boolean => day?.basis === 'session';

/** 11:02 on the viewer's own clock, and its date unless that is today's. */
function formatMinute(time: number): string {
  const clock = formatClock(time).slice(0, 5);
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  return isToday ? clock : `${clock} on ${formatDayAndMonth(time)}`;
}

export function windowLabel(window: WindowName, day?: DayStatus): string {
  if (window !== 'session' || isSession(day)) return WINDOW_WORDS[window];
  return day?.since ? `Since ${formatMinute(day.backfilledFrom ?? day.since)}` : 'So far';
}

/** To follow "over". */
export function describeWindow(window: WindowName, day?: DayStatus): string {
  if (window !== 'session') return `the last ${WINDOW_WORDS[window]}`;
  if (isSession(day)) return 'this session';
  return day?.since ? `the time since ${formatMinute(day.backfilledFrom ?? day.since)}` : 'the time so far';
}

/** What keeps the day's figures from being those of a whole, running session. Gaps are dated by arrival, `lag` later. */
export function dayShortfalls(day: DayStatus, at: number, lag: number): string[] {
  const { since, backfilledFrom, session, gaps } = day;
  const { open, close } = (isSession(day) && session) || { open: -Infinity, close: Infinity };
  const late = Math.max(0, lag);
  const first = backfilledFrom ?? since ?? open;
  // A late feed's past is whole. Any other is only what the feed chose to send.
  const isPatchy = backfilledFrom !== undefined && backfilledFrom < since! - late - 60_000;
  return [
    gaps.some(({ from, to }) => to > open && from < close + late) && HAS_GAP,
    open > -Infinity && first > open && `Only since ${formatMinute(first)}`,
    isPatchy && `May lack trades before ${formatMinute(since! - late)}`,
    at < open && `Opens at ${formatMinute(open)}`,
    at >= close + late && `Closed at ${formatMinute(close)}`,
  ].filter((words) => words !== false);
}

/** What the day's open, high, low and value are of, with all that they lack. To follow "over". */
export function describeDay(day: DayStatus, at: number, lag: number): string {
  const lacks = dayShortfalls(day, at, lag).map((words) =>
    words === HAS_GAP ? 'with a gap' : words[0].toLowerCase() + words.slice(1),
  );
  return [describeWindow('session', day), ...lacks].join(', ');
}

/** An export may be read in another zone than its times of day were written in. */
export const withZone = (words: string): string =>
  /\d\d:\d\d/.test(words) ? `${words} (${new Intl.DateTimeFormat().resolvedOptions().timeZone})` : words;

import { formatClock, formatDuration } from '../format/dates';
import { formatCount, plural } from '../format/numbers';
import { dayShortfalls } from './day-words';
import { MARKET_LIMITS, WINDOWS } from './schema';
import type { MarketView } from './worker/market-view';

export { describeWindow, isSession, windowLabel, WINDOW_WORDS } from './day-words';

/** More than a network, or two clocks that are kept set, can explain. */
const DELAYED_MS = 10_000;

/** How late the feed is, in words, if its ticks are too old to be called live. */
export function delayOf({ lag, playback }: MarketView): string | undefined {
  return !playback && lag !== null && lag > DELAYED_MS ? `Delayed ${formatDuration(lag)}` : undefined;
}

/** What keeps the window's figures from being the whole of it, in a few words each. `at` is when they were taken. */
export function shortfallsOf(view: MarketView, at: number): string[] {
  const { stream, window, wholeSeconds, partialFrom, playback, tally, newest, restartedAt } = view;
  const found = wholeSeconds ? ['Window starts on a whole second'] : [];
  if (playback || stream.firstAt === null) return found;
  const from = Math.min(at, stream.lastAt!) - WINDOWS[window] * 1000;
  if (window === 'session') found.push(...dayShortfalls(view.day, at, view.lag ?? 0));
  else if (stream.gaps.some((gap) => gap.to > from && gap.to <= at))
    found.push('Incomplete: a gap lies in this window');
  if (stream.firstAt > from && window !== 'session')
    found.push(`Only ${Math.ceil((Math.min(at, stream.lastAt!) - stream.firstAt) / 1000)} s so far`);
  if (partialFrom !== null) found.push(`Only since ${formatClock(partialFrom)}`);
  if (stream.missing) found.push('Incomplete: part of the feed is missing');
  if (tally.waiting > 0) found.push(`${plural(tally.waiting, 'tick')} dated ahead, not yet counted`);
  if (restartedAt !== null && window !== 'session' && newest - restartedAt < WINDOWS[window] * 1000)
    found.push("Only since the feed's clock went back");
  return found;
}

/** For an export, which has no status line: all that the reader must know of its figures. */
export function noteOf(view: MarketView, stale: boolean, at: number): string {
  const { wild, repeated, rejected, unreadable } = view.tally;
  return [
    !view.playback && view.stream.simulated && 'Simulated',
    stale && 'Stale',
    delayOf(view),
    ...shortfallsOf(view, at),
    wild > 0 && `${plural(wild, 'tick')} dated far ahead left out`,
    repeated > 0 && `${plural(repeated, 'repeated tick')} left out`,
    rejected > 0 && `${plural(rejected, 'rejected tick')} left out`,
    unreadable > 0 && `${plural(unreadable, 'unreadable message')} left out`,
  ]
    .filter(Boolean)
    .join('; ');
}

export function warningsOf(view: MarketView): string[] {
  const { tally, playback, stream } = view;
  const lag = playback ? 0 : (view.lag ?? 0);
  const limit = formatCount(MARKET_LIMITS.symbols);
  const found = [
    !playback && (stream.missing ?? false),
    view.day.problem ?? false,
    !playback &&
      tally.unwatched > 0 &&
      `While this page was cut off, ${plural(tally.unwatched, 'tick')} passed that its alerts did not see. The figures have them.`,
    lag > DELAYED_MS &&
      stream.state === 'live' &&
      `Ticks are ${formatDuration(lag)} old when they arrive, by this computer's clock. An alert waits for a tick dated after it was set.`,
    lag < -DELAYED_MS && `Ticks are dated ${formatDuration(-lag)} ahead of this computer's clock.`,
    tally.repeated > 0 &&
      `After a break the feed sent ${plural(tally.repeated, 'tick')} again. Each is counted once.`,
    tally.unreadable > 0 &&
      `Skipped ${plural(tally.unreadable, 'message')} that came as binary data or broken JSON. Their ticks are missing.`,
    tally.overflow > 0 &&
      `The board holds ${limit} trading symbols, so ${plural(tally.overflow, 'tick')} of others went uncounted.`,
    tally.evicted > 0 &&
      `${plural(tally.evicted, 'quiet symbol')} made way for new ones, and lost their figures.`,
    tally.restarts > 0 &&
      "The feed's clock went back, so the rolling windows started again. Figures of the longest window are kept.",
    !playback &&
      tally.counted === 0 &&
      tally.rejected > 0 &&
      'Every tick so far was rejected. Each needs a symbol, price, volume and timestamp. Run "fanline doctor" for the fields that came, and the FEED_FIELDS to read them.',
  ];
  return [...(playback?.warnings ?? []), ...found.filter((warning) => typeof warning === 'string')];
}

import type { Gap } from '../../../feed/schema';
import type { TickColumns } from '../../schema';
import { millisecondsAt, newestOf, pickRows } from '../columns';
import type { SessionCalendar, TradingDay } from '../../../feed/session-calendar';
import type { DayNews, DayStatus } from './schema';

/** A wrong clock must not end the session: a day begins only once ours is this near to it. */
const EARLY_MS = 15 * 60_000;
/** A last trade is still the close if no more than this of the session after it was missed. */
const MOST_MISSED_MS = 60_000;
/** Ticks that are always later than this are a replay, and not a delayed feed. */
const LONGEST_DELAY_MS = 2 * 3_600_000;
const LONGEST_ABSENCE_MS = 14 * 86_400_000;

export interface Stretch {
  ticks: TickColumns;
  newSession?: DayNews['newSession'];
}

/** The times for which some or all of the feed was away. They may overlap. */
function absencesOf({ gaps, partialGaps = [], partialSince }: DayStatus, delay: number): Gap[] {
  const present = partialSince === undefined ? [] : [{ from: partialSince, to: Infinity, missed: null }];
  const absences = [...gaps, ...partialGaps, ...present];
  if (delay < MOST_MISSED_MS || delay > LONGEST_DELAY_MS) return absences;
  // A delayed feed loses earlier trades. Cached ticks can pass for a delay, so both times count.
  return absences.flatMap((gap) => [gap, { ...gap, from: gap.from - delay, to: gap.to - delay }]);
}

/** The earliest trade that can be a close. Undefined if hardly any of the session was missed. */
function closesFrom({ open, close }: TradingDay, absences: Gap[]): number | undefined {
  let [reached, allowed] = [close, MOST_MISSED_MS];
  for (const absence of absences.toSorted((a, b) => b.to - a.to)) {
    const [from, to] = [Math.max(absence.from, open), Math.min(absence.to, reached)];
    if (to - from > allowed) return to - allowed;
    if (to > from) [reached, allowed] = [from, allowed - (to - from)];
  }
  return undefined;
}

/** Decides, from the dates of the ticks, when one session gives way to the next. */
export class SessionRollover {
  /** When the feed was first heard, in epoch milliseconds. */
  followedFrom = Infinity;
  private day?: TradingDay;
  /** The least lag that ticks have come with. */
  private delay = Infinity;

  constructor(private readonly calendar: SessionCalendar) {}

  /** The ticks of the old day, and then those of any new one. Only a clock that `wentBack` reopens an earlier day. */
  split(ticks: TickColumns, status: DayStatus, wall: number, wentBack: boolean): Stretch[] {
    if (ticks.prices.length === 0) return [{ ticks }];
    const old = (this.day ??= status.session ? this.calendar.dayOf(status.session.open) : undefined);
    const newest = newestOf(ticks);
    this.delay = Math.min(this.delay, wall - newest);
    // The present day is never given up for an earlier one.
    const reopens = old && wentBack && newest < old.from && wall >= old.until;
    if (old && newest < old.until && !reopens) return [{ ticks }];
    const day = this.calendar.dayOf(Math.min(newest, wall + EARLY_MS));
    if (old?.from === day.from) return [{ ticks }];

    this.day = day;
    const rows = [...ticks.seconds.keys()];
    const isNew = (row: number): boolean => ticks.seconds[row] * 1000 >= day.from;
    const first = rows
      .filter(isNew)
      .reduce((time, row) => Math.min(time, millisecondsAt(ticks, row)), newest);
    const isNext = old !== undefined && old.from < day.from;
    // A day that had ended before the feed was first heard is being replayed.
    const seenFrom = this.followedFrom < day.until ? this.followedFrom : isNext ? day.open : first;
    const absences = absencesOf(status, this.delay);
    const newSession = {
      session: { open: day.open, close: day.close },
      since: Math.max(day.open, seenFrom),
      keepsCloses: isNext && this.sawClosesBetween(old, day, absences),
      closesFrom: isNext ? closesFrom(old, absences) : undefined,
    };
    if (!isNext) return [{ ticks, newSession }];
    const before = rows.filter((row) => !isNew(row));
    return [{ ticks: pickRows(ticks, before) }, { ticks: pickRows(ticks, rows.filter(isNew)), newSession }];
  }

  /** False if the feed was away as a weekday between the two closed. */
  private sawClosesBetween(old: TradingDay, next: TradingDay, absences: Gap[]): boolean {
    if (next.from - old.from > LONGEST_ABSENCE_MS) return false;
    for (
      let day = this.calendar.dayOf(old.until);
      day.from < next.from;
      day = this.calendar.dayOf(day.until)
    ) {
      const { close, isWeekend } = day;
      const wasMissed = absences.some(({ from, to }) => from < close - MOST_MISSED_MS && to >= close);
      if (wasMissed && !isWeekend) return false;
    }
    return true;
  }
}

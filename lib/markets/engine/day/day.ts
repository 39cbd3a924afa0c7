import type { Gap } from '../../../feed/schema';
import type { TickColumns } from '../../schema';
import { BAR } from './bars';
import type { SessionBars } from './session-bars';
import { DAY_LIMITS, type DayFigures, type DayNews, type DayStatus } from './schema';

const BACKFILL_SECONDS = 60;

export const NO_DAY: DayStatus = { basis: 'since', since: null, session: null, gaps: [], simulated: false };

function withGap(earlier: Gap[], gap: Gap): Gap[] {
  const gaps = [...earlier, gap];
  if (gaps.length > DAY_LIMITS.gaps) gaps.splice(0, 2, { from: gaps[0].from, to: gaps[1].to, missed: null });
  return gaps;
}

/** The figures that reach further back than any rolling window, and how far they can be trusted. */
export class Day {
  status = NO_DAY;

  constructor(
    private readonly bars: SessionBars,
    private readonly names: readonly string[],
  ) {}

  figures(): DayFigures {
    const symbols = this.names.length;
    const totals = this.bars.totals(symbols);
    const column = (field: keyof typeof BAR): Float64Array => this.bars.column(symbols, field, totals);
    const [buyVolume, sellVolume] = [column('bought'), column('sold')];
    for (let slot = 0; slot < symbols; slot++)
      if (buyVolume[slot] + sellVolume[slot] === 0) buyVolume[slot] = sellVolume[slot] = NaN;
    return {
      open: column('open'),
      high: column('minusHigh').map((minus) => -minus),
      low: column('low'),
      value: column('value'),
      buyVolume,
      sellVolume,
      previousClose: this.bars.closes.slice(0, symbols),
    };
  }

  totalsOf(slot: number): { volume: number; value: number } {
    const total = this.bars.totalOf(slot);
    return { volume: total[BAR.volume], value: total[BAR.value] };
  }

  /** Whether a tick of this epoch second counts towards the session. */
  includes(second: number): boolean {
    return second * 1000 >= this.bars.hours.open && second * 1000 < this.bars.hours.close;
  }

  update(change: Partial<DayStatus>): void {
    this.status = { ...this.status, ...change };
  }

  /** Call with ticks that have been counted. */
  noteBackfill({ seconds }: TickColumns): void {
    const { since, backfilledFrom } = this.status;
    const known = backfilledFrom === undefined ? since! / 1000 - BACKFILL_SECONDS : backfilledFrom / 1000;
    const open = this.bars.hours.open / 1000;
    if (known <= open) return;
    let earliest = known;
    for (let row = 0; row < seconds.length; row++)
      if (seconds[row] < earliest && this.includes(seconds[row])) earliest = seconds[row];
    if (earliest < known) this.update({ backfilledFrom: earliest * 1000 });
  }

  addGap(gap: Gap): void {
    this.update({ gaps: withGap(this.status.gaps, gap) });
  }

  /** A topic's gap is reported only when it is joined again on the same socket, which may never be. */
  notePartial(isPartial: boolean, at: number): void {
    const { partialSince: from, partialGaps = [] } = this.status;
    if (isPartial && from === undefined) this.update({ partialSince: at });
    if (isPartial || from === undefined) return;
    this.update({
      partialSince: undefined,
      partialGaps: withGap(partialGaps, { from, to: at, missed: null }),
    });
  }

  rollOver({ session, since, keepsCloses, closesFrom }: NonNullable<DayNews['newSession']>): void {
    this.bars.rollOver(this.names.length, session, keepsCloses ? closesFrom : Infinity);
    // A rolling window may still reach a gap from just before the open.
    const gaps = this.status.gaps.filter(({ to }) => to > session.open - DAY_LIMITS.recentSeconds * 1000);
    const partialGaps = this.status.partialGaps?.filter(({ to }) => to > session.open);
    this.update({ session, since, gaps, partialGaps, backfilledFrom: undefined });
  }
}

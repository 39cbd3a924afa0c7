import type { ConnectionStatus, Gap } from '../../feed/schema';
import type { Keeper } from '../../feed/server/relay';
import { withoutExtras } from '../engine/codec';
import { emptyTicks } from '../engine/columns';
import { joinBars } from '../engine/day/bars';
import type { SessionCalendar } from '../../feed/session-calendar';
import { encodeBinaryJson } from '../engine/day/binary-json';
import { type CountedBatch, type DayQuestions } from '../engine/day/schema';
import { snapshotOf } from '../engine/day/snapshot';
import { SessionRollover } from '../engine/day/rollover';
import type { MarketEngine } from '../engine/engine';

/** Viewers who ask for a window within this time of each other share the answer. */
const SHARED_MS = 400;

/** Holds the minute bars that have left an engine. */
export interface BarArchive {
  /** Calls `use` at a moment when each of the symbol's bars is either given or in the engine, and not both. */
  withBars<Result>(symbol: string, use: (bars: Float64Array) => Result): Promise<Result>;
}

type Answer<Question extends keyof DayQuestions> = ReturnType<DayQuestions[Question]>;

/** The one engine that decides what counts. Viewers start from its snapshot, and ask it about the time before. */
export class DayKeeper implements Keeper<CountedBatch>, DayQuestions {
  readonly id = crypto.randomUUID();
  heardAt?: number;
  archive?: BarArchive;
  readonly plain = withoutExtras;
  readonly rollover: SessionRollover;
  private publish?: (batch: CountedBatch) => void;
  private readonly windows = new Map<number, { at: number; figures: Awaited<Answer<'window'>> }>();

  constructor(
    readonly engine: MarketEngine,
    calendar: SessionCalendar,
  ) {
    this.rollover = new SessionRollover(calendar);
    engine.day.update({ basis: 'session' });
    engine.keeping = { rollover: this.rollover, publish: (batch) => this.publish?.(batch) };
  }

  /** Notes that the feed was being followed at this time. */
  hear(at: number | undefined): void {
    this.heardAt = at;
    this.rollover.followedFrom = Math.min(this.rollover.followedFrom, at ?? Infinity);
  }

  start(publish: (batch: CountedBatch) => void): void {
    this.publish = publish;
  }

  take(batch: CountedBatch): void {
    this.hear(Date.now());
    this.engine.add(batch, performance.now(), this.heardAt);
  }

  gap(gap: Gap): void {
    this.hear(gap.to);
    this.engine.expectRepeats();
    this.engine.day.addGap(gap);
  }

  beat({ simulated, missing }: ConnectionStatus, heardAt?: number): void {
    const { engine } = this;
    this.hear(heardAt);
    engine.day.notePartial(missing !== undefined, Date.now());
    if (simulated && !engine.day.status.simulated)
      engine.announce({ simulated, problem: engine.day.status.problem });
    engine.release(performance.now(), Date.now());
  }

  snapshot(): Uint8Array {
    return encodeBinaryJson({ ...snapshotOf(this.engine), keeper: this.id });
  }

  introduction(): CountedBatch {
    return { ...emptyTicks(), firstName: 0, names: this.engine.slots.names, rejected: 0, unreadable: 0 };
  }

  async symbol(name: string): Answer<'symbol'> {
    const { slots, history } = this.engine;
    const recordWith = (older: Float64Array): Awaited<Answer<'symbol'>> => {
      const slot = slots.slotOf(name);
      if (slot === undefined) return null;
      const record = history.recordOf(slot);
      return { ...record, minutes: joinBars([older, record.minutes]) };
    };
    const isArchived = this.archive && slots.slotOf(name) !== undefined;
    return isArchived ? this.archive!.withBars(name, recordWith) : recordWith(new Float64Array(0));
  }

  async window(seconds: number): Answer<'window'> {
    const [held, { counted }] = [this.windows.get(seconds), this.engine.tally];
    if (held && (held.figures.counted === counted || performance.now() - held.at < SHARED_MS))
      return held.figures;
    const figures = { ...this.engine.figures(seconds), counted };
    this.windows.set(seconds, { at: performance.now(), figures });
    return figures;
  }

  async sparks(slots: number[]): Answer<'sparks'> {
    const { history, windows } = this.engine;
    const endSecond = Math.floor(windows.newest / 1000);
    return { endSecond, closes: joinBars(slots.map((slot) => history.spark(slot, endSecond))) };
  }
}

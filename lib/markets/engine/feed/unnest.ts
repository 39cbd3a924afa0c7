// For the shapes that the scanner cannot read in one pass. They are parsed, and their ticks listed plainly.
import type { FeedFields } from '../../../feed/schema';
import { isOfficialCondition } from '../../reading/conditions';
import { COINBASE_PRODUCT, isRecord, keysOf, NAMES_TIME, OUTER_WRAPPERS, SUBSCRIPTION } from './fields';

type Members = Record<string, unknown>;

const MOST_WRAPPERS = 4;

const pick = (record: Members, keys: string[]): Members =>
  Object.fromEntries(keys.flatMap((key) => ((record[key] ?? null) === null ? [] : [[key, record[key]]])));

const hasAny = (record: Members, keys: string[]): boolean => keys.some((key) => key in record);

/** Finds a payload's ticks at any depth. One that has no symbol, or no time, takes the nearest around it. */
export class Unnester {
  private readonly keys: ReturnType<typeof keysOf>;
  private readonly outermost: string[];
  private readonly wrappers: string[];

  constructor(private readonly fields: FeedFields = {}) {
    this.keys = keysOf(fields);
    this.outermost = [...new Set([...this.keys.list, ...OUTER_WRAPPERS])];
    this.wrappers = [...new Set([...this.outermost, ...keysOf().list])];
  }

  /** What is not a tick is listed too, to be counted as rejected. Official opens and closes are left out. */
  ticksOf(value: unknown, around = { symbol: {}, time: {} }, depth = 0): Members[] {
    if (Array.isArray(value))
      return value.flatMap((item) => this.ticksOf(isRecord(item) && item, around, depth));
    if (!isRecord(value)) return [{}];
    const { keys } = this;
    const inner = (depth === 0 ? this.outermost : this.wrappers)
      .map((key) => value[key])
      .filter((part) => typeof part === 'object' && part);
    const isTick = hasAny(value, keys.price) && hasAny(value, keys.volume);
    if (isTick || inner.length === 0 || depth === MOST_WRAPPERS) return this.tick(value, around);
    const symbol = pick({ ...(value[SUBSCRIPTION] as object), ...value }, keys.symbol);
    const time = pick(value, keys.timestamp);
    const within = {
      symbol: hasAny(symbol, keys.symbol) ? symbol : around.symbol,
      time: hasAny(time, keys.timestamp) ? time : around.time,
    };
    return inner.flatMap((part) => this.ticksOf(part, within, depth + 1));
  }

  private tick(record: Members, { symbol, time }: { symbol: Members; time: Members }): Members[] {
    const { fields, keys } = this;
    if (fields.conditions && [record[fields.conditions]].flat().some(isOfficialCondition)) return [];
    // A time under a key that is not read is not replaced by the message's.
    const hasTime = Object.keys(record).some((key) => keys.timestamp.includes(key) || NAMES_TIME.test(key));
    const tick = { ...(!hasAny(record, keys.symbol) && symbol), ...(!hasTime && time), ...record };
    if (COINBASE_PRODUCT in tick && !fields.side && !fields.maker_side) delete tick.side;
    return [tick];
  }
}

// For the shapes that the scanner cannot read in one pass. They are parsed, and their ticks listed plainly.
import { FROM_SIGN, type FeedFields } from '../../../feed/schema';
import { isOfficialCondition } from '../../reading/conditions';
import {
  COINBASE_PRODUCT,
  FROM_AROUND,
  isRecord,
  keysOf,
  NAMES_TIME,
  OUTER_WRAPPERS,
  SUBSCRIPTION,
} from './fields';

type Members = Record<string, unknown>;

/** What a tick takes from the objects around it. */
interface Around {
  symbol: Members;
  time: Members;
  /** Whether one of them is of the kind that `only` names. */
  isWanted: boolean;
}

const MOST_WRAPPERS = 4;

const pick = (record: Members, keys: string[]): Members =>
  Object.fromEntries(keys.flatMap((key) => ((record[key] ?? null) === null ? [] : [[key, record[key]]])));

const hasAny = (record: Members, keys: string[]): boolean => keys.some((key) => key in record);

/** Finds a payload's ticks at any depth. One that has no symbol, or no time, takes the nearest around it. */
export class Unnester {
  /** The settings ask for something that the scanner does not do. */
  readonly isAlwaysNeeded: boolean;
  private readonly only?: { key: string; values: string[] };
  private readonly keys: ReturnType<typeof keysOf>;
  private readonly outermost: string[];
  private readonly wrappers: string[];

  constructor(private readonly fields: FeedFields = {}) {
    this.keys = keysOf(fields);
    this.outermost = [...new Set([...this.keys.list, ...OUTER_WRAPPERS])];
    this.wrappers = [...new Set([...this.outermost, ...keysOf().list])];
    const [key, ...values] = fields.only?.split(':') ?? [];
    if (key) this.only = { key, values: values.join(':').split('|') };
    this.isAlwaysNeeded =
      Boolean(fields.conditions ?? fields.only ?? fields.buy ?? fields.symbol?.startsWith(FROM_AROUND)) ||
      [fields.side, fields.maker_side].includes(FROM_SIGN);
  }

  /** What is not a tick is listed too, to be counted as rejected. Other kinds than `only`, and official opens and closes, are left out. */
  ticksOf(value: unknown, around: Around = { symbol: {}, time: {}, isWanted: false }, depth = 0): Members[] {
    if (Array.isArray(value))
      return value.flatMap((item) => this.ticksOf(isRecord(item) && item, around, depth));
    if (!isRecord(value)) return [{}];
    const { keys, only } = this;
    const isWanted = !only || around.isWanted || only.values.includes(String(value[only.key]));
    const inner = (depth === 0 ? this.outermost : this.wrappers)
      .map((key) => value[key])
      .filter((part) => typeof part === 'object' && part);
    const isTick = hasAny(value, keys.price) && hasAny(value, keys.volume);
    if (isTick || inner.length === 0 || depth === MOST_WRAPPERS)
      return isWanted ? this.tick(value, around) : [];
    const symbol = pick({ ...(value[SUBSCRIPTION] as object), ...value }, keys.symbol);
    const time = pick(value, keys.timestamp);
    const within = {
      symbol: hasAny(symbol, keys.symbol) ? symbol : around.symbol,
      time: hasAny(time, keys.timestamp) ? time : around.time,
      isWanted,
    };
    return inner.flatMap((part) => this.ticksOf(part, within, depth + 1));
  }

  private tick(record: Members, { symbol, time }: Around): Members[] {
    const { fields, keys } = this;
    if (fields.conditions && [record[fields.conditions]].flat().some(isOfficialCondition)) return [];
    // A time under a key that is not read is not replaced by the message's.
    const hasTime = Object.keys(record).some((key) => keys.timestamp.includes(key) || NAMES_TIME.test(key));
    const tick = { ...(!hasAny(record, keys.symbol) && symbol), ...(!hasTime && time), ...record };
    if (fields.symbol?.startsWith(FROM_AROUND)) tick[keys.symbol[0]] = symbol[keys.symbol[0]];
    if (COINBASE_PRODUCT in tick && !fields.side && !fields.maker_side) delete tick.side;
    for (const key of [fields.side, fields.maker_side]) if (key) this.spellSide(tick, key);
    return [tick];
  }

  /** Writes a side that the settings explain as the word that the scanner knows. */
  private spellSide(tick: Members, key: string): void {
    const { buy, sell } = this.fields;
    if (buy && sell) {
      const value = String(tick[key]).toLowerCase();
      tick[key] = value === buy.toLowerCase() ? 'buy' : value === sell.toLowerCase() ? 'sell' : '';
    } else if (key === FROM_SIGN) {
      const volume = this.keys.volume.find((name) => name in tick) ?? '';
      const size = Number(tick[volume]);
      tick[key] = size > 0 ? 'buy' : size < 0 ? 'sell' : '';
      if (size < 0) tick[volume] = -size;
    }
  }
}

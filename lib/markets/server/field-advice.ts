import {
  FEED_ROLES,
  FEED_VALUES,
  FROM_SIGN,
  TICK_ROLES,
  type FeedFields,
  type TickRole,
} from '../../feed/schema';
import {
  COINBASE_PRODUCT,
  FROM_AROUND,
  FROM_TOPIC,
  isRecord,
  keysOf,
  MAKER_ORDER,
  NAMES_TIME,
  OUTER_WRAPPERS,
} from '../engine/feed/fields';
import { Unnester } from '../engine/feed/unnest';

const MOST_FIELDS_SHOWN = 16;
const LONGEST_VALUE = 28;
const DEEPEST = 3;
const MOST_LOOKED_AT = 4;
const ROLES = FEED_ROLES.filter((role) => role !== 'list');
const NAMES_TOTAL = /day|daily|total|cum|24h/i;
const NAMES_KIND = /^(type|event|e|ev|action|channel)$/;
const NAMES_SIDE = /side|^(type|ask_bid|S)$/;
const NAMES_TRADES = /trades|ticks|fills|deals/i;
const STATE_SIDES = 'buy=VALUE,sell=VALUE';
const WHOSE_SIDE =
  "For bought and sold volume, add maker_side=side to FEED_FIELDS if that is the resting order's side, as on Coinbase, or side=side if it is the taker's.";

type Members = Record<string, unknown>;

const NAME_HINTS: Record<TickRole, RegExp> = {
  symbol: /sym|tick|pair|market|inst|product|code|name|^s$/i,
  price: /price|px|last|rate|^p$/i,
  volume: /vol|size|sz|qty|quant|amount|shares|^[qvs]$/i,
  timestamp: NAMES_TIME,
};

const isNumeric = (value: unknown): boolean =>
  (typeof value === 'number' || (typeof value === 'string' && value !== '')) &&
  Number.isFinite(Number(value));
const isSideWord = (value: unknown): boolean => /^(buy|sell)$/i.test(String(value));
const isTime = (value: unknown): boolean =>
  isNumeric(value) ? Number(value) >= 1e9 : typeof value === 'string' && /^\d{4}[-/]\d\d[-/]\d\d/.test(value);

const FITS: Record<TickRole, (value: unknown) => boolean> = {
  symbol: (value) => typeof value === 'string' && !isNumeric(value) && !isTime(value) && !isSideWord(value),
  price: isNumeric,
  volume: (value) => isNumeric(value) && Number(value) >= 0,
  timestamp: isTime,
};

interface Found {
  record: Members;
  /** The keys that lead to it. */
  path: string[];
}

/** Each object in a payload, outermost first. Of a list, only the first few. */
function recordsIn(value: unknown, path: string[] = []): Found[] {
  if (Array.isArray(value))
    return value.slice(0, MOST_LOOKED_AT).flatMap((item) => recordsIn(isRecord(item) && item, path));
  if (!isRecord(value) || path.length > DEEPEST) return [];
  return [
    { record: value, path },
    ...Object.entries(value).flatMap(([key, inner]) => recordsIn(inner, [...path, key])),
  ];
}

/** The object that looks most like a tick. A message's own number and time do not make it one. */
function likeliestTick(payload: unknown): Found | undefined {
  function likeness({ record }: Found): number {
    const has = (role: TickRole): number =>
      Number(Object.keys(record).some((key) => NAME_HINTS[role].test(key) && FITS[role](record[key])));
    const hasFigures = Object.values(record).filter(isNumeric).length >= 2;
    return 2 * (has('price') + has('volume')) + has('timestamp') + Number(hasFigures);
  }
  return recordsIn(payload).sort((a, b) => likeness(b) - likeness(a))[0];
}

/** What a message calls itself, as the KEY:VALUE pairs that `only` takes. */
export function kindsOf(payload: unknown): string[] {
  return recordsIn(payload).flatMap(({ record }) =>
    Object.entries(record)
      .filter(([key, value]) => NAMES_KIND.test(key) && typeof value === 'string' && !isSideWord(value))
      .map(([key, value]) => `${key}:${value}`),
  );
}

export function hasNegativeSize(payload: unknown, fields?: FeedFields): boolean {
  const { volume } = keysOf(fields);
  return new Unnester(fields).ticksOf(payload).some((tick) => volume.some((key) => Number(tick[key]) < 0));
}

export const NEGATIVE_SIZES = `Ticks with a negative size are rejected. If those are sales, add side=${FROM_SIGN} to FEED_FIELDS.`;

/** Advice, if the key that is set for the symbol has one value in the tick and another around it. */
export function adviseOuterSymbol(payload: unknown, { symbol }: FeedFields = {}): string | undefined {
  const [outer, ...inner] = recordsIn(payload).filter(({ record }) => symbol && symbol in record);
  return inner.some(
    ({ path, record }) => path.length > outer.path.length && record[symbol!] !== outer.record[symbol!],
  )
    ? `Each tick has its own "${symbol}", and so became a symbol of its own. For the one around it, set symbol=${FROM_AROUND}${symbol}.`
    : undefined;
}

/** Advice, if the ticks have a side's key but none of them was given a side. */
export function adviseSides(payload: unknown, fields: FeedFields = {}): string | undefined {
  const { record = {} } = likeliestTick(payload) ?? {};
  const set = fields.side ?? fields.maker_side;
  if (set && !(set in record)) return `The ticks have no "${set}" to take a side from.`;
  const isCoded = (key: string): boolean =>
    NAMES_SIDE.test(key) && /^(-?\d|bid|ask)$/i.test(String(record[key]));
  const key = set ?? Object.keys(record).find(isCoded);
  if (!key) return undefined;
  const found = describeMembers({ [key]: record[key] });
  return set
    ? `No side could be read from ${found}. State the feed's two values in FEED_FIELDS, as ${STATE_SIDES}.`
    : `If ${found} is the taker's side, add side=${key},${STATE_SIDES} to FEED_FIELDS for bought and sold volume.`;
}

const isListOfValues = (value: unknown): boolean =>
  Array.isArray(value) && (value.filter(isNumeric).length >= 2 || isListOfValues(value[0]));

function describeMembers(record: Members): string {
  const members = Object.entries(record).map(([key, value]) => {
    const text = JSON.stringify(value);
    // Not cut short, because half of a secret would escape being hidden.
    return `${key}: ${text.length > LONGEST_VALUE ? '…' : text}`;
  });
  const rest = members.length > MOST_FIELDS_SHOWN ? ', …' : '';
  return `{${members.slice(0, MOST_FIELDS_SHOWN).join(', ')}${rest}}`;
}

/** What a reading leaves out that a setting would mend. */
function moreToRead(record: Members, fields: FeedFields, sideKey?: string): string[] {
  const isSet = fields.side !== undefined || fields.maker_side !== undefined;
  const isOpen = 'side' in record && (MAKER_ORDER in record || COINBASE_PRODUCT in record);
  const side = Object.keys(record).find((key) => isSideWord(record[key]));
  const conditions = Object.keys(record).find((key) => /^(c|conditions)$/.test(key));
  return [
    !isSet && isOpen && (sideKey === undefined || sideKey === 'side') && WHOSE_SIDE,
    !isOpen &&
      !sideKey &&
      side &&
      `For bought and sold volume, add side=${side} to FEED_FIELDS if that is the taker's.`,
    !fields.conditions &&
      conditions &&
      ('z' in record || 'tape' in record) &&
      `The tape repeats each official open and close as a trade: add conditions=${conditions} to FEED_FIELDS to leave those out.`,
  ].filter((words) => typeof words === 'string');
}

/** Lists named like trades that lie beside the one that is read. They are often empty, so their names must do. */
function unreadLists(payload: unknown, fields: FeedFields): string[] {
  const read = keysOf(fields).list;
  return recordsIn(payload).flatMap(({ record }) => {
    const lists = Object.keys(record).filter((key) => Array.isArray(record[key]));
    const ours = lists.find((key) => read.includes(key));
    const other = lists.find((key) => !read.includes(key) && NAMES_TRADES.test(key));
    return ours && other
      ? `The list "${other}" is not read. To count it too, set list=${fields.list ?? ours}|${other}.`
      : [];
  });
}

/** Which key each role is read from, and which of the tick's keys are not read. */
export function describeReading(payload: unknown, fields: FeedFields = {}): string {
  const { record = {}, path = [] } = likeliestTick(payload) ?? {};
  const keys = keysOf(fields);
  const unnester = new Unnester(fields);
  const unnested = unnester.ticksOf(payload).find((tick) => keys.price.some((key) => key in tick));
  const isUnnested = unnester.isAlwaysNeeded || path.some((key) => OUTER_WRAPPERS.includes(key));
  const tick = { ...(!isUnnested && record), ...unnested };
  const found = ROLES.map((role) => keys[role].find((key) => key in tick));
  const read = found.map((key) => (key === MAKER_ORDER ? undefined : key));
  const unread = Object.keys(record).filter((key) => !read.includes(key));
  const pairs = ROLES.flatMap((role, at) => (read[at] ? `${role}=${read[at]}` : []));
  const rest = unread.length > 0 ? `; not read: ${unread.slice(0, MOST_FIELDS_SHOWN).join(', ')}` : '';
  const sideKey = read[ROLES.indexOf('side')] ?? read[ROLES.indexOf('maker_side')];
  const more = [...moreToRead(record, fields, sideKey), ...new Set(unreadLists(payload, fields))];
  if (!fields.only && recordsIn(payload).some((around) => 'commit_timestamp' in around.record))
    more.push(
      "A table's updated row counts as another trade. If each trade is one row, add only=type:INSERT to FEED_FIELDS.",
    );
  return [`Read as ${pairs.join()}${rest}.`, ...more].join(' ');
}

/** Says what a payload without readable ticks holds, and the FEED_FIELDS that would read it. */
export function adviseFields(payload: unknown, fields: FeedFields = {}): string {
  const found = likeliestTick(payload);
  const isPositional = (found ? Object.values(found.record) : [payload]).some(isListOfValues);
  if (isPositional && !Object.values(found?.record ?? {}).some(isNumeric))
    return 'Its ticks are lists of values, which cannot be read. The feed must send each as an object, with keys.';
  if (!found) return 'It holds no JSON object with a price, a volume and a time.';
  const { record, path } = found;
  const keys = keysOf(fields);
  const setting: FeedFields = { ...fields };
  const free = new Set(Object.keys(record));
  const notes: string[] = [];
  const open = TICK_ROLES.filter((role) => {
    const key = keys[role].find((name) => name in record);
    // Feeds disagree on what a letter means, so one that has a rival is not assumed.
    const isRival = (name: string): boolean =>
      name !== key && name.length === 1 && NAME_HINTS[role].test(name) && FITS[role](record[name]);
    if (key?.length === 1 && !fields[role] && Object.keys(record).some(isRival)) return true;
    return key === undefined || !FITS[role](record[key]) || !free.delete(key);
  });
  for (const role of open.toReversed()) {
    const isTotal = (key: string): boolean => role === 'volume' && NAMES_TOTAL.test(key);
    const fitting = [...free].filter((key) => FITS[role](record[key]) && !isTotal(key));
    const total = [...free].find((key) => isTotal(key) && NAME_HINTS.volume.test(key));
    if (total && !fitting.some((key) => NAME_HINTS.volume.test(key))) {
      notes.push(`${total} is a running total, and a tick needs each trade's own size.`);
      continue;
    }
    const hinted = fitting.filter((key) => NAME_HINTS[role].test(key));
    const [key, ...rivals] = hinted.length > 0 || role === 'symbol' ? hinted : fitting;
    if (key && rivals.length === 0 && free.delete(key)) setting[role] = key;
    else if (key) notes.push(`Add ${role}=KEY, with one of ${[key, ...rivals].join(', ')}.`);
    else if (role !== 'symbol') notes.push(`No field looks like the ${role}, which a tick needs.`);
    else if (
      !recordsIn(payload).some(
        (around) => around.record !== record && keys.symbol.some((name) => name in around.record),
      )
    )
      notes.push(`It names no symbol: add symbol=KEY, or symbol=${FROM_TOPIC} if the topic ends in it.`);
  }
  // Naming the time can take a usual letter from the volume.
  const volume = keys.volume.find((key) => key in record);
  if (volume && !open.includes('volume') && !keysOf(setting).volume.includes(volume)) setting.volume = volume;
  const list = path.filter((key) => !keysOf().list.includes(key) && !OUTER_WRAPPERS.includes(key)).join('.');
  if (list) setting.list = list;
  const pairs = [...FEED_ROLES, ...FEED_VALUES].flatMap((role) =>
    setting[role] ? `${role}=${setting[role]}` : [],
  );
  const isNew = JSON.stringify(setting) !== JSON.stringify(fields);
  const advice = isNew ? `Check the meanings, and set FEED_FIELDS=${pairs.join()}` : 'See FEED_FIELDS';
  return [
    `It has ${describeMembers(record)}${path.length > 0 ? ` under "${path.join('.')}"` : ''}.`,
    `${advice}.`,
    ...notes,
  ].join(' ');
}

import { InputError } from '../errors';
import { formatCount, listSome, plural } from '../format/numbers';
import type { ByteSource } from '../ingest/bytes/source';
import { unconvertedWarnings } from '../ingest/cells/money-unit';
import { BY_WORD, rankOf } from '../ingest/columns/roles';
import { givenRoles, namesOfRoles, previewOf, quoteAll, type Sample } from '../ingest/columns/sample';
import type { TimeStyle } from '../ingest/columns/time-column';
import { openTable } from '../ingest/open';
import { askRole, withPreview } from '../ingest/questions';
import { headerKey, recall } from '../ingest/remembered';
import type { RecordPreview } from '../ingest/schema';
import type { RecordTable } from '../ingest/table';
import { refuseMixedUnits } from './reading/accounts';
import { findConditions } from './reading/conditions';
import { findEvents, isCorrections } from './reading/events';
import { lobsterColumns } from './reading/lobster';
import { isFilledVolume, isFillPrice, listsOrders } from './reading/orders';
import { findSides } from './reading/sides';
import { TickRows, volumeOf } from './reading/tick-rows';
import { NAMES_MOMENT } from './reading/time-of-day';
import { rolesByName, type TradeColumns } from './reading/trade-columns';
import { countTradeRoles, rolesByLook, sampleTrades } from './reading/trade-header';
import { MARKET_LIMITS, TRADE_ROLES, type TickColumns, type TradeOptions, type TradeRole } from './schema';

/** What is known of a file of trades once all of it has been read. */
export interface TickFile {
  /** By the ticks' symbol numbers. */
  names: string[];
  accepted: number;
  rejected: number;
  skipped: number;
  columns: Record<string, string>;
  preview: RecordPreview;
  warnings: string[];
}

/** The ticks last only for the call. `names` grows as symbols appear. */
export type TickSink = (ticks: TickColumns, names: string[]) => void;

const NEEDS =
  'A tick needs a symbol, a finite price, a volume of zero or more, and a timestamp from 1970 to 2099.';
const LATE_ROLES = ['symbol', 'event', 'ignore'];
const FEED_FIELDS = ['price', 'volume', 'timestamp'];
const CLOCKS: Partial<Record<TimeStyle, string>> = {
  'clock digits': 'times of day as HHMMSS',
  'clock seconds': 'seconds after midnight',
};
const SCIENTIFIC = /^\d([.,]\d{1,8})?e\+?\d+$/i;

function lookAlikes(symbols: string[]): string[] {
  const byLetters = new Map<string, string>();
  const pairs = symbols.flatMap((symbol) => {
    const letters = symbol
      .normalize('NFKC')
      .replace(/\p{Cc}(\[[\d;]*m)?/gu, '')
      .toUpperCase()
      .replace(/^\s+|[\s.]+$/g, '');
    const twin = byLetters.get(letters);
    byLetters.set(letters, symbol);
    return twin === undefined ? [] : `${JSON.stringify(twin)} and ${JSON.stringify(symbol)}`;
  });
  return pairs.length > 0 ? [`These symbols look alike, but are counted apart: ${listSome(pairs, 3)}.`] : [];
}

function findColumns(table: RecordTable, sample: Sample, options: TradeOptions): TradeColumns {
  const { given, free } = givenRoles(sample, options.roles, Object.keys(TRADE_ROLES) as TradeRole[]);
  const lobster = lobsterColumns(sample.columns);
  if (sample.header.length === 0 && !options.columns)
    return lobster ? { ...lobster, ...given } : rolesByLook(free, given);
  const isFeed = table.format === 'JSON' && FEED_FIELDS.every((name) => sample.header.includes(name));
  const roles = rolesByName(free, given, isFeed || options.columns !== undefined);
  const isOrders = listsOrders(free) && roles.volume && isFilledVolume(roles.volume);
  const event = free.find((column) => column === lobster?.event) ?? (isOrders ? undefined : findEvents(free));
  const unused = free.filter(({ index }) => !Object.values(roles).some((column) => column?.index === index));
  const sides =
    options.withSides && !given.side && !given['maker-side'] ? findSides(unused, sample.columns) : {};
  return {
    ...roles,
    ...sides,
    event: given.event ?? event,
    condition: given.condition ?? findConditions(free),
  };
}

function checkColumns(
  roles: TradeColumns,
  { header, columns }: Sample,
  { symbol, fallbackSymbol }: TradeOptions,
): void {
  const missing = (['price', 'volume', 'timestamp'] as const).find(
    (role) => !(role === 'volume' ? volumeOf(roles) : roles[role]),
  );
  const found =
    header.length > 0
      ? `among ${quoteAll(columns.map(({ name }) => name))}`
      : `in a file that has no header and starts with ${quoteAll(columns.map(({ cells }) => cells[0] ?? ''))}`;
  if (missing) throw askRole(missing, `There is no ${missing} column ${found}.`);
  if (
    symbol !== undefined &&
    (symbol === '' || new TextEncoder().encode(symbol).length > MARKET_LIMITS.symbolBytes)
  )
    throw new InputError(`A symbol must be 1 to ${MARKET_LIMITS.symbolBytes} bytes long.`);
  if (!roles.symbol) refuseMixedUnits(volumeOf(roles)!, roles.price!);
  if (!roles.symbol && (symbol ?? fallbackSymbol) === undefined)
    throw new InputError('The file does not name its symbol.', 'symbol');
}

const describeEvents = ({ event }: TradeColumns): string => (event ? `"${event.name}" shows to be` : 'are');

/** A symbol or a kind of event that only later records have would change what they count as. */
function checkLateKeys({ lateKeys }: RecordTable, roles: TradeColumns): void {
  for (const [key, number] of lateKeys ?? []) {
    const role =
      !roles.symbol && rankOf(key, 'symbol') < BY_WORD
        ? 'symbol'
        : !roles.event && /^(type|event|action|status)$/i.test(key)
          ? 'event'
          : undefined;
    if (!role) continue;
    const replies = [role, 'ignore'].map((answer) => ({
      label: answer === role ? `It is the ${role}` : 'Leave it out',
      options: { roles: { [key]: answer } },
    }));
    throw Object.assign(
      askRole(
        role,
        `Record ${formatCount(number)} has "${key}", which the first records lack. It may be the ${role}.`,
        [key],
      ),
      { replies },
    );
  }
}

function readingWarnings(
  sample: Sample,
  roles: TradeColumns,
  rows: TickRows,
  options: TradeOptions,
): string[] {
  const { timestamp, date, event, price } = roles;
  const places = Object.entries(roles).flatMap(([role, column]) =>
    column ? `${role} in column ${column.index + 1}` : [],
  );
  const events = rows.skipped - rows.officialPrices;
  return [
    sample.header.length === 0 &&
      !options.columns &&
      !options.roles &&
      `The file has no header, and was read with ${places.join(', ')}.`,
    events > 0 &&
      (event && isCorrections(event)
        ? `Left out ${plural(events, 'row')} that "${event.name}" marks as cancelled or corrected. An earlier row for the same trade is still counted.`
        : `Left out ${plural(events, 'row')} that ${describeEvents(roles)} orders, quotes, dividends or other events, and not trades.`),
    rows.officialPrices > 0 &&
      `Left out ${plural(rows.officialPrices, 'row')} that "${roles.condition!.name}" marks as a market's official open or close, which repeats a trade.`,
    rows.negativeVolumes > 1 &&
      roles.volume !== undefined &&
      `If a negative "${roles.volume.name}" is a sale, give that column the role signed-volume, and it will count.`,
    rows.priceUnit !== undefined && `"${price!.name}" was read as ${rows.priceUnit.name}.`,
    ...unconvertedWarnings(price!.name),
    listsOrders(sample.columns) &&
      isFilledVolume(volumeOf(roles)!) &&
      !isFillPrice(price!) &&
      `The file lists orders, so "${price!.name}" may be their limit and not what was paid.`,
    !date &&
      rows.time.style.startsWith('clock') &&
      `"${timestamp!.name}" has ${CLOCKS[rows.time.style] ?? 'times of day'} without a date, so all are taken as one day, 1970-01-01.`,
    rows.time.style === 'serial' &&
      !NAMES_MOMENT.test(timestamp!.name) &&
      `"${timestamp!.name}" was read as a spreadsheet's dates. If it has seconds after midnight, add a column with the date.`,
    timestamp!.cells.some((cell) => SCIENTIFIC.test(cell)) &&
      'Timestamps are in scientific notation, so a spreadsheet has probably rounded them.',
    ...lookAlikes(rows.names),
  ].filter((warning) => warning !== false);
}

/** Streams a file of trades, in any format, into `take`. A refusal carries the preview so far. */
export async function readTicks(
  kernel: WebAssembly.Module,
  source: ByteSource,
  given: TradeOptions,
  take: TickSink,
): Promise<TickFile> {
  const table = await openTable(source, kernel, {
    ...given,
    isWanted: (rows) => rows.slice(0, 60).some((row) => countTradeRoles(row) >= 3),
  });
  let sample = sampleTrades(table, given.columns);
  const options = recall(given, sample.columns);
  const header = headerKey(sample.columns.map(({ name }) => name));
  const late = Object.entries(options.roles ?? {}).filter(
    ([name, role]) =>
      LATE_ROLES.includes(role) &&
      !/^\d+$/.test(name) &&
      !sample.header.some((key) => key.toLowerCase() === name.toLowerCase()),
  );
  for (const [key] of late) table.expect?.(key);
  if (late.length > 0) sample = sampleTrades(table, given.columns);
  let preview = previewOf(table, sample);
  if (table.isNamed && table.head.length < 2)
    return {
      names: [],
      accepted: 0,
      rejected: 0,
      skipped: 0,
      columns: {},
      preview,
      warnings: ['The file has no records.'],
    };
  try {
    const roles = findColumns(table, sample, options);
    preview = { ...previewOf(table, sample, roles), header };
    checkColumns(roles, sample, options);
    const rows = new TickRows(table, sample, roles, options);
    for await (const batch of table.read(rows.plan)) {
      checkLateKeys(table, roles);
      take(rows.take(batch), rows.names);
    }
    const { names, accepted, skipped, rejections } = rows;
    if (accepted === 0 && skipped > 0)
      throw new InputError(
        `This file has no trades: its ${plural(skipped, 'row')} ${roles.event ? `are, by "${roles.event.name}", order-book events, quotes or` : 'are quotes or'} orders that were not filled.`,
      );
    preview.reading = { decimal: rows.mark.known, dateOrder: rows.dateOrder };
    const warnings = [
      ...table.warnings,
      ...rejections.warnings(accepted, 'tick', NEEDS),
      ...readingWarnings(sample, roles, rows, options),
    ];
    return {
      names,
      accepted,
      rejected: rejections.total,
      skipped,
      columns: namesOfRoles(roles),
      preview,
      warnings,
    };
  } catch (error) {
    throw withPreview(error, preview);
  }
}

/** Exchanges name their files as BTCUSDT-trades-2026-01-01.csv. */
export function symbolInFileName(name: string): string {
  return /[A-Z][A-Z\d]{1,19}(?![a-z])/.exec(name)?.[0] ?? (name.replace(/\..*$/, '').slice(0, 12) || 'FILE');
}

import { FEED_ROLES, wrappersIn, type FeedFields, type FeedRole, type TickRole } from '../../../feed/schema';

/**
 * The keys that need no setting, best first. `t` and `v` are left out on purpose: feeds that have them disagree on
 * whether `s` is the symbol or the size, and whether `q` is the size or a sequence number.
 */
export const USUAL_KEYS: Record<TickRole, string[]> = {
  symbol: ['symbol', 'ticker', 'sym', 'product_id', 'pair', 'instrument', 's', 'instId', 'instrument_name'],
  price: ['price', 'px', 'p'],
  volume: ['volume', 'size', 'quantity', 'qty', 'q', 'amount', 'sz'],
  timestamp: [
    'microtimestamp',
    'timestampms',
    'timestamp',
    'trade_time',
    'traded_at',
    'executed_at',
    'time',
    'ts',
    'T',
  ],
};
/**
 * Beside this key, `side` is the maker's on Coinbase and the taker's elsewhere. So it outranks `side`, and as an id is
 * no side, the trade has none until a setting says which is meant.
 */
export const MAKER_ORDER = 'maker_order_id';
/** Coinbase's trades have this key, and there too `side` may be the maker's. */
export const COINBASE_PRODUCT = 'product_id';
const USUAL_SIDES = [
  'taker_side',
  'aggressor_side',
  'aggressor',
  'tks',
  MAKER_ORDER,
  'side',
  'direction',
  'S',
];
const USUAL_MAKER_SIDES = ['maker_side', 'makerSide', 'is_buyer_maker', 'isBuyerMaker', 'm'];
/** They mean what Binance and Bybit mean by them only beside `T`. Beside `t`, Polygon's `q` is a sequence number. */
const EXCHANGE_LETTERS = ['q', 'm', 'S'];
const USUAL_WRAPPERS = ['ticks', 'trades', 'tick', 'trade', 'data', 'payload'];
/** Looked into only where the usual wrappers hold no tick, as beside those they may hold other things. */
export const OUTER_WRAPPERS = ['events', 'params'];
/** Where OKX and Bitget say which symbol a message is for. */
export const SUBSCRIPTION = 'arg';
export const NAMES_TIME = /time|date|_at$|^(ts?|at)$/i;

/** In place of the symbol's key: the symbol is the end of the topic. */
export const FROM_TOPIC = '@topic';
/** Before the symbol's key: it is the one around the tick, whose own key of that name means something else. */
export const FROM_AROUND = '../';

/** The keys to read. One that is set has no rival, and serves no other role. */
export function keysOf(fields: FeedFields = {}): Record<FeedRole, string[]> {
  const taken = [
    ...FEED_ROLES.map((role) => fields[role]),
    ...(fields.timestamp === 't' ? EXCHANGE_LETTERS : []),
  ];
  const free = (keys: string[]): string[] => keys.filter((key) => !taken.includes(key));
  const of = (role: TickRole): string[] => (fields[role] ? [fields[role]] : free(USUAL_KEYS[role]));
  return {
    symbol: fields.symbol === FROM_TOPIC ? [] : of('symbol').map((key) => key.replace(FROM_AROUND, '')),
    price: of('price'),
    volume: of('volume'),
    timestamp: of('timestamp'),
    side: fields.side ? [fields.side] : fields.maker_side ? [] : free(USUAL_SIDES),
    maker_side: fields.maker_side ? [fields.maker_side] : fields.side ? [] : free(USUAL_MAKER_SIDES),
    conditions: fields.conditions ? [fields.conditions] : [],
    list: fields.list
      ? [...new Set([...wrappersIn(fields.list), ...free(['data', 'payload'])])]
      : free(USUAL_WRAPPERS),
  };
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

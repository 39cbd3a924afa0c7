import { expect, test } from 'vitest';
import type { FeedFields, PhoenixAddress } from '@/lib/feed/schema';
import { feedRoute } from '@/lib/feed/server/settings';
import { FeedReader } from '@/lib/markets/engine/feed/reader';
import { adviseFields, describeReading } from '@/lib/markets/server/field-advice';
import { kernelModule } from '@/tests/support/kernels';

const [AT, ISO] = [1_700_000_000_250, '2023-11-14T22:13:20.250000Z'];
const SENT = AT + 9000;

/** Each tick as "symbol price×volume side", and how many were rejected. Every one must be dated `AT`. */
function read(payload: object, fields?: FeedFields, topic = 'market:data') {
  const reader = new FeedReader(kernelModule('markets'), { topic, fields });
  const batch = reader.read(JSON.stringify([null, null, topic, 'new_data', payload]), topic);
  expect(batch.firstName).toBe(0);
  const ticks = Array.from(batch.prices, (price, row) => {
    expect(batch.seconds[row] * 1000 + batch.nanos[row] / 1e6).toBe(AT);
    return `${batch.names[batch.symbols[row]]} ${price}×${batch.volumes[row]} ${batch.sides?.[row] ?? 0}`;
  });
  return [...ticks, batch.rejected];
}

const trade = { trade_id: '7', product_id: 'X', price: '2.5', size: '3', side: 'BUY', time: ISO };
const events = [
  { type: 'update', trades: [trade] },
  { trades: [] },
  { trades: [{ ...trade, product_id: 'Y' }] },
];
const coinbase = { channel: 'market_trades', timestamp: SENT, sequence_num: 4, events };
const gemini = {
  eventId: 4_568_099_470,
  timestamp: Math.floor(AT / 1000),
  timestampms: AT,
  events: [
    { type: 'trade', tid: 4_568_099_470, price: '2.5', amount: '3', makerSide: 'bid' },
    { type: 'change', side: 'bid', price: '2.5', remaining: '1', delta: '-3' },
  ],
};
const alpaca = { T: 't', S: 'X', p: 2.5, s: 3, t: ISO, c: ['@', 'I'], z: 'C' };
const plain = { s: 'X', p: 2.5, size: 3, time: AT };
const ALPACA = { symbol: 'S', volume: 's', timestamp: 't' };

test.each<[string, object, FeedFields?, string?]>([
  ['OKX', { arg: { instId: 'X' }, data: [{ instId: 'X', px: '2.5', sz: '3', side: 'sell', ts: `${AT}` }] }],
  [
    'Bitget',
    { arg: { instId: 'X' }, data: [{ ts: `${AT}`, price: '2.5', size: '3', side: 'sell' }], ts: SENT },
  ],
  ['Bybit', { ts: SENT, data: [{ T: AT, s: 'X', S: 'Sell', v: '3', p: '2.5' }] }, { volume: 'v' }],
  [
    'Deribit',
    { params: { data: [{ timestamp: AT, price: 2.5, direction: 'sell', instrument_name: 'X', amount: 3 }] } },
  ],
  ['Hyperliquid', { data: [{ coin: 'X', side: 'A', px: '2.5', sz: '3', time: AT }] }, { symbol: 'coin' }],
  ['Alpaca', { data: [{ ...alpaca, tks: 'S' }] }, ALPACA],
  [
    'HTX',
    { ts: SENT, tick: { id: 1, ts: SENT, data: [{ ts: AT, amount: 3, price: 2.5, direction: 'sell' }] } },
    {},
    't:X',
  ],
  [
    'lists within a named list',
    { rows: [{ sym: 'X', ts: AT, trades: [{ p: 2.5, q: 3, m: true }] }] },
    { list: 'rows' },
  ],
  ['Bitstamp', { data: { ...plain, type: 1 } }, { side: 'type', buy: '0', sell: '1' }],
  ['Upbit', { ...plain, ask_bid: 'ASK' }, { side: 'ask_bid', buy: 'bid', sell: 'ask' }],
  ["a maker's number", { ...plain, M: '2' }, { maker_side: 'M', buy: '2', sell: '1' }],
  ['a letter that is also a key', { ...plain, k: 's' }, { side: 'k', buy: 'p', sell: 's' }],
  [
    'MEXC',
    { d: { deals: [{ p: '2.5', v: '3', S: 2, t: AT }] }, s: 'X', t: SENT },
    { list: 'd.deals', volume: 'v', timestamp: 't', side: 'S', buy: '1', sell: '2' },
  ],
  ["Gate's futures", { result: [{ ...plain, size: '-3' }] }, { list: 'result', side: '@sign' }],
  [
    'dYdX',
    {
      id: 'X',
      contents: [{ trades: [{ id: '0a', side: 'SELL', size: '3', price: '2.5', createdAt: ISO }] }],
    },
    { list: 'contents', symbol: '../id', timestamp: 'createdAt' },
  ],
  ['Gemini, without its book', gemini, { only: 'type:trade' }, 't:X'],
])('a sale in the shape of %s is read', (_, payload, fields, topic) =>
  expect(read(payload, fields, topic)).toEqual(['X 2.5×3 -1', 0]),
);

test("Coinbase's nested trades are read, and their side once a setting says whose it is", () => {
  expect(read(coinbase)).toEqual(['X 2.5×3 0', 'Y 2.5×3 0', 0]);
  expect(describeReading(coinbase)).toMatch(/timestamp=time; not read: trade_id, side\. .*maker_side=side/);
  expect(read(coinbase, { maker_side: 'side' })).toEqual(['X 2.5×3 -1', 'Y 2.5×3 -1', 0]);
});

test('a tick takes the time of its message only if it has none, and the finer of two', () => {
  for (const fields of [{}, { symbol: '@topic' }])
    expect(read(gemini, fields, 't:X')).toEqual(['X 2.5×3 -1', 1]);
  expect(read({ ts: SENT, data: [{ s: 'X', p: 2.5, size: 3, t: AT }] })).toEqual([1]);
  const bitstamp = { timestamp: '1700000000', amount: 3, price: 2.5, microtimestamp: `${AT}000` };
  expect(read({ data: bitstamp }, {}, 't:X')).toEqual(['X 2.5×3 0', 0]);
});

test('only the two values that are stated are sides, and a sign makes no size of a missing one', () => {
  const data = [0, '1', 2, null, 'buy', undefined].map((type) => ({ ...plain, type }));
  const sides = read({ data }, { side: 'type', buy: '0', sell: '1' });
  expect(sides).toEqual([...[1, -1, 0, 0, 0, 0].map((side) => `X 2.5×3 ${side}`), 0]);
  const signed = [3, -3, 0, null, ''].map((size) => ({ ...plain, size }));
  expect(read({ data: signed }, { side: '@sign' })).toEqual(['X 2.5×3 1', 'X 2.5×3 -1', 'X 2.5×0 0', 2]);
});

test('only the kinds that are named count, whether the tick or its message has the name', () => {
  const data = ['match', 'quote', 'last_match', undefined].map((type, size) => ({ ...plain, type, size }));
  expect(read({ data }, { only: 'type:match|last_match' })).toEqual(['X 2.5×0 0', 'X 2.5×2 0', 0]);
  const change = (type: string) => ({
    data: { type, commit_timestamp: ISO, record: { ...plain, type: 'limit' } },
  });
  const fields = { list: 'record', only: 'type:INSERT' };
  expect([read(change('INSERT'), fields), read(change('UPDATE'), fields)]).toEqual([['X 2.5×3 0', 0], [0]]);
  expect(describeReading(change('INSERT'), { list: 'record' })).toContain('add only=type:INSERT');
});

test('a second list of trades is pointed out, and counts once it is named', () => {
  const lighter = { trades: [plain], liquidation_trades: [{ ...plain, size: 4 }] };
  expect(describeReading({ ...lighter, liquidation_trades: [] })).toContain(
    'list=trades|liquidation_trades.',
  );
  const { fields } = feedRoute({
    FEED_URL: 'ws://localhost',
    FEED_MODE: 'direct',
    FEED_FIELDS: 'list=trades|liquidation_trades',
  }) as PhoenixAddress;
  for (const more of [{}, { side: 'k', buy: '0', sell: '1' }])
    expect(read(lighter, { ...fields, ...more })).toEqual(['X 2.5×3 0', 'X 2.5×4 0', 0]);
  expect(describeReading(lighter, fields)).not.toContain('The list');
});

test('an official open or close is left out once the conditions are named, which the doctor advises', () => {
  const data = [alpaca, { ...alpaca, c: ['@', 'M'] }, { ...alpaca, c: [12, 16] }, { ...alpaca, c: [9] }];
  expect(read({ data }, ALPACA)).toHaveLength(5);
  expect(describeReading({ data }, ALPACA)).toContain('add conditions=c');
  expect(read({ data }, { ...ALPACA, conditions: 'c' })).toEqual(['X 2.5×3 0', 'X 2.5×3 0', 0]);
});

test.each<[object, RegExp]>([
  [
    { symbol: 'X', timestamp: AT, price: 2.5, day_volume: 9e6 },
    /See FEED_FIELDS\. day_volume is a running total/,
  ],
  [{ s: 'X', d: { deals: [{ p: 2.5, q: 3, T: AT }] } }, /FEED_FIELDS=list=d\.deals\.$/],
  [{ messageType: 'A', data: ['T', 'x', ISO, 'venue', 3, 2.5] }, /lists of values/],
  [{ id: 1, ts: SENT, events: [{ trades: [{ s: 'X', p: 2.5, v: 3, T: AT }] }] }, /FEED_FIELDS=volume=v\.$/],
])('the advice for %j does not mislead', (payload, advice) => expect(adviseFields(payload)).toMatch(advice));

import { expect, test } from 'vitest';
import { placeOf, rowsAlike, withEarlier } from '@/lib/markets/client/candle-changes';
import { NO_FILTERS } from '@/lib/markets/schema';
import type { DayQuestions } from '@/lib/markets/engine/day/schema';
import { Screen, type ScreenRequest } from '@/lib/markets/worker/screen';
import { market } from '@/tests/lib/markets/support';
import { figuresOver, tradesOver } from '@/tests/lib/markets/trades';

const T0 = 1_700_000_100_000;
const trade = (afterSeconds: number, price: number, volume = 1, side?: string, symbol = 'S0') => ({
  symbol,
  price,
  volume,
  side,
  timestamp: T0 + afterSeconds * 1000,
});

function shown() {
  const { engine, send } = market();
  const screen = new Screen(engine);
  const usual: ScreenRequest = {
    window: '1s',
    paused: false,
    query: { ...NO_FILTERS, sort: 'symbol', descending: false },
    watched: [],
    rows: [0, 9],
    holdOrder: false,
    chosen: 'S0',
    candles: 60,
    beside: 'all',
  };
  const view = (changes: Partial<ScreenRequest> = {}) => screen.view({ ...usual, ...changes }, []);
  return { engine, send, view, usual, exported: () => screen.export(usual, [], '') };
}

test('the table and its export have the whole day, whatever the window, and sort by it', () => {
  const { send, view, usual, exported } = shown();
  const trades = tradesOver(T0, T0 + 3_600_000, 300);
  send(trades);
  const expected = ['S0', 'S1', 'S2']
    .map((name) => figuresOver(trades.filter(({ symbol }) => symbol === name)))
    .map(({ open, high, low, value }) => ({ open, high, low, value }));
  const near = (rows) => rows.map((row) => ({ ...row, value: expect.closeTo(row.value, 6) }));
  expect(view({ query: { ...usual.query, sort: 'value', descending: true } }).rows).toMatchObject(
    near(expected.toSorted((a, b) => b.value - a.value)),
  );
  const [header, first] = exported();
  expect(header.slice(-5)).toEqual(['open', 'high', 'low', 'tradedValue', 'dayNote']);
  expect(first.slice(-5)).toEqual([
    ...Object.values(near(expected)[0]),
    expect.stringMatching(/^the time since .+ \([\w/+-]+\)$/),
  ]);
});

test("without a listing, the change is from the last session's close", () => {
  const { engine, send, view } = shown();
  send([trade(0, 90), trade(1, 100)]);
  engine.day.rollOver({ session: { open: T0 + 60_000, close: T0 + 120_000 }, since: T0, keepsCloses: true });
  send([trade(61, 120), trade(62, 110)]);
  expect(view().chosen).toMatchObject({ previousClose: 100, change: 0.1, open: 120, low: 110 });
});

test('a chart whose early minutes were let go says so, and its net volume still has them', () => {
  const { engine, send, view } = shown();
  send([trade(0, 10, 5, 'buy'), trade(60, 11, 2, 'sell')]);
  expect(view().series.lacksMinutes).toBe(false);
  engine.windows.session.closed.release();
  engine.history.reset();
  expect(view().series).toMatchObject({ lacksMinutes: true, candles: { netVolume: Float64Array.of(3) } });
});

test('minutes without a trade keep their place on the clock, and the net volume runs over them', () => {
  const { send, view } = shown();
  send([trade(0, 10, 5, 'buy'), trade(1, 11, 2, 'sell'), trade(180, 12, 7, 'sell'), trade(181, 13, 1)]);
  const { time, close, netVolume } = view().series.candles;
  expect([...time]).toEqual([0, 60, 120, 180].map((second) => T0 / 1000 + second));
  expect([[...close], [...netVolume]]).toEqual([
    [11, NaN, NaN, 13],
    [3, NaN, NaN, -4],
  ]);
  const { prints, buyVolume, sellVolume } = view().sales;
  expect([buyVolume, sellVolume]).toEqual([5, 9]);
  expect(prints.map(({ price, side, netVolume: net }) => [price, side, net])).toEqual([
    [13, 0, -4],
    [12, -1, -4],
    [11, -1, 3],
    [10, 1, 5],
  ]);
});

test('a year between two trades is not spread out, and says so', () => {
  const { send, view } = shown();
  send([trade(0, 10), trade(365 * 86_400, 12)]);
  expect(view().series).toMatchObject({ isCut: true, candles: { close: Float64Array.of(10, 12) } });
});

test('a print is large from 10 times the median size, once there are 20', () => {
  const { send, view } = shown();
  send([trade(0, 1, 30), trade(1, 1, 29), ...Array.from({ length: 17 }, () => trade(2, 1, 3))]);
  expect(view({ beside: 'large' }).sales).toMatchObject({ prints: [], largeFrom: NaN, buyVolume: NaN });
  send([trade(3, 1, 3)]);
  expect(view({ beside: 'large' }).sales).toMatchObject({
    prints: [{ volume: 30, netVolume: NaN }],
    largeFrom: 30,
  });
});

test('a pause holds the chart, and a symbol chosen in it has no later trade', () => {
  const { send, view } = shown();
  send([trade(0, 5, 1, 'buy', 'S1'), trade(60, 6, 1, 'buy', 'S1'), trade(61, 10)]);
  view({ paused: true });
  send([trade(62, 7, 1, 'sell', 'S1'), trade(63, 11)]);
  expect([...view({ paused: true }).series.candles.close]).toEqual([10]);
  const { series, sales } = view({ paused: true, chosen: 'S1' });
  expect([[...series.candles.close], sales.prints[0].price, sales.prints[0].netVolume]).toEqual([[5], 6, 2]);
  expect([...view().series.candles.close]).toEqual([11]);
});

test('a symbol that nobody knows is named, and another spelling is found', () => {
  const { send, view } = shown();
  send([trade(0, 1, 1, undefined, 'BRK.B')]);
  expect(view({ chosen: 'NOPE' })).toMatchObject({ unknown: 'NOPE', chosen: { symbol: 'BRK.B' } });
  expect(view({ chosen: 'BRK/B' }).unknown).toBeUndefined();
});

test('the chart keeps seconds that the worker has let go, and is redrawn from the first row that changed', () => {
  const { send, view } = shown();
  const seconds = () => view({ candles: 1 }).series.candles;
  send([trade(0, 1.1), trade(100, 2.3), trade(299, 3.7)]);
  const drawn = seconds();
  send([trade(301, 4.9)]);
  const grown = withEarlier(drawn, seconds());
  expect([grown.close.length, grown.close[0], grown.close[301]]).toEqual([302, 1.1, 4.9]);
  expect(rowsAlike(drawn, grown)).toBe(300);
  send([trade(200, 9)]);
  expect(rowsAlike(grown, withEarlier(grown, seconds()))).toBe(200);
  expect([-5, 2.25, 999].map((second) => placeOf(T0 / 1000 + second, grown.time, 1))).toEqual([0, 2.25, 302]);
});

test("a view that waits for a symbol's day is told when it comes", async () => {
  const { engine, send, view } = shown();
  send([trade(0, 90)]);
  const record = engine.history.recordOf(0);
  engine.history.keeper = { symbol: async () => record } as unknown as DayQuestions;
  const arrival = engine.history.nextArrival();
  expect(view().series?.state).toBe('loading');
  await arrival;
  expect(view().series?.state).toBe('ready');
  expect(engine.history.nextArrival()).not.toBe(arrival);
});

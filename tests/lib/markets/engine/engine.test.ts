import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chartOf } from '@/lib/markets/engine/chart';
import { decimalsOf, formatChange, formatDeviation, formatPrice, formatVolume } from '@/lib/format/prices';
import { Screen, type ScreenRequest } from '@/lib/markets/worker/screen';
import { T0, tick } from '@/tests/support/feeds';
import { market } from '../support';

type Tick = { symbol: string; price: number; volume: number; timestamp: number };

/** The textbook two-pass figures. */
function figuresOf(ticks: Tick[]) {
  const total = (of: (tick: Tick) => number) => ticks.reduce((sum, each) => sum + of(each), 0);
  const mean = total(({ price }) => price) / ticks.length;
  const volume = total((each) => each.volume);
  const vwap = total((each) => each.price * each.volume) / volume;
  const near = (value: number) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 7));
  return {
    count: ticks.length,
    volume,
    vwap: near(vwap),
    deviation: near(Math.sqrt(total(({ price }) => (price - mean) ** 2) / ticks.length)),
  };
}

test('every window equals a plain filter of all ticks, in any order of arrival', () => {
  // Quarter seconds, so that ticks often lie exactly on a window's edge.
  const time = fc
    .oneof(fc.nat(2600), fc.integer({ min: 2550, max: 2600 }))
    .map((quarter) => T0 + quarter * 250);
  const ticks = fc.record({
    symbol: fc.constantFrom('A', 'B', 'C'),
    price: fc.integer({ min: -500, max: 99_999 }).map((cents) => cents / 100),
    volume: fc.nat(9),
    timestamp: time,
  });
  fc.assert(
    fc.property(
      fc.array(fc.array(ticks, { maxLength: 40, size: 'max' }), { minLength: 1, maxLength: 6 }),
      (batches) => {
        const { send, read } = market();
        const all: Tick[] = [];
        for (const batch of batches) {
          send(batch);
          all.push(...batch);
          const newest = Math.max(...all.map(({ timestamp }) => timestamp));
          for (const symbol of new Set(all.map((each) => each.symbol)))
            for (const seconds of [1, 10, 60, 300, Infinity])
              expect(read(symbol, seconds)).toMatchObject(
                figuresOf(
                  all.filter((each) => each.symbol === symbol && each.timestamp > newest - seconds * 1000),
                ),
              );
        }
      },
    ),
    { numRuns: 60 },
  );
});

test("NIST's NumAcc4 keeps its deviation when it is merged from many seconds", () => {
  const { send, read } = market();
  const prices = [
    10_000_000.2,
    ...Array.from({ length: 1000 }, (_, at) => (at % 2 ? 10_000_000.3 : 10_000_000.1)),
  ];
  send(prices.map((price, at) => tick('N', price, 1, T0 + at * 50)));
  // The certified 0.1 is the sample deviation.
  for (const seconds of [60, Infinity])
    expect(read('N', seconds).deviation).toBeCloseTo(0.1 * Math.sqrt(1000 / 1001), 8);
});

test('a steady price has no deviation at all, even just after an absurd one', () => {
  const { send, read } = market();
  send([
    tick('A', 1e150, 1e100),
    ...Array.from({ length: 99 }, (_, at) => tick('A', 0.1, 0.3, T0 + 20 * (at + 1))),
  ]);
  expect(read('A')).toMatchObject({ vwap: 0.1, deviation: 0, count: 50 });
});

test('the edge of a window is exact to the nanosecond', () => {
  const { send, read } = market();
  send(
    ['1700000000000000005', '1700000000000000006', '1700000001000000005'].map((time, at) =>
      tick('A', 1, 10 ** at, time),
    ),
  );
  expect(read('A').volume).toBe(110);
});

test('once the tape has lost the oldest second, the window starts on a whole one and says so', () => {
  const { send, read } = market(64);
  for (let second = 0; second <= 12; second++)
    send(
      Array.from({ length: 10 }, (_, at) => tick('A', 1, 1, T0 + second * 1000 + at * 100)).slice(
        0,
        second === 12 ? 5 : 10,
      ),
    );
  expect(read('A', 1)).toMatchObject({ count: 10, wholeSeconds: false });
  expect(read('A', 10)).toMatchObject({ count: 95, wholeSeconds: true });
});

test('memory stays flat while 30,000 symbols come and go, and a full board counts what it turns away', () => {
  const { engine, send, read } = market();
  const sizes = Array.from({ length: 150 }, (_, round) => {
    send(Array.from({ length: 200 }, (_, at) => tick(`S${round}-${at}`, round, 1, T0 + round * 100_000)));
    return engine.windows.bytes;
  });
  expect(sizes[149]).toBe(sizes[10]);
  expect(read('S149-7', Infinity)).toMatchObject({ count: 1, vwap: 149 });
  expect(read('S148-7', 300)).toMatchObject({ count: 1, vwap: 148 });
  expect([engine.tally.counted, engine.slots.evicted]).toEqual([30_000, 20_000]);

  const full = market(16_384);
  full.send(Array.from({ length: 10_003 }, (_, at) => tick(`S${at}`, 1, 1)));
  expect(full.engine.tally).toMatchObject({ counted: 10_000, overflow: 3 });
});

test('candles and the heatmap', () => {
  const { engine, send } = market();
  send([
    tick('A', 10.02, 1, T0 + 500),
    tick('B', 7, 9),
    tick('A', 10.01, 2, T0),
    tick('A', 10.04, 1, T0 + 2000),
    tick('A', 10.03, 4, T0 + 300),
    tick('A', 10.01, 8, T0 + 400),
  ]);
  const { firstSecond, heat } = chartOf(engine.windows, 0, 2, T0 / 1000 + 2, 1)!;
  const candles = engine.windows.candles(0, firstSecond, 60);
  const at = (index: number) =>
    (['open', 'high', 'low', 'close', 'volume'] as const).map((name) => candles[name][index]);
  expect([at(57), at(58), at(59)]).toEqual([
    [10.01, 10.03, 10.01, 10.02, 15],
    [NaN, NaN, NaN, NaN, 0],
    [10.04, 10.04, 10.04, 10.04, 1],
  ]);
  expect([heat.step, heat.bins]).toEqual([0.01, 4]);
  expect([...heat.volumes.subarray(57 * 4)]).toEqual([10, 1, 4, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
});

test('an alert fires once, on a spike inside one batch', () => {
  const { engine, send } = market();
  engine.watch([
    { id: 'up', symbol: 'A', direction: 'above', level: 105 },
    { id: 'down', symbol: 'A', direction: 'below', level: 95 },
  ]);
  send([
    tick('B', 1, 1),
    tick('A', 100, 1),
    tick('A', 105, 1, T0 + 1),
    tick('A', 106, 1, T0 + 2),
    tick('A', 100, 1, T0 + 3),
  ]);
  expect([...engine.firings.values()]).toEqual([{ id: 'up', price: 105, at: T0 + 1 }]);
});

test('the table joins listings, filters, sorts unknowns last, and holds still in a pause', () => {
  const { engine, send } = market();
  const screen = new Screen(engine);
  const listings = [
    { symbol: 'A', name: 'Acme', sector: 'Tools', previousClose: 8 },
    { symbol: 'IDLE', name: 'Idle', sector: 'Tools', previousClose: 1 },
  ];
  const query = {
    search: '',
    sector: '',
    minPrice: null,
    maxPrice: null,
    watchedOnly: false,
    sort: 'last',
    descending: false,
  } as const;
  const rows = (changes: Partial<ScreenRequest['query']> = {}, rest: Partial<ScreenRequest> = {}) =>
    screen.view(
      {
        window: '1s',
        paused: false,
        watched: ['B'],
        rows: [0, 9],
        holdOrder: false,
        chosen: null,
        query: { ...query, ...changes },
        ...rest,
      },
      listings,
    ).rows;
  const symbols = (...args: Parameters<typeof rows>) => rows(...args).map(({ symbol }) => symbol);
  send([tick('A', 10, 1), tick('B', 4, 1), tick('B', 3, 1)]);
  expect(rows()).toMatchObject([
    { symbol: 'B', name: null, change: -0.25 },
    { symbol: 'A', change: 0.25 },
    { symbol: 'IDLE', last: NaN, volume: NaN },
  ]);
  expect(symbols({ descending: true })).toEqual(['A', 'B', 'IDLE']);
  expect([
    symbols({ search: 'acm' }),
    symbols({ sector: 'Tools', maxPrice: 20 }),
    symbols({ watchedOnly: true }),
  ]).toEqual([['A'], ['A'], ['B']]);
  rows({}, { paused: true });
  send([tick('B', 50, 1)]);
  expect(rows({}, { paused: true, window: 'session' })[0]).toMatchObject({ symbol: 'B', last: 3, count: 2 });
  expect(symbols({}, { holdOrder: true })).toEqual(['B', 'A', 'IDLE']);
  expect(symbols()).toEqual(['A', 'B', 'IDLE']);
});

test('figures show the decimals that they need', () => {
  expect([0.00003, 87_648.21, 5, -37.63, 0.1 + 0.2, 1.2e-8, NaN].map((price) => formatPrice(price))).toEqual([
    '0.00003',
    '87,648.21',
    '5.00',
    '−37.63',
    '0.30',
    '0.000000012',
    '–',
  ]);
  expect([
    formatVolume(0.1 + 0.7),
    formatVolume(1_234_567_890, 7),
    formatChange(-0.00001),
    formatDeviation(1e-17, 2),
    decimalsOf(1.005),
  ]).toEqual(['0.80', '1,234,567,890', '0.00%', '0.0000', 3]);
});

test('a rounded volume is not padded with a digit that it may not have', () =>
  expect([3007.354, 246.3, 0.5].map((volume) => formatVolume(volume, 5))).toEqual([
    '3,007.4',
    '246.30',
    '0.50',
  ]));

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tickCodec, withoutExtras } from '@/lib/markets/engine/codec';
import { encodeBinaryJson, decodeBinaryJson } from '@/lib/markets/engine/day/binary-json';
import { MarketEngine } from '@/lib/markets/engine/engine';
import { TickScanner } from '@/lib/markets/engine/scanner';
import { simulateMarket } from '@/lib/markets/engine/simulation/ticks';
import { DayKeeper } from '@/lib/markets/server/keeper';
import { daySettings } from '@/lib/feed/server/day-settings';
import { simulatedDay } from '@/lib/markets/server/simulated-day';
import { expectCandles, expectSession } from '@/tests/lib/markets/support';
import { tick } from '@/tests/support/feeds';
import { kernelModule } from '@/tests/support/kernels';
import { figuresOver, tradesOver } from '@/tests/lib/markets/trades';

const module = kernelModule('markets');
const NEW_YORK = 'America/New_York 09:30-16:00';
const at = (time: string) => Date.parse(`2026-03-${time}Z`);
const NOON = at('06T12:00');

/** A keeper, and viewers who get only its bytes. */
function keep(FEED_SESSION = '', tape = 2 ** 12) {
  const [scanner, engine] = [new TickScanner(module), new MarketEngine(module, tape)];
  const keeper = new DayKeeper(engine, daySettings({ FEED_SESSION }).calendar);
  const viewers: MarketEngine[] = [];
  keeper.start((batch) =>
    viewers.forEach((viewer) => viewer.follow(tickCodec.decode(tickCodec.encode(batch)))),
  );
  const sent = <Answer>(answer: Answer) => decodeBinaryJson<Answer>(encodeBinaryJson(answer));
  function watch() {
    const viewer = new MarketEngine(module, tape);
    viewer.history.keeper = {
      symbol: (name) => keeper.symbol(name).then(sent),
      window: (seconds) => keeper.window(seconds).then(sent),
      sparks: (slots) => keeper.sparks(slots).then(sent),
    };
    viewer.join(decodeBinaryJson(keeper.snapshot()));
    viewers.push(viewer);
    return viewer;
  }
  /** With `wall`, as a live feed. */
  const send = (ticks: object[], wall?: number) =>
    engine.add(scanner.scan(JSON.stringify(ticks)), wall, wall);
  return { engine, keeper, watch, send };
}

const ready = (viewer: MarketEngine, symbol: string) =>
  expect.poll(() => viewer.history.symbol(symbol)!.state, { interval: 1 }).toBe('ready');

test('whenever a viewer comes, and in whatever order ticks do, it has the same session to the last bit', async () => {
  const cases = fc.tuple(fc.nat(), fc.integer({ min: 1, max: 19 }), fc.integer({ min: 0, max: 400_000 }));
  await fc.assert(
    fc.asyncProperty(cases, async ([seed, comesAt, lateBy]) => {
      const { engine, watch, send } = keep();
      const trades = tradesOver(NOON, NOON + 1_200_000, 400, 3, seed);
      for (let row = 0; row < trades.length; row += 7) trades[row].timestamp -= lateBy;
      const viewers = [watch()];
      for (let batch = 0; batch < 20; batch++) {
        if (batch === comesAt) await ready(viewers[viewers.push(watch()) - 1], trades[0].symbol);
        send(trades.slice(batch * 20, batch * 20 + 20));
      }
      expectSession(engine, trades[0].symbol, trades);
      for (const viewer of viewers) {
        expect(viewer.day.figures()).toEqual(engine.day.figures());
        for (const seconds of [1, 60, 300, Infinity])
          expect(viewer.figures(seconds)).toEqual(engine.figures(seconds));
        await ready(viewer, trades[0].symbol);
        for (const length of [1, 60, 300] as const) expectCandles(viewer, trades[0].symbol, length, trades);
      }
    }),
    { numRuns: 8 },
  );
});

test('a window that reaches past the snapshot is lent, and is called partial if it cannot be', async () => {
  const { watch, send } = keep('', 2 ** 18);
  const trades = tradesOver(NOON, NOON + 100_000, 200_000);
  send(trades);
  const [viewer, cutOff] = [watch(), watch()];
  cutOff.history.keeper!.window = () => Promise.reject(new Error('down'));
  await Promise.all([viewer, cutOff].map(({ history }) => history.prepare([10, 60])));
  const slot = viewer.slots.slotOf('S0')!;
  const since = (seconds: number) =>
    trades.filter(({ symbol, timestamp }) => symbol === 'S0' && timestamp > NOON + 100_000 - seconds * 1000);
  for (const seconds of [10, 60]) {
    expect(viewer.figures(seconds).volume[slot]).toBe(figuresOver(since(seconds)).volume);
    expect(viewer.figures(seconds).partialFrom).toBeNull();
  }
  expect(cutOff.figures(10).partialFrom).toBeNull();
  // 65,536 ticks at 2,000 a second reach back 32.8 s.
  expect(cutOff.figures(60).partialFrom).toBe(NOON + 68_000);

  const closeOf = (second: number) =>
    since(62).findLast(({ timestamp }) => Math.floor(timestamp / 1000) === second)!.price;
  const last = NOON / 1000 + 100;
  await expect.poll(() => viewer.history.spark(slot, last)[0]).toBe(closeOf(last - 60));
  await ready(viewer, 'S0');
  expect([...viewer.history.symbol('S0')!.trades.price]).toEqual(
    since(100)
      .slice(-10_000)
      .map(({ price }) => price),
  );
});

test('only trades within its hours make a session, whose close is the next one’s previous close', () => {
  const { engine, watch, send } = keep(NEW_YORK);
  const viewer = watch();
  const friday = [tick('A', 10, 1, at('06T14:30')), tick('A', 12, 3, at('06T20:59:59.999'))];
  send([tick('A', 99, 5, at('06T14:29:59.999')), ...friday, tick('A', 50, 5, at('06T21:00'))]);
  expectSession(viewer, 'A', friday);
  expect(viewer.windows.prices(1).last[0]).toBe(50);
  // The clocks have changed, so Monday opens an hour earlier in UTC.
  const monday = [tick('A', 13, 2, at('09T13:30'))];
  send([tick('A', 11, 1, at('06T20:59:59.999')), tick('A', 70, 1, at('09T13:29')), ...monday]);
  send([tick('A', 1, 1, at('06T20:00'))]);
  for (const each of [engine, viewer, watch()]) {
    expectSession(each, 'A', monday);
    expect(each.day.figures().previousClose[0]).toBe(11);
    expect(each.day.status).toMatchObject({ basis: 'session', since: at('09T13:30') });
  }
});

test.each([
  ['over the weekend', '06T22:00', '09T12:00', 10],
  ['at the close', '06T18:00', '06T23:00', NaN],
  ['for all of Monday', '06T22:00', '10T12:00', NaN],
])('the previous close, after being away %s', (_, from, to, expected) => {
  const { engine, keeper, send } = keep(NEW_YORK);
  send([tick('A', 10, 1, at('06T15:00'))]);
  keeper.gap({ from: at(from), to: at(to), missed: null });
  send([tick('A', 20, 1, at(to) + 20 * 3_600_000)]);
  expect(engine.day.figures().previousClose[0]).toBe(expected);
});

test.each([
  ['an hour', ['06T17:00-06T18:00'], NaN],
  ['two breaks of 40 s', ['06T17:00:00-06T17:00:40', '06T18:00:00-06T18:00:40'], NaN],
  ['two topics’ breaks in the same 40 s', ['06T17:00:00-06T17:00:40', '06T17:00:01-06T17:00:40'], 10],
])('the previous close of a symbol that was last seen before %s without the feed', (_, gaps, expected) => {
  const { engine, keeper, watch, send } = keep(NEW_YORK);
  const viewer = watch();
  send([tick('EARLY', 10, 1, at('06T15:00'))]);
  for (const [from, to] of gaps.map((gap) => gap.split('-').map(at))) keeper.gap({ from, to, missed: null });
  send([tick('LATER', 20, 1, at('06T19:00'))]);
  send([tick('LATER', 21, 1, at('09T15:00'))]);
  for (const { day } of [engine, viewer]) expect([...day.figures().previousClose]).toEqual([expected, 20]);
});

test.each([
  [0, 10],
  [15, NaN],
])('a break from 16:05 by our clock, on a feed that is %i minutes late', (minutes, expected) => {
  const { engine, keeper, send } = keep(NEW_YORK);
  const trade = (time: string) => send([tick('A', 10, 1, at(time))], at(time) + minutes * 60_000);
  trade('06T20:45');
  keeper.gap({ from: at('06T21:05'), to: at('06T21:30'), missed: null });
  trade('09T15:00');
  expect(engine.day.status.session!.open).toBe(at('09T13:30'));
  expect(engine.day.figures().previousClose[0]).toBe(expected);
});

test('a feed whose clock jumps to next year does not end the session, and viewers are told what was kept out', () => {
  const { engine, watch, send } = keep();
  const viewer = watch();
  send([tick('A', 10, 1, NOON), tick('B', 10, 1, NOON)], NOON);
  send([tick('A', 99, 1, NOON + 30_000), tick('B', 10, 1, NOON + 100)], NOON + 100);
  expect(viewer.waiting).toBe(1);
  for (let step = 1; step <= 5; step++)
    send(
      [...'AB'].map((name) => tick(name, 99, 1, NOON + 365 * 86_400_000 + step)),
      NOON + step * 1000,
    );
  expect(engine.windows.newest).toBeGreaterThan(NOON + 86_400_000);
  expect(viewer.day.status.session!.open).toBe(at('06T00:00'));
  expect(viewer.tally).toEqual(engine.tally);
  expect(viewer.figures(Infinity).volume[1]).toBe(2);
});

test('a session reaches back to the earliest tick that the feed sent of its past, for every viewer', () => {
  const { engine, keeper, watch, send } = keep(NEW_YORK);
  const [heard, early] = [at('06T16:02'), watch()];
  keeper.hear(heard);
  send([tick('A', 1, 1, heard - 5000), tick('A', 1, 1, heard)], heard);
  expect(engine.day.status.backfilledFrom).toBeUndefined();
  send([tick('B', 1, 1, at('06T14:00')), tick('B', 1, 1, at('06T15:40')), tick('A', 1, 1, heard)], heard);
  for (const { day } of [engine, early, watch()])
    expect(day.status).toMatchObject({ since: heard, backfilledFrom: at('06T15:40') });
  send([tick('A', 1, 1, at('09T14:00'))], at('09T14:00'));
  expect([engine, early].map(({ day }) => day.status.backfilledFrom)).toEqual([undefined, undefined]);
});

test('the VWAP at a first candle of one tiny trade is its price, however much trades later', () => {
  const { engine, send } = keep();
  const later = Array.from({ length: 50 }, (_, row) =>
    tick('A', 60_050.37 + row, 7.3, NOON + 60_000 * (row + 1)),
  );
  send([tick('A', 60_000.01, 1e-8, NOON), ...later]);
  const { vwap, deviation } = engine.history.symbol('A')!.candles(60);
  expect(vwap[0]).toBeCloseTo(60_000.01, 8);
  expect(deviation[0]).toBeCloseTo(0, 8);
});

test('sides are read in any case, and a reader of the plain stream never meets them', () => {
  const sides = ['buy', 'SELL', 'B', 's', 'bid', 'ask', '', 'buyer', null, 1];
  const batch = new TickScanner(module).scan(
    JSON.stringify(sides.map((side) => ({ ...tick('A', 1, 1), side }))),
  );
  const bytes = tickCodec.encode(batch);
  expect([...tickCodec.decode(bytes).sides!]).toEqual([1, -1, 1, -1, 0, 0, 0, 0, 0, 0]);
  expect(withoutExtras(bytes)).toEqual(tickCodec.encode({ ...batch, sides: undefined }));
});

test('the simulation opens with a candle for every minute so far, which add up to its session', async () => {
  const market = { rate: 100, symbols: 20, simulate: simulateMarket(20, 1, { sides: true }) };
  const keeper = simulatedDay(
    module,
    daySettings({ FEED_SESSION: NEW_YORK }).calendar,
    market,
    at('06T18:00:30'),
  );
  const viewer = new MarketEngine(module, 2 ** 16);
  viewer.history.keeper = keeper;
  viewer.join(decodeBinaryJson(keeper.snapshot()));
  const [symbol] = viewer.slots.names;
  await ready(viewer, symbol);
  const { time, volume, high, open, close } = viewer.history.symbol(symbol)!.candles(60);
  expect([...time]).toEqual(Array.from({ length: 211 }, (_, minute) => at('06T14:30') / 1000 + minute * 60));
  expect(volume.reduce((a, b) => a + b) / viewer.figures(Infinity).volume[0]).toBeCloseTo(1, 12);
  const { buyVolume, sellVolume } = viewer.day.figures();
  expect((buyVolume[0] + sellVolume[0]) / viewer.figures(Infinity).volume[0]).toBeCloseTo(1, 12);
  expect(buyVolume[0] / sellVolume[0]).toBeCloseTo(1, 0);
  expect(Math.max(...high)).toBe(viewer.day.figures().high[0]);
  expect(Math.max(...open.slice(1).map((price, row) => Math.abs(price / close[row] - 1)))).toBeLessThan(0.01);
  expect(viewer.day.status).toMatchObject({ simulated: true, since: at('06T14:30') });
});

test('a snapshot is whole only from after the latest second among the ticks that it leaves out', () => {
  const cases = fc.tuple(fc.array(fc.nat(40), { minLength: 2, maxLength: 30 }), fc.nat());
  fc.assert(
    fc.property(cases, ([seconds, cut]) => {
      const { engine, send } = keep('', 16);
      for (const second of seconds) send([tick('A', 1, 1, NOON + second * 1000)]);
      const leftOut = seconds.slice(0, 1 + (cut % (seconds.length - 1)));
      expect(engine.windows.wholeFromAmong(seconds.length - leftOut.length)).toBe(
        NOON / 1000 + Math.max(...leftOut) + 1,
      );
    }),
    { numRuns: 25 },
  );
});

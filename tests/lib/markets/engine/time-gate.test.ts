import { describe, expect, test } from 'vitest';
import { T0, tick } from '@/tests/support/feeds';
import { market } from '../support';

describe('a live clock', () => {
  const steady = (second: number) =>
    Array.from({ length: 10 }, (_, at) => tick('A', 5, 1, T0 + second * 1000 + at * 100));

  test.each([0, 5, 10])('a wild timestamp at place %i of the very first batch is rejected', (place) => {
    const { engine, send, read } = market();
    send(steady(0).toSpliced(place, 0, tick('A', 5, 1, T0 + 1e9)), 0);
    expect(read('A').count).toBe(10);
    send(steady(1), 1000);
    expect(read('A').count).toBe(10);
    expect({ ...engine.tally, waiting: engine.waiting }).toMatchObject({ counted: 20, wild: 1, waiting: 0 });
  });

  test('a wild tick that comes alone blanks nothing', () => {
    const { engine, send, read } = market();
    send(steady(0), 0);
    send([tick('B', 5, 1, T0 + 1e9)], 500);
    expect(read('A').count).toBe(10);
    send(steady(1), 1000);
    expect(engine.tally).toMatchObject({ counted: 20, wild: 1 });
  });

  test('a tick a little ahead waits for its time, and is not lost', () => {
    const { engine, send, read } = market();
    send(steady(0), 0);
    send([tick('B', 5, 1, T0 + 6000), ...steady(1)], 1000);
    expect([read('A').count, engine.waiting]).toEqual([10, 1]);
    engine.release(6000);
    expect([read('A').count, read('B').count]).toEqual([0, 1]);
  });

  test('when the whole feed jumps, forward or back, the windows follow', () => {
    const { engine, send, read } = market();
    send(steady(0), 0);
    send(steady(86_400), 1000);
    expect(read('A', 300).count).toBe(10);
    for (let second = 1; second <= 4; second++) send(steady(second), 1000 + second * 1000);
    expect([read('A', 10).count, read('A', Infinity).count]).toEqual([20, 60]);
    expect(engine.tally).toMatchObject({ wild: 0, restarts: 1, late: 20 });
  });

  test('a sparse feed that runs faster than the clock is counted as it comes', () => {
    const { engine, send } = market();
    for (let batch = 0; batch < 3; batch++)
      send(
        [0, 1, 4, 5, 8].map((second) => tick('A', 1, 1, T0 + (batch * 10 + second) * 1000)),
        batch * 100,
      );
    expect([engine.tally.counted, engine.waiting]).toEqual([15, 0]);
  });

  test('a late tick counts in its own time, and does not become the last price', () => {
    const { engine, send, read } = market();
    send(steady(5), 0);
    send([tick('A', 99, 1, T0)], 100);
    expect([read('A').count, read('A', 10).count, engine.tally.late]).toEqual([10, 11, 1]);
    expect(engine.windows.prices(1).last[0]).toBe(5);
  });
});

describe.each([0, 900_000])('beside the wall clock, a feed that is %i ms late', (delay) => {
  function feed() {
    const { engine, send, read } = market();
    /** At `now`, one tick of each symbol, dated `ahead` of the feed's own time. */
    const trade = (now: number, symbols: string, ahead = 0) =>
      send(
        [...symbols].map((symbol) => tick(symbol, 1, 1, T0 + now - delay + ahead)),
        now,
        T0 + now,
      );
    return { engine, trade, read };
  }

  test('is not moved by one symbol that keeps running ahead', () => {
    const { engine, trade, read } = feed();
    trade(0, 'ABC');
    trade(3000, 'ABC');
    for (let now = 3100; now < 8000; now += 100) trade(now, 'A', 30_000);
    expect([read('B', 10).count, engine.waiting]).toEqual([2, 49]);
  });

  test('is not kept behind by the cached ticks that it opened with', () => {
    const { engine, trade } = feed();
    trade(0, 'ABC', -7000);
    for (let now = 500; now <= 3000; now += 500) trade(now, 'A');
    expect([engine.tally.counted, engine.waiting]).toEqual([9, 0]);
  });

  test('follows when most symbols move, and loses none of their ticks', () => {
    const { engine, trade } = feed();
    trade(0, 'ABCDE');
    for (const [at, symbol] of [...'AABC'].entries()) trade(100 + at, symbol, 120_000);
    expect([engine.tally.counted, engine.waiting]).toEqual([9, 0]);
  });

  test('is not sent back by one symbol whose prints are old', () => {
    const { engine, trade, read } = feed();
    trade(0, 'ABC');
    for (let now = 1000; now < 6000; now += 1000) trade(now, 'A', -3_600_000);
    expect([read('B', 10).count, engine.tally.restarts]).toEqual([1, 0]);
  });

  test.each([
    ['of a few symbols', 'AAA', [-30, -20, -10]],
    ['in no order', 'ABC', [-10, -30, -20]],
  ])('is not sent back, after the close, by late prints %s', (_, symbols, minutes) => {
    const { engine, trade, read } = feed();
    trade(0, 'ABC');
    minutes.forEach((minute, at) => {
      const now = 600_000 + at * 5000;
      trade(now, symbols[at], minute * 60_000 - now);
    });
    expect([read('B').count, engine.tally.late, engine.tally.restarts]).toEqual([1, 3, 0]);
  });

  test('is not held back for long by old ticks of many symbols', () => {
    const { engine, trade, read } = feed();
    trade(0, 'ABCDE', -3_600_000);
    trade(100, 'A');
    engine.release(2100, T0 + 2100);
    expect([read('A').count, engine.waiting]).toEqual([1, 0]);
  });
});

test('the wall clock settles a first batch, and holds back a lone symbol until it persists', () => {
  const { engine, send } = market();
  const ahead = (now: number) => tick('A', 1, 1, T0 + now + 30_000);
  send([ahead(0), ahead(0), ahead(0), tick('A', 1, 1, T0)], 0, T0);
  for (const now of [100, 200, 300]) send([ahead(now)], now, T0 + now);
  expect(engine.tally.counted).toBe(1);
  send([ahead(2500)], 2500, T0 + 2500);
  send([ahead(2600)], 2600, T0 + 2600);
  expect([engine.tally.counted, engine.waiting]).toEqual([9, 0]);
});

test("after a break, a cached tick from before what is remembered is known by its symbol's last trade", () => {
  const { engine, send, read } = market(8);
  send([tick('RARE', 1, 1, T0)], 0);
  send(Array(20).fill(tick('BUSY', 1, 1, T0 + 5000)), 5000);
  engine.expectRepeats();
  send([tick('RARE', 1, 1, T0), tick('RARE', 1, 10, T0 + 4000), tick('NEW', 1, 1, T0)], 6000);
  expect([read('RARE', Infinity).volume, read('NEW', Infinity).volume, engine.tally.repeated]).toEqual([
    11, 1, 1,
  ]);
});

test('that holds when the earliest tick that is remembered was a late print', () => {
  const { engine, send, read } = market(8);
  send([tick('RARE', 1, 1, T0 + 2000)], 2000);
  send([tick('BUSY', 1, 1, T0), ...Array(7).fill(tick('BUSY', 1, 1, T0 + 5000))], 5000);
  engine.expectRepeats();
  send([tick('RARE', 1, 1, T0 + 2000)], 6000);
  expect([read('RARE', Infinity).volume, engine.tally.repeated]).toEqual([1, 1]);
});

import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterEach, expect, test, vi } from 'vitest';
import { BAR, barsIn } from '@/lib/markets/engine/day/bars';
import { decodeBinaryJson, encodeBinaryJson } from '@/lib/markets/engine/day/binary-json';
import { MarketEngine } from '@/lib/markets/engine/engine';
import { TickScanner } from '@/lib/markets/engine/scanner';
import { DayFile, dayFileIn } from '@/lib/markets/server/day-file';
import { DayStore, MOST_TICKS_A_SAVE } from '@/lib/markets/server/day-store';
import { DayKeeper } from '@/lib/markets/server/keeper';
import { unlistedOpening, withListings } from '@/lib/markets/server/opening-view';
import { daySettings } from '@/lib/feed/server/day-settings';
import { expectSession } from '@/tests/lib/markets/support';
import { tick } from '@/tests/support/feeds';
import { kernelModule } from '@/tests/support/kernels';
import { figuresOver, tradesOver, type Trade } from '@/tests/lib/markets/trades';

const module = kernelModule('markets');
const NOON = Date.parse('2026-03-06T12:00Z');
const MINUTE = 60_000;
const cleanUp: (() => unknown)[] = [];
afterEach(async () => {
  for (const step of cleanUp.splice(0).reverse()) await step();
  vi.restoreAllMocks();
});

function scratch() {
  const folder = mkdtempSync(path.join(tmpdir(), 'fanline-day-'));
  cleanUp.push(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function start(folder = scratch()) {
  const [scanner, engine] = [new TickScanner(module), new MarketEngine(module, 2 ** 18)];
  const keeper = new DayKeeper(engine, daySettings({}).calendar);
  const store = await DayStore.open(folder, keeper);
  cleanUp.push(() => store.close());
  const scan = (trades: Trade[]) => scanner.scan(JSON.stringify(trades));
  /** What a kill would leave: the files as they are, never closed. */
  const restart = () => {
    const copy = scratch();
    cpSync(folder, copy, { recursive: true });
    return start(copy);
  };
  const charted = async (symbol: string) =>
    barsIn((await keeper.symbol(symbol))!.minutes).reduce((volume, bar) => volume + bar[BAR.volume], 0);
  return {
    engine,
    keeper,
    store,
    folder,
    restart,
    charted,
    scan,
    send: (trades: Trade[]) => engine.add(scan(trades)),
  };
}

const volumeOf = (symbol: string, trades: Trade[]) =>
  figuresOver(trades.filter((each) => each.symbol === symbol)).volume;

test('a restart has all that was saved, windows too, and counts nothing twice', async () => {
  const first = await start();
  const trades = tradesOver(NOON, NOON + 20 * MINUTE, 1000);
  for (let from = 0; from < 900; from += 100) {
    first.send(trades.slice(from, from + 100));
    await first.store.save();
  }
  const [windows, day] = [first.engine.figures(300), first.engine.day.figures()];
  first.send(trades.slice(900, 950));
  expect(await first.charted('S0')).toBe(volumeOf('S0', trades.slice(0, 950)));

  const second = await first.restart();
  expect([second.engine.figures(300), second.engine.day.figures()]).toEqual([windows, day]);
  // The channel pushes its cache on the new join: 20 that were saved, and 50 that were not.
  second.keeper.gap({ from: 1, to: 2, missed: null });
  second.keeper.take(second.scan(trades.slice(880)));
  await second.store.save();
  const third = await second.restart();
  expectSession(third.engine, 'S0', trades);
  expect(await third.charted('S0')).toBe(volumeOf('S0', trades));
  expect([third.engine.tally.repeated, third.engine.day.status.gaps.length]).toEqual([20, 1]);
});

test('after a restart, a cached trade from before the saved ticks counts once, though they begin with a late print', async () => {
  const first = await start();
  const rare = tick('RARE', 10, 7, NOON + MINUTE);
  for (const trades of [[rare], [tick('BUSY', 1, 1, NOON), tick('BUSY', 1, 1, NOON + 10 * MINUTE)]]) {
    first.engine.add(first.scan(trades), undefined, Date.now());
    await first.store.save();
  }
  const { engine, keeper, scan } = await first.restart();
  const [unsaved, late] = [tick('RARE', 11, 1, NOON + 2 * MINUTE), tick('BUSY', 1, 1, NOON + 9 * MINUTE)];
  keeper.gap({ from: 1, to: 2, missed: null });
  keeper.take(scan([rare, unsaved, late]));
  expectSession(engine, 'RARE', [rare, unsaved]);
  expect(engine.tally).toMatchObject({ counted: 5, repeated: 1 });
});

test('cached trades count once, though late prints on a quiet feed passed for a clock that went back', async () => {
  const first = await start();
  const trades = [10, 1, 2, 3].map((minutes) => tick('A', minutes, 1, NOON + minutes * MINUTE));
  [10, 12, 13, 14].forEach((minutes, row) =>
    first.engine.add(first.scan([trades[row]]), minutes * MINUTE, NOON + minutes * MINUTE),
  );
  expect(first.engine.tally.restarts).toBe(1);
  await first.store.save();
  for (const { engine, keeper, scan } of [await first.restart(), first]) {
    keeper.gap({ from: 1, to: 2, missed: null });
    keeper.take(scan(trades));
    expectSession(engine, 'A', trades);
    expect(engine.tally.repeated).toBe(4);
  }
});

test('bars stay whole when they are sorted on disk, and go when the next session opens', async () => {
  const { send, store, charted, restart } = await start();
  const trades = tradesOver(NOON, NOON + 300 * MINUTE, 150_000, 2000);
  for (const part of [trades.slice(0, 145_000), trades.slice(145_000)]) {
    send(part);
    await store.save();
  }
  expect(await charted('S7')).toBe(volumeOf('S7', trades));
  send([{ symbol: 'S7', price: 1, volume: 5, timestamp: NOON + 1440 * MINUTE }]);
  expect(await charted('S7')).toBe(5);
  await store.save();
  const { engine, charted: again } = await restart();
  expect(await again('S7')).toBe(5);
  expect(engine.day.figures().previousClose[engine.slots.slotOf('S7')!]).toBe(
    trades.findLast(({ symbol }) => symbol === 'S7')!.price,
  );
});

test('ticks that cross a minute to and fro make one bar of each minute', async () => {
  const { send, keeper, store } = await start();
  const trades = tradesOver(NOON, NOON + 50_000, 1000, 1);
  for (let row = 0; row < trades.length; row += 2) trades[row].timestamp += MINUTE;
  send([...trades, { ...trades[0], timestamp: NOON + 2 * MINUTE }]);
  await store.save();
  const [odd, even] = [1, 0].map((rest) =>
    volumeOf(
      'S0',
      trades.filter((_, row) => row % 2 === rest),
    ),
  );
  const bars = barsIn((await keeper.symbol('S0'))!.minutes);
  expect(bars.map((bar) => bar[BAR.volume])).toEqual([even, odd, trades[0].volume]);
});

test('the largest save is read back within DuckDB’s memory', async () => {
  // No tick takes more bytes, and these do not compress.
  const [folder, ticks] = [scratch(), randomBytes(MOST_TICKS_A_SAVE * 28)];
  const written = await DayFile.open(folder);
  await written.write({ day: 'a', save: 1, heardAt: null, ticks, tickSaves: [1], bars: [] });
  written.close();
  const file = await DayFile.open(folder);
  cleanUp.push(() => file.close());
  expect(ticks.equals((await file.ticks().next()).value[1])).toBe(true);
});

test.each([false, true])(
  'a save that fails (committed: %s) is reported, and made good once',
  async (commits) => {
    vi.spyOn(console, 'error').mockImplementation(() => {});
    const { engine, send, store, charted, restart } = await start();
    const trades = tradesOver(NOON, NOON + 10 * MINUTE, 200);
    const { write } = DayFile.prototype;
    vi.spyOn(DayFile.prototype, 'write').mockImplementationOnce(async function (this: DayFile, save) {
      if (commits) await write.call(this, save);
      throw new Error('IO Error: Could not write file "/secret/day.duckdb.wal": No space left on device');
    });
    send(trades.slice(0, 100));
    await store.save();
    expect(engine.day.status.problem).toMatch(/^The server is not saving the day: the disk is full\. /);
    send(trades.slice(100));
    expect(await charted('S1')).toBe(volumeOf('S1', trades));
    await store.save();
    expect(engine.day.status.problem).toBeUndefined();
    expect(await (await restart()).charted('S1')).toBe(volumeOf('S1', trades));
  },
);

test('a folder that cannot be made is reported, and the day is kept in memory', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const file = path.join(scratch(), 'file');
  writeFileSync(file, '');
  const { engine, send, charted } = await start(path.join(file, 'day'));
  const trades = tradesOver(NOON, NOON + 10 * MINUTE, 200);
  send(trades);
  expect(engine.day.status.problem).toMatch(/FANLINE_DATA_DIR/);
  expect(await charted('S1')).toBe(volumeOf('S1', trades));
});

test('a file of a later format is reported, and left as it is', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const folder = scratch();
  const instance = await DuckDBInstance.create(dayFileIn(folder));
  const connection = await instance.connect();
  await connection.run('CREATE TABLE head AS SELECT 2 AS format');
  connection.closeSync();
  instance.closeSync();
  const before = readFileSync(dayFileIn(folder));
  const { engine, send, store } = await start(folder);
  send(tradesOver(NOON, NOON + MINUTE, 10));
  await store.close();
  expect(engine.day.status.problem).toMatch(/another format/);
  expect(readFileSync(dayFileIn(folder)).equals(before)).toBe(true);
});

/** The kernel then refuses writes past this size, as a full disk does. */
const limitFileSize = (bytes: number | 'unlimited') =>
  spawnSync('prlimit', [`--pid=${process.pid}`, `--fsize=${bytes}:`]).status === 0;

test.runIf(limitFileSize('unlimited'))('a disk that fills is reported, and no tick is lost', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const { engine, send, store, folder, charted, restart } = await start();
  const trades = tradesOver(NOON, NOON + 30 * MINUTE, 9000);
  send(trades.slice(0, 3000));
  await store.save();
  cleanUp.push(() => limitFileSize('unlimited'));
  limitFileSize(statSync(`${dayFileIn(folder)}.wal`).size + 1000);
  for (const to of [6000, 9000]) {
    send(trades.slice(to - 3000, to));
    await store.save();
    expect(engine.day.status.problem).toMatch(/the disk is full/);
    expect(await charted('S1')).toBe(volumeOf('S1', trades.slice(0, to)));
  }
  limitFileSize('unlimited');
  expectSession((await restart()).engine, 'S1', trades.slice(0, 3000));
  await store.save();
  expect(engine.day.status.problem).toBeUndefined();
  const next = await restart();
  expectSession(next.engine, 'S1', trades);
  expect(await next.charted('S1')).toBe(volumeOf('S1', trades));
});

test.runIf(process.geteuid)('a day that can only be read is restored, and carried on in memory', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const first = await start();
  const trades = tradesOver(NOON, NOON + 10 * MINUTE, 200);
  first.send(trades.slice(0, 100));
  await first.store.close();
  chmodSync(dayFileIn(first.folder), 0o444);
  chmodSync(first.folder, 0o555);
  cleanUp.push(() => chmodSync(first.folder, 0o700));
  // Root may write anywhere.
  if (process.geteuid!() === 0) {
    process.seteuid!(65_534);
    cleanUp.push(() => process.seteuid!(0));
  }
  const { engine, send, charted } = await start(first.folder);
  send(trades.slice(100));
  expect(engine.day.status.problem).toMatch(/FANLINE_DATA_DIR cannot be written to/);
  expectSession(engine, 'S1', trades);
  expect(await charted('S1')).toBe(volumeOf('S1', trades));
});

test('a second server on one folder leaves the first one’s session alone, and saves from the next', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const first = await start();
  const trades = tradesOver(NOON, NOON + 10 * MINUTE, 200);
  first.send(trades);
  first.keeper.hear(NOON + 10 * MINUTE);
  await first.store.close();
  const holding = `const { DuckDBInstance } = require('@duckdb/node-api');
    DuckDBInstance.create(process.argv[1]).then((held) => (console.log(), setTimeout(() => held, 60_000)));`;
  const holder = spawn(process.execPath, ['-e', holding, dayFileIn(first.folder)]);
  cleanUp.push(() => holder.kill());
  await once(holder.stdout, 'data');

  const second = await start(first.folder);
  second.send(tradesOver(NOON + 10 * MINUTE, NOON + 11 * MINUTE, 20));
  expect(second.engine.day.status.problem).toMatch(/Give each server its own FANLINE_DATA_DIR/);
  holder.kill();
  await once(holder, 'exit');
  await second.store.save();
  expect(second.engine.day.status.problem).toMatch(/that this server has not read/);
  expectSession((await second.restart()).engine, 'S1', trades);

  const tomorrow = tradesOver(NOON + 1440 * MINUTE, NOON + 1441 * MINUTE, 30);
  second.send(tomorrow);
  await second.store.save();
  const third = await second.restart();
  expectSession(third.engine, 'S1', tomorrow);
  expect(third.engine.figures(300)).toEqual(second.engine.figures(300));
});

test('the opening view has the minutes on disk and the listings’ closes, save after save', async () => {
  const { keeper, store, send } = await start();
  const listed = (symbol: string) => ({ symbol, name: null, sector: null, previousClose: 80 });
  const listings = { listings: [listed('IDLE'), listed('S0')], simulated: false };
  expect(await unlistedOpening(keeper, 'S0')).toBeNull();
  const trades = tradesOver(NOON, NOON + 20 * MINUTE, 1000);
  for (const upTo of [500, 1000]) {
    send(trades.slice(upTo - 500, upTo));
    await store.save();
    const relayed = decodeBinaryJson(
      encodeBinaryJson(await unlistedOpening(keeper, 'S0'), { keepsNaN: true }),
    );
    const view = withListings(relayed, listings, 'S0')!;
    const own = trades.slice(0, upTo).filter(({ symbol }) => symbol === 'S0');
    expect(view.series!.candles.volume.reduce((sum, each) => sum + (each || 0))).toBe(volumeOf('S0', own));
    expect(view.chosen!.change).toBeCloseTo(own.at(-1)!.price / 80 - 1, 12);
    expect(view.rows[0]).toMatchObject({ symbol: 'IDLE', last: NaN });
    expect(view.rows[1].spark).toHaveLength(60);
    expect([view.symbols, view.rows[2].previousClose]).toEqual([4, null]);
    expect(decodeBinaryJson(encodeBinaryJson(view, { keepsNaN: true }))).toEqual(view);
  }
  const opened = async (symbol: string) =>
    withListings(await unlistedOpening(keeper, symbol), listings, symbol);
  expect(await opened('IDLE')).toBeNull();
  expect((await opened('NONE')).unknown).toBe('NONE');
});

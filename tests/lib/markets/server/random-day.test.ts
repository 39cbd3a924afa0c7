import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { daySettings } from '@/lib/feed/server/day-settings';
import { BAR, barsIn } from '@/lib/markets/engine/day/bars';
import { MarketEngine } from '@/lib/markets/engine/engine';
import { TickScanner } from '@/lib/markets/engine/scanner';
import { DayStore } from '@/lib/markets/server/day-store';
import { DayKeeper } from '@/lib/markets/server/keeper';
import { seededUniform } from '@/lib/stats/seeded';
import { expectSession } from '@/tests/lib/markets/support';
import { figuresOver, type Trade } from '@/tests/lib/markets/trades';
import { kernelModule } from '@/tests/support/kernels';

const module = kernelModule('markets');
const { calendar } = daySettings({ FEED_SESSION: 'UTC 10:00-10:30' });
const [MINUTE, DAY] = [60_000, 86_400_000];
const OPEN = Date.parse('2026-03-04T10:00Z');
const SYMBOLS = ['BUSY', 'SLOW', 'RARE'];

async function startServer(folder: string) {
  const [scanner, engine] = [new TickScanner(module), new MarketEngine(module, 2 ** 10)];
  const keeper = new DayKeeper(engine, calendar);
  const store = await DayStore.open(folder, keeper);
  const take = (trades: Trade[]) => keeper.take(scanner.scan(JSON.stringify(trades)));
  return { engine, keeper, store, take };
}

test.each([1, 2, 3])(
  'two days of late prints, rejoins, replays and restarts leave the true figures (seed %i)',
  async (seed) => {
    vi.useFakeTimers({ toFake: ['Date', 'performance'], now: OPEN - 5 * MINUTE });
    const folder = mkdtempSync(path.join(tmpdir(), 'fanline-day-'));
    let server = await startServer(folder);
    onTestFinished(async () => {
      await server.store.close();
      rmSync(folder, { recursive: true });
      vi.useRealTimers();
    });
    const random = seededUniform(seed);
    const below = (limit: number) => Math.floor(random() * limit);
    const traded: Trade[] = [];
    function trade(mostLate: number): Trade[] {
      const trades = Array.from({ length: 1 + below(4) }, (_, row) => ({
        symbol: SYMBOLS[Math.floor(random() ** 4 * 2.5)],
        price: (9000 + below(2000)) / 100,
        volume: 1 + below(50),
        // Late prints alone would pass for a clock that has gone back.
        timestamp: Date.now() - below(row > 0 && random() < 0.5 ? mostLate : 1000),
        side: ['buy', 'sell', undefined][below(3)],
      }));
      traded.push(...trades);
      return trades.reverse();
    }
    async function restart() {
      await server.store.close();
      server = await startServer(folder);
    }
    /** The channel pushes each symbol's last few trades on a join, and some of those were made in the break. */
    function rejoin() {
      const from = Date.now();
      vi.advanceTimersByTime(1000 + below(2000));
      trade(1000);
      server.keeper.gap({ from, to: Date.now(), missed: null });
      for (const symbol of SYMBOLS) server.take(traded.filter((each) => each.symbol === symbol).slice(-8));
    }
    const during = (open: number, symbol: string) =>
      traded.filter(
        (each) => each.symbol === symbol && each.timestamp >= open && each.timestamp < open + 30 * MINUTE,
      );

    for (const open of [OPEN, OPEN + DAY]) {
      vi.advanceTimersByTime(open - 5 * MINUTE - Date.now());
      while (Date.now() < open + 35 * MINUTE) {
        // Past the 15 s after a join, in which a very late print cannot be told from a repeat.
        vi.advanceTimersByTime(16_000 + below(MINUTE));
        server.take(trade(20 * MINUTE));
        const chance = random();
        if (chance < 0.06) await restart();
        if (chance < 0.2) rejoin();
        else if (chance < 0.35) await server.store.save();
      }
      await restart();
      for (const symbol of SYMBOLS) {
        const { engine, keeper } = server;
        expectSession(engine, symbol, during(open, symbol));
        const minutes = barsIn((await keeper.symbol(symbol))!.minutes);
        expect(minutes.reduce((count, bar) => count + bar[BAR.count], 0)).toBe(during(open, symbol).length);
        expect(engine.day.figures().previousClose[engine.slots.slotOf(symbol)!]).toBe(
          figuresOver(during(open - DAY, symbol)).close ?? NaN,
        );
      }
      rejoin();
    }
    expect(server.engine.tally.counted).toBe(traded.length);
  },
);

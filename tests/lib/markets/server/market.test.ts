import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bodyOf } from '@/lib/feed/wire';
import { decodeBinaryJson } from '@/lib/markets/engine/day/binary-json';
import type { SymbolRecord } from '@/lib/markets/engine/day/schema';
import type { DaySnapshot } from '@/lib/markets/engine/day/snapshot';
import { simulatedListings } from '@/lib/markets/engine/simulation/listings';
import { openMarket } from '@/lib/markets/server/market';
import { kernelModule } from '@/tests/support/kernels';
import { startMarketApp } from '@/tests/support/market-app';

const module = kernelModule('markets');
const POLL = { timeout: 15_000, interval: 20 };
const setClock = (time: string) => vi.setSystemTime(`2026-03-${time}Z`);

test.each(['stays away', 'comes back with a restart'])(
  'a topic that is away at the close, and %s, has no previous close, while the others keep theirs',
  async (then) => {
    vi.useFakeTimers({ toFake: ['Date'] });
    setClock('05T10:00');
    let isRefused = false;
    const app = await startMarketApp({
      refuse: (topic) => (isRefused && topic === 'trades:B' ? 'not entitled' : undefined),
    });
    const env = {
      FEED_URL: app.url,
      FEED_TOPIC: 'trades:A,trades:B',
      FEED_SESSION: 'UTC 09:00-16:00',
      FANLINE_DATA_DIR: mkdtempSync(path.join(tmpdir(), 'fanline-day-')),
    };
    let market = await openMarket(env, module);
    onTestFinished(async () => {
      await market.close();
      await app.close();
      rmSync(env.FANLINE_DATA_DIR, { recursive: true });
      vi.useRealTimers();
    });
    const joined = (count: number) => expect.poll(() => app.joined().length, POLL).toBe(count);
    async function trade(time: string, symbol: string, price: number) {
      setClock(time);
      const { tally } = market.keeper!.engine;
      const before = tally.counted;
      app.broadcast({ price, size: 1, time: Date.now() }, `trades:${symbol}`);
      await expect.poll(() => tally.counted, POLL).toBe(before + 1);
    }

    await joined(2);
    await trade('05T10:00', 'A', 10);
    await trade('05T10:01', 'B', 20);
    const beat = vi.spyOn(market.keeper!, 'beat');
    isRefused = true;
    app.crash('trades:B');
    await expect.poll(() => beat.mock.lastCall?.[0].missing, POLL).toMatch(/^1 of 2 topics/);
    await trade('05T15:59:30', 'A', 11);
    await trade('05T17:00', 'A', 12);
    if (then !== 'stays away') {
      await market.close();
      await joined(0);
      isRefused = false;
      market = await openMarket(env, module);
      await joined(2);
    }
    await trade('06T09:00', 'A', 13);
    expect([...market.keeper!.engine.day.figures().previousClose]).toEqual([11, NaN]);
  },
);

test('a simulation that is made anew for a later viewer gives each symbol its own prices', async () => {
  vi.useFakeTimers({ now: Date.parse('2026-03-05T12:00Z') });
  onTestFinished(() => void vi.useRealTimers());
  const { relay, answer } = await openMarket({ FEED_RATE: '100', FEED_SYMBOLS: '20' }, module);
  for (const visit of ['first', 'second']) {
    const leave = relay.hold();
    vi.advanceTimersByTime(3000);
    for (const { symbol, previousClose } of simulatedListings(20)) {
      const response = await answer(new Request(`http://localhost/?symbol=${symbol}`));
      const { trades } = decodeBinaryJson<SymbolRecord>(new Uint8Array(await response.arrayBuffer()));
      // Its trend stays within 2%.
      expect(trades.prices.at(-1)! / previousClose, `${symbol}, ${visit} visit`).toBeCloseTo(1, 1);
    }
    const stream = relay.serve(new Request('http://localhost/?snapshot=1'), new AbortController().signal);
    const reader = stream.body!.getReader();
    expect(decodeBinaryJson<DaySnapshot>(bodyOf((await reader.read()).value!)).status.gaps).toEqual([]);
    await reader.cancel();
    leave();
    vi.advanceTimersByTime(10_000);
  }
});

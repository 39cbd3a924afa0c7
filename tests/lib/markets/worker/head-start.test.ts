import { expect, onTestFinished, test, vi } from 'vitest';
import { Relay } from '@/lib/feed/server/relay';
import { MarketEngine } from '@/lib/markets/engine/engine';
import { tickSource } from '@/lib/markets/server/source';
import { askedAhead } from '@/lib/markets/worker/ask-keeper';
import { followFeed, requestSnapshot } from '@/lib/markets/worker/follow';
import { serveRelay, tick } from '@/tests/support/feeds';
import { kernelModule } from '@/tests/support/kernels';
import { startMarketApp } from '@/tests/support/market-app';

const module = kernelModule('markets');

test('an answer asked for ahead serves once, for its own subject, and not when it is old', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  let asked = 0;
  const ask = async (symbol: string) => `${symbol} ${++asked}`;
  const soon = askedAhead(ask, 'A');
  expect([await soon('B'), await soon('A'), await soon('A')]).toEqual(['B 2', 'A 1', 'A 3']);
  const late = askedAhead(ask, 'A');
  vi.advanceTimersByTime(1001);
  expect(await late('A')).toBe('A 5');
});

async function followAhead(isOpen: boolean) {
  const app = await startMarketApp({});
  const relay = await serveRelay(new Relay({ ...tickSource({ FEED_URL: app.url }, module), lingerMs: 0 }));
  onTestFinished(async () => void (relay.close(), await app.close()));
  relay.door.open = isOpen;
  const stream = requestSnapshot(relay.url);
  await stream;
  relay.door.open = true;
  const engine = new MarketEngine(module, 1024);
  const follow = () =>
    followFeed(engine, module, relay.url, { headStart: { stream, symbol: null, windowSeconds: 1 } });
  const joined = () => expect.poll(() => app.joined().length, { timeout: 5000 });
  return { app, relay, engine, follow, joined };
}

test('a stream that was asked for ahead is the only one, loses no tick, and ends with its viewer', async () => {
  const { app, relay, engine, follow, joined } = await followAhead(true);
  await joined().toBe(1);
  app.broadcast({ ticks: [tick('A', 10, 1, Date.now())] });
  const viewer = await follow();
  await expect.poll(() => engine.tally.counted).toBe(1);
  expect(relay.door.streams.size).toBe(1);
  viewer.close();
  await expect.poll(() => [...relay.door.streams][0].signal.aborted).toBe(true);
});

test('if that request was turned away, the viewer asks again', async () => {
  const { follow, joined } = await followAhead(false);
  const viewer = await follow();
  onTestFinished(() => viewer.close());
  await joined().toBe(1);
});

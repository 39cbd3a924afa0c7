// Every case runs on a loopback socket, through a relay and directly. They only wait, so they run together.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, test, vi, type TestContext } from 'vitest';
import { WebSocket } from 'ws';
import { RelayLink } from '@/lib/feed/relay-link';
import type { PhoenixAddress } from '@/lib/feed/schema';
import { Relay } from '@/lib/feed/server/relay';
import { feedRoute } from '@/lib/feed/server/settings';
import { Viewer } from '@/lib/feed/viewer';
import { logCodec } from '@/lib/logs/engine/codec';
import { openLogs } from '@/lib/logs/server/service';
import { delayOf, noteOf, warningsOf } from '@/lib/markets/describe';
import { MarketEngine } from '@/lib/markets/engine/engine';
import { tickSource } from '@/lib/markets/server/source';
import { followFeed } from '@/lib/markets/worker/follow';
import type { MarketView } from '@/lib/markets/worker/market-view';
import { serveRelay, startPlainSocket, tick } from '@/tests/support/feeds';
import { kernelModule } from '@/tests/support/kernels';
import { startMarketApp, type Habits } from '@/tests/support/market-app';

vi.setConfig({ maxConcurrency: 24 });

const module = kernelModule('markets');
const POLL = { timeout: 15_000, interval: 20 };
type Settings = Record<string, string>;

async function watch(
  { expect, onTestFinished }: TestContext,
  mode: string,
  habits: Habits = {},
  settings: Settings | ((host: string) => Settings) = {},
) {
  const app = await startMarketApp(habits);
  const env = {
    FEED_URL: app.url,
    FEED_MODE: mode,
    ...(typeof settings === 'function' ? settings(app.host) : settings),
  };
  const source = tickSource(env, module);
  const relay = await serveRelay(new Relay(source));
  const engine = new MarketEngine(module, 1024);
  const route = JSON.parse(JSON.stringify(feedRoute(env))) as PhoenixAddress;
  const viewer = await followFeed(engine, module, mode === 'relay' ? relay.url : route, {
    transport: WebSocket,
  });
  onTestFinished(async () => void ((source.lingerMs = 0), viewer.close(), relay.close(), await app.close()));
  const poll = <T>(read: () => T) => expect.poll(read, POLL);
  const view = () =>
    ({
      window: 'session',
      newest: engine.windows.newest,
      day: engine.day.status,
      partialFrom: null,
      stream: viewer.status,
      lag: engine.lag,
      restartedAt: engine.restartedAt,
      tally: { ...engine.tally, waiting: engine.waiting, evicted: 0 },
    }) as MarketView;
  const volumes = (seconds = Infinity) => {
    const { volume } = engine.figures(seconds);
    return Object.fromEntries(engine.slots.names.map((name, at) => [name, volume[at]]));
  };
  return {
    app,
    relay,
    engine,
    viewer,
    poll,
    view,
    volumes,
    note: () => noteOf(view(), false, Date.now()),
    joined: (count = 1) => poll(() => app.joined().length).toBe(count),
    send: (...ticks: object[]) => app.broadcast({ ticks }),
  };
}

describe.concurrent.each(['relay', 'direct'])('in %s mode', (mode) => {
  test('a feed that answers heartbeats is quiet for as long as it likes', async (context) => {
    const { app, viewer, poll, joined, send } = await watch(context, mode);
    await joined();
    send(tick('A', 1, 1, Date.now()));
    // Four heartbeats take longer than the 15 s after which a dead link is replaced.
    await context.expect
      .poll(() => app.seen.heartbeats, { ...POLL, timeout: 25_000 })
      .toBeGreaterThanOrEqual(4);
    await poll(() => viewer.status).toMatchObject({ state: 'stale', gaps: [] });
    context.expect(app.seen.joins).toHaveLength(1);
  }, 40_000);

  test('FEED_SILENCE_SECONDS still has a silent channel joined again', async (context) => {
    const { viewer, poll } = await watch(context, mode, {}, { FEED_SILENCE_SECONDS: '5' });
    await poll(() => viewer.status.gaps.length).toBe(1);
  });

  test('ticks that are pushed on every join count once, and those traded in the break count too', async (context) => {
    const at = Date.now();
    const ticks = [tick('A', 5, 1, at - 20), tick('A', 5, 1, at - 20), tick('B', 7, 10, at)];
    const { app, engine, poll, volumes, view, note } = await watch(context, mode, {
      cached: () => ({ ticks }),
    });
    await poll(volumes).toEqual({ A: 2, B: 10 });
    app.crash();
    await poll(() => engine.tally.repeated).toBe(3);
    ticks.push(tick('A', 5, 1, at - 20), tick('B', 7, 100, at - 5), tick('B', 7, 1000, at + 1));
    ticks.reverse();
    app.cut();
    await poll(() => engine.tally.repeated).toBe(6);
    context.expect(volumes()).toEqual({ A: 3, B: 1110 });
    context.expect(warningsOf(view()).join()).toContain('sent 6 ticks again');
    context.expect(note()).toContain('6 repeated ticks left out');
  });

  test('an hour-old tick is not live, and does not hold back the next', async (context) => {
    const cached = () => ({ ticks: [tick('OLD', 1, 1, Date.now() - 3_600_000)] });
    const { poll, volumes, view, send } = await watch(context, mode, { cached });
    await poll(() => delayOf(view())).toBe('Delayed 60 min');
    send(tick('A', 1, 2, Date.now()));
    await poll(() => volumes(10)).toEqual({ OLD: 0, A: 2 });
    context.expect(delayOf(view())).toBeUndefined();
  });

  test("one symbol's ticks from the future wait, and the export says so", async (context) => {
    const { engine, poll, joined, volumes, send, note } = await watch(context, mode);
    await joined();
    send(tick('A', 1, 1, Date.now()), tick('B', 1, 2, Date.now()));
    for (let sent = 0; sent < 3; sent++) send(tick('B', 1, 50, Date.now() + 30_000));
    await poll(() => engine.waiting).toBe(3);
    context.expect(volumes(10)).toEqual({ A: 1, B: 2 });
    context.expect(note()).toBe('3 ticks dated ahead, not yet counted');
  });

  test('a late feed says so, and only a print dated after an alert fires it', async (context) => {
    const { engine, poll, joined, send, note } = await watch(context, mode);
    const setAt = Date.now();
    engine.watch([{ id: 'x', symbol: 'A', direction: 'above', level: 10, setAt }]);
    await joined();
    send(tick('A', 11, 1, setAt - 900_000));
    await poll(note).toBe('Delayed 15 min');
    send(tick('A', 12, 1, Date.now()));
    await poll(() => engine.firings.get('x')?.price).toBe(12);
  });

  test('a topic for each symbol, with a join payload; one that fails comes back alone', async (context) => {
    let isHalted = true;
    const refuse = (topic: string, { desk }: Record<string, unknown>) =>
      desk !== 7 ? 'no desk' : topic === 'trades:c' && isHalted ? { error: 'halted' } : undefined;
    const settings = { FEED_TOPIC: 'trades:a, trades:b,trades:c', FEED_JOIN: '{"desk":7}' };
    const { app, viewer, poll, joined, volumes, note } = await watch(context, mode, { refuse }, settings);
    const trade = (name: string, size: number) =>
      app.broadcast({ price: '1.5', size, time: new Date().toISOString() }, `trades:${name}`);
    await joined(2);
    trade('a', 1);
    trade('b', 2);
    await poll(volumes).toEqual({ a: 1, b: 2 });
    await poll(() => viewer.status.missing).toMatch(/^1 of 3 topics not joined.*"trades:c" \(halted\)/);
    context.expect(note()).toContain('part of the feed is missing');
    isHalted = false;
    app.crash('trades:a');
    await poll(() => viewer.status.gaps.length).toBe(2);
    trade('a', 10);
    trade('c', 3);
    await poll(volumes).toEqual({ a: 11, b: 2, c: 3 });
    await poll(() => viewer.status.missing).toBeUndefined();
    context.expect([app.seen.sockets, app.seen.joins.length]).toEqual([1, 4]);
  });

  test('the usual names and wrappers need no setting', async (context) => {
    const { app, note, poll, joined, volumes } = await watch(context, mode);
    const now = Date.now();
    await joined();
    app.broadcast({ ticks: [{ price: 1, volume: 1, timestamp: now }] });
    app.broadcast({ data: [{ symbol: 'A', price: 1, size: 1, time: now }] });
    app.broadcast({ e: 'trade', s: 'B', t: 12345, p: '0.5', q: '2', T: now });
    app.broadcast({ data: { trades: [{ ticker: 'C', px: 1, qty: 3, ts: now / 1000 }] } });
    app.broadcast({ trades: [{ price: 1, quantity: 4, time: now }], symbol: 'D' });
    await poll(volumes).toEqual({ A: 1, B: 2, C: 3, D: 4 });
    context.expect(note()).toContain('1 rejected tick left out');
  });

  test('FEED_FIELDS reads other names, and overrules the usual ones', async (context) => {
    const settings = { FEED_TOPIC: 'px:eth', FEED_FIELDS: 'symbol=@topic, volume=s,timestamp=été,list=rows' };
    const { app, poll, joined, volumes } = await watch(context, mode, {}, settings);
    await joined();
    app.broadcast({ rows: [{ symbol: 'X', p: 1, s: 5, volume: 999, été: Date.now() }] }, 'px:eth');
    await poll(volumes).toEqual({ eth: 5 });
  });

  test.for<[string, Habits, (host: string) => Settings]>([
    ['at /', { path: '' }, (host) => ({ FEED_URL: `${host}/` })],
    ['at /websocket', { path: '' }, (host) => ({ FEED_URL: `${host}/websocket` })],
    ['at /socket, given as a bare host', {}, (host) => ({ FEED_URL: host })],
    ['of version 1', { version: 1 }, (host) => ({ FEED_URL: `${host}/socket/websocket?vsn=1.0.0` })],
    ['with an authToken', { authToken: 'demo-token' }, () => ({ FEED_AUTH_TOKEN: 'demo-token' })],
  ])('a socket %s is followed through a crash', async ([, habits, settings], context) => {
    const { app, viewer, poll, joined, volumes, send } = await watch(context, mode, habits, settings);
    await joined();
    send(tick('A', 1, 1, Date.now()));
    await poll(volumes).toEqual({ A: 1 });
    app.crash();
    await poll(() => viewer.status.gaps.length).toBe(1);
    send(tick('A', 1, 2, Date.now()));
    await poll(volumes).toEqual({ A: 3 });
  });

  test('a binary frame is read if it holds JSON, and else reported', async (context) => {
    const { app, poll, joined, volumes, view } = await watch(context, mode);
    await joined();
    app.broadcastBinary(Uint8Array.of(0, 10, 0, 10, 64));
    app.broadcastBinary(Buffer.from(JSON.stringify({ ticks: [tick('A', 1, 1, Date.now())] })));
    await poll(volumes).toEqual({ A: 1 });
    context.expect(warningsOf(view()).join()).toContain('1 message that came as binary');
  });

  test("Supabase's broadcasts are read in binary as in text, and its late error is quoted", async (context) => {
    const settings = { FEED_EVENT: 'broadcast', FEED_FIELDS: 'only=event:trade' };
    const { app, engine, viewer, poll, joined, volumes } = await watch(context, mode, {}, settings);
    const system = (status: string, message: string) =>
      app.broadcast({ extension: 'postgres_changes', status, message }, 'market:data', 'system');
    await joined();
    system('error', 'Unable to subscribe');
    await poll(() => viewer.status.missing).toContain('(Unable to subscribe)');
    system('ok', 'Subscribed');
    await poll(() => viewer.status.missing).toBeUndefined();
    const trade = (size: number) => tick('A', 1, size, Date.now());
    app.broadcastOfUser('quote', JSON.stringify(trade(100)));
    app.broadcastOfUser('trade', 'bytes', 0);
    app.broadcastOfUser('trade', JSON.stringify(trade(1)));
    app.broadcast({ type: 'broadcast', event: 'trade', payload: trade(2) }, 'market:data', 'broadcast');
    await poll(volumes).toEqual({ A: 3 });
    context.expect(engine.tally).toMatchObject({ unreadable: 1, rejected: 0 });
  });

  test('a wrong event is named, and is not taken for a quiet feed', async (context) => {
    const { app, viewer, poll, joined } = await watch(context, mode);
    await joined();
    app.broadcast({}, 'market:data', 'presence_state');
    app.broadcast({}, 'market:data', 'trade');
    await poll(() => viewer.status.missing).toMatch(/sends "trade".*FEED_EVENT/);
  });

  test.for([
    ['warming up', '(warming up)'],
    [{ error: { message: 'unauthorized at desk 7' } }, '(unauthorized at desk 7)'],
    [{ reason: 'auth and pin-9 are wrong' }, '([secret] and [secret] are wrong)'],
    [{ code: 42 }, '({"code":42})'],
  ] as const)('a refusal of %j is quoted, and soon tried again', async ([response, quoted], context) => {
    let refusal: unknown = response;
    const settings = (host: string) => ({
      FEED_URL: `${host}/socket?desk=7&v=a`,
      FEED_TOKEN: 'auth',
      FEED_JOIN: '{"user":{"api_key":"pin-9"}}',
    });
    const { viewer, poll, joined, volumes, send } = await watch(
      context,
      mode,
      { refuse: () => refusal },
      settings,
    );
    await poll(() => viewer.status.state).toBe('refused');
    context.expect(viewer.status.reason).toContain(quoted);
    refusal = undefined;
    await joined();
    send(tick('A', 1, 1, Date.now()));
    await poll(volumes).toEqual({ A: 1 });
  });
});

describe.concurrent('a lone viewer who is cut off for longer than a moment', () => {
  async function cutOff(relay: Awaited<ReturnType<typeof serveRelay>>, meanwhile: () => void) {
    relay.door.open = false;
    relay.endStreams();
    await sleep(2200);
    meanwhile();
    relay.door.open = true;
  }

  test('misses no tick', async (context) => {
    const { relay, viewer, poll, joined, volumes, send } = await watch(context, 'relay');
    await joined();
    send(tick('A', 1, 1, Date.now()));
    await poll(volumes).toEqual({ A: 1 });
    await cutOff(relay, () => send(tick('A', 1, 2, Date.now())));
    await poll(volumes).toEqual({ A: 3 });
    context.expect(viewer.status.gaps).toEqual([]);
  });

  test('misses no log entry', async ({ expect, onTestFinished }) => {
    const logs = await startPlainSocket();
    const service = openLogs({ LOGS_URL: logs.url }, kernelModule('logs'));
    const relay = await serveRelay(service.relay);
    let entries = 0;
    const viewer = new Viewer(
      new RelayLink(relay.url, logCodec),
      (batch) => (entries += logCodec.count(batch)),
    );
    onTestFinished(async () => void (service.close(), viewer.close(), relay.close(), await logs.close()));
    const send = () => logs.send([{ timestamp: Date.now(), level: 'info', message: 'hello' }]);
    await expect.poll(() => logs.server.clients.size, POLL).toBe(1);
    send();
    await expect.poll(() => entries, POLL).toBe(1);
    await cutOff(relay, send);
    await expect.poll(() => entries, POLL).toBe(2);
    expect(viewer.status.gaps).toEqual([]);
  });
});

import { once } from 'node:events';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { Connection } from '@/lib/feed/connection';
import { backOff, TIMING } from '@/lib/feed/connection-machine';
import type { Gap } from '@/lib/feed/schema';
import { directFeedOrigin, feedRoute, feedSettings, logSettings } from '@/lib/feed/server/settings';
import { serverPhoenixLink } from '@/lib/feed/server/sockets';
import { probeLogs } from '@/lib/logs/server/source';
import { startFeed, startPlainSocket, tick } from '@/tests/support/feeds';
import { kernelModule } from '@/tests/support/kernels';

const cleanUp: (() => unknown)[] = [];
afterEach(async () => {
  vi.useRealTimers();
  for (const step of cleanUp.splice(0).reverse()) await step();
});
const poll = <T>(read: () => T) => expect.poll(read, { timeout: 15_000, interval: 10 });

async function feedFor(options?: Parameters<typeof startFeed>[0]) {
  const feed = await startFeed(options);
  cleanUp.push(() => feed.server.close());
  return feed;
}

function follow(url: string, { topic = 'market:data', params = {}, timing = {} } = {}) {
  const seen = {
    messages: [] as string[],
    gaps: [] as Gap[],
    states: [] as string[],
    reasons: new Set<string | undefined>(),
  };
  const connection = new Connection(serverPhoenixLink({ url, topic, event: 'new_data', params }), {
    timing: { firstRetryMs: 10, longestRetryMs: 50, ...timing },
    dropBacklog: true,
    onMessage: (message) => seen.messages.push(String(message)),
    onGap: (gap) => seen.gaps.push(gap),
    onChange: ({ state, reason }) => (seen.states.push(state), seen.reasons.add(reason)),
  }).start();
  cleanUp.push(() => connection.close());
  return { connection, ...seen };
}

describe('the server', () => {
  async function talk(query: string, frames: unknown[], replies: number) {
    const feed = await feedFor();
    const socket = new WebSocket(`${feed.url}/websocket${query}`);
    const heard: unknown[] = [];
    socket.on('message', (data) => heard.push(JSON.parse(String(data))));
    await once(socket, 'open');
    for (const frame of frames) socket.send(JSON.stringify(frame));
    await poll(() => heard.length).toBe(replies);
    return { feed, socket, heard };
  }
  const ok = { response: {}, status: 'ok' };

  test('joins, beats, replaces a duplicate join, refuses a topic and leaves', async () => {
    const { heard, feed } = await talk(
      '?vsn=2.0.0',
      [
        ['1', '1', 'market:data', 'phx_join', {}],
        [null, '2', 'phoenix', 'heartbeat', {}],
        ['3', '3', 'market:data', 'phx_join', {}],
        ['4', '4', 'other', 'phx_join', {}],
        ['3', '5', 'market:data', 'phx_leave', {}],
      ],
      7,
    );
    expect(heard).toEqual([
      ['1', '1', 'market:data', 'phx_reply', ok],
      [null, '2', 'phoenix', 'phx_reply', ok],
      ['3', '3', 'market:data', 'phx_reply', ok],
      ['1', '1', 'market:data', 'phx_close', {}],
      [null, '4', 'other', 'phx_reply', { response: { reason: 'unmatched topic' }, status: 'error' }],
      ['3', '5', 'market:data', 'phx_reply', ok],
      ['3', '3', 'market:data', 'phx_close', {}],
    ]);
    expect(feed.server.members).toBe(0);
  });

  test('speaks in objects without a version, and closes on a frame of the other kind', async () => {
    const { heard, feed, socket } = await talk(
      '',
      [{ topic: 'market:data', event: 'phx_join', payload: {}, ref: '1' }],
      1,
    );
    feed.send([]);
    await poll(() => heard).toEqual([
      { event: 'phx_reply', payload: ok, ref: '1', topic: 'market:data' },
      { event: 'new_data', payload: { ticks: [] }, ref: null, topic: 'market:data' },
    ]);
    socket.send('["1","1","market:data","phx_join",{}]');
    expect((await once(socket, 'close'))[0]).toBe(1011);
  });
});

describe('the connection, with the official client', () => {
  test.each(['phx_error', 'phx_close', 'a restart'] as const)(
    'recovers from %s with one gap and no repeats',
    async (fault) => {
      let feed = await feedFor();
      const { connection, messages, gaps, states } = follow(feed.url);
      await poll(() => feed.server.members).toBe(1);
      feed.send([tick('BEFORE', 1, 1)]);
      await poll(() => connection.status.state).toBe('live');
      if (fault === 'a restart') {
        await feed.server.close();
        await poll(() => connection.status.reason).toMatch(/ECONNREFUSED/);
        feed = await feedFor({ port: feed.port });
      } else {
        feed.server.endChannel(fault);
      }
      await poll(() => gaps.length).toBe(1);
      feed.send([tick('AFTER', 1, 1)]);
      await poll(() => connection.status.state).toBe('live');
      expect(messages.map((message) => JSON.parse(message)[4].ticks[0].symbol)).toEqual(['BEFORE', 'AFTER']);
      expect([...new Set(states)]).toEqual(['connecting', 'live', 'reconnecting']);
      expect(feed.server.members).toBe(1);
    },
  );

  test('a socket that does not even answer heartbeats in time goes quiet, and is then replaced', async () => {
    const feed = await feedFor();
    const { states, gaps, reasons } = follow(feed.url, { timing: { staleMs: 100, silentMs: 1500 } });
    await poll(() => feed.server.members).toBe(1);
    feed.send([]);
    await poll(() => gaps.length).toBe(1);
    expect(states.slice(states.indexOf('live')).slice(0, 3)).toEqual(['live', 'stale', 'reconnecting']);
    expect(reasons).toContain('Nothing arrived for 1.5 s.');
  });

  test('what queued up while the thread was frozen is dropped, and shown as a gap', async () => {
    const feed = await feedFor();
    const { messages, gaps } = follow(feed.url);
    await poll(() => feed.server.members).toBe(1);
    feed.send([]);
    await poll(() => messages.length).toBe(1);
    feed.send([tick('OLD', 1, 1)]);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 60_000 });
    await poll(() => gaps.length).toBe(1);
    expect(messages).toHaveLength(1);
    expect(gaps[0].to - gaps[0].from).toBeGreaterThanOrEqual(60_000);
  });

  test('a wrong token or topic is refused without quoting the token', async () => {
    const feed = await feedFor({ token: 'right' });
    const badToken = follow(feed.url, { params: { token: 'secret-1' } });
    const badTopic = follow(feed.url, { params: { token: 'right' }, topic: 'nope' });
    await poll(() => [badToken, badTopic].map(({ connection }) => connection.status.state)).toEqual([
      'refused',
      'refused',
    ]);
    expect(badToken.connection.status.reason).toBe(
      'The feed refused the connection (HTTP 403). Check FEED_URL and FEED_TOKEN.',
    );
    expect(badTopic.connection.status.reason).toMatch(/"nope" \(unmatched topic\)/);
  });

  test('a message over the limit is a named break', async () => {
    const feed = await feedFor();
    const { reasons, messages } = follow(feed.url);
    await poll(() => feed.server.members).toBe(1);
    feed.server.broadcast(`{"ticks":[${' '.repeat(32 * 2 ** 20)}]}`);
    await poll(() => reasons).toContain('A message was over the limit of 32 MB.');
    expect(messages).toEqual([]);
  });

  test('back-off doubles to its ceiling, and its upper half is random', () => {
    for (const [failures, ceiling] of [
      [1, 200],
      [3, 800],
      [50, 8000],
    ]) {
      const waits = Array.from({ length: 300 }, () => backOff(TIMING, failures) / ceiling);
      expect(Math.min(...waits)).toSatisfy((least: number) => least >= 0.5 && least < 0.6);
      expect(Math.max(...waits)).toSatisfy((most: number) => most > 0.9 && most <= 1);
    }
  });
});

describe('settings', () => {
  test('an address is taken as people copy it, and its token leaves the server only in direct mode', () => {
    const env = { FEED_URL: 'https://feed.example/socket/websocket?vsn=2.0.0&desk=7', FEED_TOKEN: 'secret' };
    expect(feedRoute(env)).toEqual({ mode: 'relay' });
    expect(directFeedOrigin(env)).toBeUndefined();
    const direct = { ...env, FEED_MODE: 'direct' };
    expect(feedRoute(direct)).toMatchObject({
      url: 'wss://feed.example/socket',
      params: { desk: '7', token: 'secret' },
    });
    expect(directFeedOrigin(direct)).toBe('wss://feed.example');
  });

  test.each([
    [{ FEED_URL: 'secret:4000' }, /^FEED_URL must/],
    [{ FEED_TOKEN: 'secret' }, /^FEED_TOKEN is set, so FEED_URL/],
    [{ FEED_MODE: 'direct' }, /FEED_URL must be too/],
    [{ FEED_MODE: 'secret' }, /^FEED_MODE must/],
    [{ FEED_URL: 'ws://localhost', FEED_SILENCE_SECONDS: '0' }, /^FEED_SILENCE_SECONDS must/],
    [{ FEED_URL: 'ws://localhost', FEED_TOPIC: ' , ' }, /^FEED_TOPIC must list/],
    [{ FEED_URL: 'ws://localhost', FEED_JOIN: '{token: secret}' }, /^FEED_JOIN must be a JSON object/],
    [{ FEED_URL: 'ws://localhost', FEED_JOIN: '["secret"]' }, /^FEED_JOIN must be a JSON object/],
    [{ FEED_URL: 'ws://localhost', FEED_FIELDS: 'secret=p' }, /^FEED_FIELDS must be pairs/],
    [{ FEED_URL: 'ws://localhost', FEED_FIELDS: 'price=p,volume=p' }, /^FEED_FIELDS names volume/],
    [{ FEED_URL: 'ws://localhost', FEED_FIELDS: `price=${'é'.repeat(13)}` }, /over 24 bytes/],
    [{ FEED_URL: 'ws://localhost', FEED_FIELDS: 'side=type,buy=0' }, /buy and sell need/],
    [{ FEED_URL: 'ws://localhost', FEED_FIELDS: 'buy=0,sell=1' }, /buy and sell need/],
    [{ FEED_URL: 'ws://localhost', FEED_FIELDS: 'side=k,buy=B,sell=b' }, /buy and sell need/],
    [{ FEED_URL: 'ws://localhost', FEED_FIELDS: 'only=secret' }, /only needs a key/],
    [{ FEED_URL: 'ws://localhost?vsn=3.0.0' }, /^The vsn in FEED_URL/],
    [{ FEED_AUTH_TOKEN: 'secret' }, /^FEED_AUTH_TOKEN is set, so FEED_URL/],
    [{ FEED_RATE: '1e9' }, /^FEED_RATE must/],
    [{ LOGS_URL: 'secret' }, /^LOGS_URL must/],
  ])('%j names its variable', (env, message) => {
    const read = () => [feedSettings(env), logSettings(env)];
    expect(read).toThrow(message);
    expect(read).toThrow(/^(?!.*secret)/);
  });

  test('the probe of logs reads one message, or says what is wrong', async () => {
    const [logs, { signal }] = [await startPlainSocket(), new AbortController()];
    logs.server.on('connection', (socket) => socket.send('[{"hello":1}]'));
    await expect(probeLogs({ LOGS_URL: logs.url }, signal, kernelModule('logs'))).rejects.toThrow(
      /holds no entries/,
    );
    await logs.close();
    await expect(probeLogs({ LOGS_URL: logs.url }, signal)).rejects.toThrow(/ECONNREFUSED/);
  });
});

import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { logSettings } from '@/lib/feed/server/settings';
import { FrameReader, jsonOf } from '@/lib/feed/wire';
import { LogHistory } from '@/lib/logs/engine/history';
import { DRAIN_LIMITS } from '@/lib/logs/schema';
import { answerDrain } from '@/lib/logs/server/drain/answer';
import { RecentKeys } from '@/lib/logs/server/drain/recent-keys';
import { openLogs } from '@/lib/logs/server/service';
import { probeDrain } from '@/lib/logs/server/source';
import type { Environment } from '@/lib/server/environment';
import { accessSettings } from '@/lib/server/settings';
import { BEARER, DRAIN_SECRET, signed, vercelEntry } from './deliveries';
import { startPlainSocket } from '@/tests/support/feeds';
import { ALL, module } from '@/tests/support/log-entries';
import { jsonLines, otlp } from '../reading/samples';

const ADDRESS = 'http://127.0.0.1/api/logs/drain';
const NOW = Date.now();
const said = (id: number, message: string, level = 'info'): object =>
  vercelEntry(id, NOW, level, { message });
const record = (severityNumber: number, body: object, rest: object = {}): object => ({
  timeUnixNano: `${NOW}000000`,
  severityNumber,
  body,
  ...rest,
});

function openDrain(settings: Environment = {}) {
  const env = { LOGS_DRAIN_SECRET: DRAIN_SECRET, ...settings };
  const service = openLogs(env, module);
  onTestFinished(service.close);
  const ask = (init: RequestInit): Promise<Response> =>
    answerDrain(new Request(ADDRESS, init), env, () => service);

  /** The first frame of that kind that a new viewer gets. */
  async function frame(wanted: string): Promise<Uint8Array> {
    const [stop, frames] = [new AbortController(), new FrameReader()];
    const reader = service.relay.serve(new Request(`${ADDRESS}?snapshot`), stop.signal).body!.getReader();
    for (;;)
      for (const [kind, body] of frames.read((await reader.read()).value!))
        if (kind === wanted) return (stop.abort(), body);
  }
  return {
    ask,
    refusals: service.drainLink!.refusals,
    frame,
    async post(body: string | Buffer, headers = signed(body)): Promise<[number, Record<string, unknown>]> {
      const response = await ask({ method: 'POST', body: body as BodyInit, headers });
      return [response.status, await response.json()];
    },
    async counted(): Promise<string[]> {
      const history = new LogHistory(module);
      history.restore(await frame('snapshot'), Date.now());
      const { entries, counted } = history.engine.list(
        { from: (NOW / 1000 - 1) | 0, to: (NOW / 1000 + 2) | 0 },
        ALL,
      );
      expect(entries).toHaveLength(counted);
      return entries.map(({ level, message }) => `${level} ${message}`).sort();
    },
  };
}

beforeEach(() => void vi.spyOn(console, 'error').mockImplementation(() => {}));
afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

describe('Vercel', () => {
  const entries = [
    said(1, 'Build completed'),
    said(2, 'Out of memory', 'fatal'),
    vercelEntry(3, NOW, 'warning', { proxy: { timestamp: 1, method: 'GET', path: '/x', statusCode: 404 } }),
  ];
  const lines = jsonLines(...entries);
  test.each([
    ['a list', JSON.stringify(entries), undefined],
    ['lines', `${lines}\n`, undefined],
    ['gzip, signed as sent', gzipSync(lines), undefined],
    ['gzip, signed before packing', gzipSync(lines), { ...signed(lines), 'content-encoding': 'gzip' }],
  ])('%s', async (_, body, headers) => {
    const drain = openDrain();
    expect(await drain.post(body, headers)).toEqual([200, { accepted: 3, repeated: 0, own: 0, rejected: 0 }]);
    expect(await drain.counted()).toEqual(['error Out of memory', 'info Build completed', 'warn GET /x 404']);
  });

  test('however entries are batched again, each counts once, and equal messages are not taken for repeats', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(fc.nat(30), { maxLength: 12 }), { maxLength: 6 }),
        async (batches) => {
          const drain = openDrain();
          await Promise.all(
            batches.map((ids) => drain.post(JSON.stringify(ids.map((id) => said(id, 'same'))))),
          );
          expect(await drain.counted()).toHaveLength(new Set(batches.flat()).size);
        },
      ),
      { numRuns: 10 },
    ));

  test('a bad line is counted, and the rest stand', async () => {
    const drain = openDrain();
    expect(await drain.post(`{"id":\n${lines}`)).toMatchObject([200, { accepted: 3, rejected: 1 }]);
  });

  test('its trial gets our code, and never its own', async () => {
    const drain = openDrain({ LOGS_DRAIN_VERIFY: 'ours' });
    for (const init of [
      { method: 'GET' },
      { method: 'POST', body: '{}' },
      { method: 'POST', body: '[]', headers: signed('[]') },
    ]) {
      const response = await drain.ask({ headers: { 'x-vercel-verify': 'theirs' }, ...init });
      expect([response.status, response.headers.get('x-vercel-verify')]).toEqual([200, 'ours']);
    }
    expect((await drain.post(lines, {}))[0]).toBe(401);
  });
});

describe('OTLP', () => {
  const pairs = { kvlistValue: { values: [{ key: 'tries', value: { intValue: 3 } }] } };
  const body = JSON.stringify(otlp([record(17, { stringValue: 'down' }), record(9, pairs)]), null, 1);

  test('full success is an empty object, and so is a retry, packed or not', async () => {
    const drain = openDrain();
    for (const each of [
      body,
      gzipSync(body),
      '{}',
      '{"resourceLogs":[]}',
      '{"resourceLogs":[{"scopeLogs":[{}]}]}',
    ])
      expect(await drain.post(each, BEARER)).toEqual([200, {}]);
    expect(await drain.counted()).toEqual(['error down', 'info {"tries":3}']);
  });

  test('an event without a body says its name', async () => {
    const drain = openDrain();
    await drain.post(
      JSON.stringify(otlp([{ observedTimeUnixNano: `${NOW}000000`, body: {}, eventName: 'user.login' }])),
      BEARER,
    );
    expect(await drain.counted()).toEqual(['other user.login']);
  });

  test('partial success counts what was rejected', async () => {
    const mixed = otlp([record(9, { stringValue: 'ok' }), { body: { stringValue: 'undated' } }]);
    expect(await openDrain().post(JSON.stringify(mixed), BEARER)).toEqual([
      200,
      {
        partialSuccess: {
          rejectedLogRecords: '1',
          errorMessage: expect.stringMatching(/^Record 2 has no time/),
        },
      },
    ]);
  });

  test.each([
    [401, 16, /not LOGS_DRAIN_SECRET/, body, { authorization: 'Bearer other' }],
    [415, 3, /encoding: json/, body, { ...BEARER, 'content-type': 'application/x-protobuf' }],
    [415, 3, /gzip/, body, { ...BEARER, 'content-encoding': 'zstd' }],
    [400, 3, /cut off/, body.slice(0, -20), BEARER],
    [400, 3, /gzip is damaged/, gzipSync(body).subarray(0, 40), BEARER],
    [400, 3, /traces or metrics/, '{"resourceSpans":[]}', BEARER],
    [400, 3, /no usable log entry/, '{"hello":1}', BEARER],
  ])('%i, with a Status of %i: %s', async (status, code, words, sent, headers) => {
    const [drain, message] = [openDrain(), expect.stringMatching(words)];
    expect(await drain.post(sent, headers)).toMatchObject([status, { code, message, error: { message } }]);
    expect(await drain.counted()).toEqual([]);
  });
});

test('without the secret nothing counts, and viewers are told of the refusal', async () => {
  const [drain, body] = [openDrain(), jsonLines(said(1, 'a'))];
  expect((await drain.post(body, {}))[0]).toBe(401);
  expect((await drain.post(body, signed(body, 'other')))[0]).toBe(403);
  expect((await drain.post(gzipSync(`${body} `), signed(body)))[0]).toBe(403);
  expect(await drain.counted()).toEqual([]);
  await expect
    .poll(async () => jsonOf<{ missing?: string }>(await drain.frame('status')).missing, { timeout: 10_000 })
    .toMatch(/^2 requests came to the drain without proof.*signature does not match/);
  expect((await drain.post(body))[1].accepted).toBe(1);
});

test("only a request with the secret is said to be a loss, and a stranger's does not hide its reason", async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const drain = openDrain();
  await drain.post('{"a":1}', BEARER);
  await drain.post('{"b":1}');
  await drain.post(gzipSync('{"c":1}'), signed('{"c":1}'));
  await drain.post('{}', { ...signed('other'), 'content-encoding': 'zstd' });
  await drain.post('{}', { authorization: 'Bearer other' });
  expect(drain.refusals.describe()).toMatch(
    /^The drain has refused 3 requests with its secret, so entries may be missing.*"c".* 2 requests came .*bearer token/,
  );
  vi.advanceTimersByTime(901_000);
  expect(drain.refusals.describe()).toBeUndefined();
});

test.each([
  [{}, /LOGS_DRAIN_SECRET is not set/],
  [{ LOGS_DRAIN_SECRET: DRAIN_SECRET, VERCEL: '1' }, /long-running/],
  [{ LOGS_DRAIN_SECRET: DRAIN_SECRET, RELAY_URL: 'http://127.0.0.1:1' }, /long-running/],
])('it is closed with %j', async (env, words) => {
  const request = new Request(ADDRESS, { method: 'POST', body: '[]', headers: signed('[]') });
  const response = await answerDrain(request, env, () => expect.unreachable());
  expect([response.status, (await response.json()).error.message]).toEqual([
    403,
    expect.stringMatching(words),
  ]);
});

test('drained logs are real data, and a half-made set-up is no simulation', () => {
  expect(accessSettings({ LOGS_DRAIN_SECRET: 'a' }).mode).toBe('closed');
  for (const env of [
    { LOGS_DRAIN_VERIFY: 'a' },
    { LOGS_DRAIN_SECRET: 'a', VERCEL: '1' },
    { LOGS_DRAIN_SECRET: 'a\n' },
  ])
    expect(() => logSettings(env)).toThrow(/LOGS_DRAIN_SECRET/);
});

test('the doctor gives the address, and fails a secret that could be guessed', () => {
  const env = { LOGS_DRAIN_SECRET: DRAIN_SECRET, FANLINE_URL: 'https://ops.example.com/' };
  expect(probeDrain(env)).toContain('Open at https://ops.example.com/api/logs/drain.');
  expect(probeDrain({ ...env, RELAY_URL: 'https://relay.example.com' })).toMatch(/^Closed here/);
  expect(() => probeDrain({ LOGS_DRAIN_SECRET: 'secret' })).toThrow(/guess/);
});

test('it does not feed on itself', async () => {
  const [drain, printed] = [openDrain(), vi.spyOn(console, 'log')];
  const route = '/api/logs/drain';
  const body = jsonLines(
    vercelEntry(1, NOW, 'info', { proxy: { method: 'POST', path: `${route}?a=1`, statusCode: 200 } }),
    said(2, JSON.stringify({ level: 'warn', message: 'Refused', route })),
    said(3, `10.0.0.1 - - "POST ${route}/v1/logs HTTP/1.1" 200 2`),
    otlp([
      record(
        9,
        { stringValue: 'served' },
        { attributes: [{ key: 'url.path', value: { stringValue: route } }] },
      ),
    ]),
    said(4, `POST ${route}age 200`),
  );
  expect((await drain.post(body))[1]).toMatchObject({ accepted: 1, own: 4 });
  expect(printed).not.toHaveBeenCalled();
  for (let tries = 0; tries < 5; tries++) await drain.post('nonsense');
  expect(vi.mocked(console.error).mock.calls.length).toBeLessThanOrEqual(1);
});

test('size, unpacked size and records are limited', async () => {
  const drain = openDrain();
  for (const [body, words] of [
    [Buffer.alloc(DRAIN_LIMITS.sentBytes + 1, ' '), /10 MB as sent/],
    [gzipSync(Buffer.alloc(DRAIN_LIMITS.unpackedBytes + 1, ' ')), /20 MB unpacked/],
    [`[${'0,'.repeat(DRAIN_LIMITS.records)}0]`, /100,000 records/],
  ] as const)
    expect(await drain.post(body, BEARER)).toMatchObject([413, { message: expect.stringMatching(words) }]);
});

test('a refused body is read to its end, or else its connection is closed', async () => {
  const drain = openDrain();
  for (const [megabytes, connection] of [
    [11, null],
    [40, 'close'],
  ] as const) {
    let left: number = megabytes;
    const body = new ReadableStream({
      pull: (stream) => (left-- > 0 ? stream.enqueue(new Uint8Array(2 ** 20)) : stream.close()),
    });
    const { status, headers } = await drain.ask({
      method: 'POST',
      body,
      headers: BEARER,
      duplex: 'half',
    } as RequestInit);
    expect([status, headers.get('connection'), left < 0]).toEqual([413, connection, connection === null]);
  }
});

test('past the rate a sender is told when to return, and loses nothing; strangers use none of it', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const drain = openDrain();
  const large = gzipSync(Buffer.alloc(DRAIN_LIMITS.unpackedBytes + 1, ' '));
  const sendFive = async (headers: Record<string, string>): Promise<number[]> =>
    (await Promise.all([1, 2, 3, 4, 5].map(() => drain.post(large, headers)))).map(([status]) => status);
  expect(await sendFive(signed('other'))).toEqual([403, 403, 403, 403, 429]);
  expect(await sendFive(BEARER)).toEqual([413, 413, 413, 413, 429]);
  // 80 MB against a burst of 64 leaves 16 owed, which 8 a second has just paid off after two.
  const init = { method: 'POST', body: jsonLines(said(1, 'late')), headers: BEARER };
  const refused = await drain.ask(init);
  expect([refused.status, refused.headers.get('retry-after')]).toEqual([429, '3']);
  vi.advanceTimersByTime(3000);
  expect((await drain.ask(init)).status).toBe(200);
  expect(await drain.counted()).toEqual(['info late']);
});

test('a socket is followed without viewers, and the drain counts beside it, even while it is down', async () => {
  const socket = await startPlainSocket();
  const drain = openDrain({ LOGS_URL: socket.url });
  await expect.poll(() => socket.server.clients.size, { timeout: 10_000 }).toBe(1);
  socket.send([{ timestamp: NOW, level: 'info', message: 'socket' }]);
  await expect.poll(drain.counted, { timeout: 10_000 }).toEqual(['info socket']);
  await socket.close();
  await drain.post(jsonLines(said(1, 'drain')));
  expect(await drain.counted()).toEqual(['info drain', 'info socket']);
});

test('a later viewer of a quiet drain is not given the time of an earlier one', async () => {
  vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
  const [drain, page] = [openDrain(), new LogHistory(module)];
  await drain.frame('snapshot');
  vi.advanceTimersByTime(120_000);
  page.restore(await drain.frame('snapshot'), Date.now());
  expect(page.clock.offset).toBe(0);
});

test('the latest keys are always known, and old ones make room', () => {
  const keys = new RecentKeys(100);
  for (let key = 0; key < 1000; key++)
    expect([keys.add(`k${key}`), keys.add(`k${Math.max(0, key - 99)}`)]).toEqual([true, false]);
  expect(keys.add('k0')).toBe(true);
});

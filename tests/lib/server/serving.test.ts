import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { afterEach, expect, test } from 'vitest';
import { settingProblems } from '@/lib/server/check-settings';
import { withoutSecrets } from '@/lib/server/log';
import { safeReturn } from '@/lib/server/auth/oidc';
import { accessSettings } from '@/lib/server/settings';
import { freePort, startDashboard } from '../../../scripts/server';
import { PAGES } from '../../../scripts/check/smoke';
import { filesIn } from '../../../scripts/files';
import { fanline } from '@/tests/support/command';
import { DATA_ROUTES } from '@/tests/support/routes';
import { startSnowflakeStandIn } from '@/tests/support/snowflake-stand-in';

const REAL = { DUCKDB_PATH: 'dist/sample.duckdb' };
let running = [];
const kept = (started) => (running.push(started), started);
afterEach(async () => {
  for (const each of running.reverse()) await each.stop();
  running = [];
});

async function statusWith(url: string, headers: Record<string, string>) {
  const [response] = await once(request(url, { headers }).end(), 'response');
  return response.destroy().statusCode;
}

test.each([
  [{}, 'open'],
  [{ VERCEL: '1' }, 'open'],
  [{ ...REAL, FANLINE_LISTENING_ON: '127.0.0.1' }, 'loopback'],
  [{ LOGS_URL: 'ws://127.0.0.1:1', FANLINE_LISTENING_ON: '::1' }, 'loopback'],
  [{ ...REAL, FANLINE_LISTENING_ON: '0.0.0.0' }, 'closed'],
  [{ FEED_URL: 'ws://127.0.0.1:1' }, 'closed'],
  [{ SNOWFLAKE_ACCOUNT: 'a', VERCEL: '1', FANLINE_LISTENING_ON: '127.0.0.1' }, 'closed'],
  [{ ...REAL, VERCEL: '1', FANLINE_AUTH: 'none' }, 'open'],
])('%j is %s', (env, mode) => {
  expect(accessSettings(env).mode).toBe(mode);
});

const OIDC = {
  OIDC_ISSUER: 'https://login.test',
  OIDC_CLIENT_ID: 'a',
  OIDC_ALLOWED_DOMAINS: '@Firm.test',
  FANLINE_URL: 'https://fanline.test',
  FANLINE_SESSION_SECRET: 's'.repeat(32),
};

test.each([
  [{ ...OIDC, OIDC_ISSUER: 'http://login.test' }, 'OIDC_ISSUER'],
  [{ ...OIDC, OIDC_ALLOWED_DOMAINS: '' }, 'OIDC_ALLOWED_GROUPS'],
  [{ ...OIDC, FANLINE_SESSION_SECRET: 'short' }, 'FANLINE_SESSION_SECRET'],
  [{ ...OIDC, OIDC_PROVIDER: 'azure' }, 'OIDC_PROVIDER'],
  [{ ...OIDC, OIDC_ISSUER: 'https://accounts.google.com', OIDC_PROVIDER: 'other' }, 'OIDC_PROVIDER'],
  [{ ...OIDC, OIDC_CLIENT_AUTH_METHOD: 'basic' }, 'OIDC_CLIENT_AUTH_METHOD'],
  [{ ...OIDC, OIDC_CLIENT_AUTH_METHOD: 'client_secret_post' }, 'needs OIDC_CLIENT_SECRET'],
  [{ ...OIDC, FANLINE_SESSION_MAX_HOURS: '200' }, 'FANLINE_SESSION_MAX_HOURS'],
  [{ FANLINE_GRANTS: 'yes' }, 'FANLINE_GRANTS'],
  [{ OIDC_CLIENT_ID: 'a' }, 'OIDC_ISSUER'],
  [{ FANLINE_AUTH: 'off' }, 'FANLINE_AUTH'],
  [{ FANLINE_MAX_STREAMS: 'many' }, 'FANLINE_MAX_STREAMS'],
  [{ FEED_URL: 'nowhere' }, 'FEED_URL'],
])('a bad setting is named (%#)', (env, name) => {
  expect(settingProblems(env)).toEqual([expect.stringContaining(name)]);
});

test('only our own origin is returned to', () => {
  const { oidc } = accessSettings(OIDC);
  for (const wanted of ['/.//other.test', 'javascript:1', 'https://fanline.test.other.test', '/risk'])
    expect(new URL(safeReturn(wanted, oidc.origin)).origin).toBe(oidc.origin);
});

test('with a real source and no sign-in, only this machine is served', async () => {
  const { url } = kept(await startDashboard(REAL));
  expect(await statusWith(`${url}/api/portfolios`, {})).toBe(200);
  for (const headers of [
    { host: 'rebound.test' },
    { host: '127.0.0.1.rebound.test' },
    { 'x-forwarded-for': '203.0.113.9, 127.0.0.1' },
  ]) {
    for (const route of DATA_ROUTES) expect(await statusWith(url + route, headers), route).toBe(403);
  }
  const closed = kept(await startDashboard({ ...REAL, VERCEL: '1' }));
  expect(await statusWith(`${closed.url}/api/portfolios`, {})).toBe(403);
  expect(await (await fetch(`${closed.url}/markets`)).text()).toMatch(
    /^(?!.*\.SIM).*closed until it is set up/s,
  );
  expect(closed.output()).toContain('FANLINE_AUTH=none');
});

test('limits are answered with 413 and 429, and free up again', async () => {
  const standIn = kept(await startSnowflakeStandIn('dist/sample.duckdb'));
  const { url } = kept(
    await startDashboard({ ...standIn.settings, FANLINE_MAX_STREAMS: '1', FANLINE_MAX_QUERIES: '1' }),
  );
  const large = await fetch(`${url}/api/portfolios`, { method: 'POST', body: 'x'.repeat(20_000) });
  expect([large.status, (await large.json()).error.code]).toEqual([413, 'too_large']);

  standIn.control.delayMs = 60_000;
  const leave = new AbortController();
  const stream = await fetch(`${url}/api/logs/stream`, { signal: leave.signal });
  fetch(`${url}/api/portfolios`, { signal: leave.signal }).catch(() => {});
  await expect.poll(() => standIn.seen.queries.length, { timeout: 30_000 }).toBe(1);
  expect([stream.status, stream.headers.get('cache-control')]).toEqual([
    200,
    expect.stringContaining('private, no-store'),
  ]);
  for (const route of ['/api/markets/stream', '/api/portfolios'])
    expect(await statusWith(url + route, {})).toBe(429);

  standIn.control.delayMs = 0;
  leave.abort();
  await expect.poll(() => standIn.seen.aborts, { timeout: 10_000 }).toBe(1);
  for (const route of ['/api/markets/stream', '/api/portfolios'])
    await expect.poll(() => statusWith(url + route, {}), { timeout: 10_000 }).toBe(200);
});

test('a chunked body is judged by what arrives', async () => {
  const { url } = kept(await startDashboard());
  const statuses = [];
  for (const bytes of [0, 16_384, 16_385, 1_000_000]) {
    const headers = { 'transfer-encoding': 'chunked' };
    const sent = request(`${url}/auth/sign-out`, { method: 'POST', headers }).end('x'.repeat(bytes));
    const [response] = await once(sent, 'response');
    statuses.push(response.destroy().statusCode);
  }
  // The route itself answers 404, as sign-in is not set up.
  expect(statuses).toEqual([404, 404, 413, 413]);
});

test('on SIGTERM it ends its streams, finishes the query in hand, and exits cleanly, logging in JSON', async () => {
  const standIn = kept(await startSnowflakeStandIn('dist/sample.duckdb'));
  const server = kept(await startDashboard(standIn.settings));
  standIn.control.delayMs = 1500;
  const stream = (await fetch(`${server.url}/api/logs/stream`)).arrayBuffer();
  const query = fetch(`${server.url}/api/portfolios`).then((response) => response.json());
  await expect.poll(() => standIn.seen.queries.length, { timeout: 30_000 }).toBe(1);
  expect(await server.stop('SIGTERM')).toBe(0);
  expect((await stream).byteLength).toBeGreaterThan(0);
  expect((await query).source).toBe('snowflake');
  const entries = server
    .output()
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
  expect(entries).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ level: 'info', route: '/api/portfolios', status: 200 }),
    ]),
  );
});

test('planted secrets reach no answer, log, doctor report or bundle, even from a source that repeats them', async () => {
  const parrot = createServer(async (incoming, response) => {
    const sent =
      /planted-\w+/.exec(Buffer.concat(await incoming.toArray()).toString())?.[0] ?? 'planted-password';
    response
      .setHeader('content-type', 'application/json')
      .end(JSON.stringify({ success: false, code: '390100', message: `Bad password ${sent}`, data: {} }));
  });
  await once(parrot.listen(0, '127.0.0.1'), 'listening');
  kept({ stop: () => parrot.close() });
  const down = `127.0.0.1:${await freePort()}`;
  const planted = {
    SNOWFLAKE_ACCOUNT: 'standin',
    SNOWFLAKE_USERNAME: 'reader',
    SNOWFLAKE_PASSWORD: 'planted-password',
    SNOWFLAKE_ACCESS_URL: `http://127.0.0.1:${parrot.address().port}`,
    FEED_URL: `ws://${down}/socket`,
    FEED_TOKEN: 'planted-token',
    LOGS_URL: `ws://user:planted-basic@${down}/logs?key=planted-key`,
    FANLINE_STREAM_SECONDS: '1',
  };
  const server = kept(await startDashboard(planted));
  const answers = await Promise.all(
    [...PAGES, ...DATA_ROUTES].map(async (route) => (await fetch(server.url + route)).text()),
  );
  const doctor = await fanline(['doctor'], planted);
  expect([doctor.status, doctor.stdout.match(/^FAILED \w+/gm)]).toEqual([
    2,
    ['FAILED Warehouse', 'FAILED Feed', 'FAILED Logs'],
  ]);
  expect(server.output()).toContain('Bad password [secret]');
  expect(
    [...answers, server.output(), doctor.stdout, doctor.stderr].filter((text) => text.includes('planted-')),
  ).toEqual([]);
  expect(withoutSecrets('line-two', { SNOWFLAKE_PRIVATE_KEY: 'line-one\\nline-two' })).toBe('[secret]');
  // The build plants these.
  const built = [...filesIn('.next/static'), ...filesIn('.next/server')];
  expect(built.filter((file) => readFileSync(file).includes('planted-at-build'))).toEqual([]);
});

test('doctor runs every query through the real SDK', async () => {
  const standIn = kept(await startSnowflakeStandIn('dist/sample.duckdb'));
  const { status, stdout } = await fanline(['doctor', '--json'], standIn.settings);
  expect([status, JSON.parse(stdout).ok]).toEqual([0, true]);
  const sql = standIn.seen.queries.map(({ sqlText }) => sqlText).join();
  for (const table of [
    'portfolios',
    'portfolio_weights',
    'assets',
    'asset_returns',
    'listings',
    'transactions',
  ])
    expect(sql).toContain(`FROM ${table}`);
});

test('a built file sent from memory has the bytes and the headers that Next gives it', async () => {
  const { url } = kept(await startDashboard());
  const built = filesIn('.next/static');
  const VARYING = [
    'content-encoding',
    'content-length',
    'date',
    'etag',
    'last-modified',
    'accept-ranges',
    'vary',
  ];
  async function get(file: string, encoding: string) {
    const response = await fetch(url + file.replace('.next', '/_next'), {
      headers: { 'accept-encoding': encoding },
    });
    const headers = [...response.headers].filter(([name]) => !VARYING.includes(name));
    expect(Buffer.from(await response.arrayBuffer()).equals(readFileSync(file))).toBe(true);
    // Only Next gives a tag.
    expect(response.headers.has('etag')).toBe(encoding === 'identity');
    return headers.map(([name, value]) => [name, value.replace(/nonce-[^']+/, 'nonce')]);
  }
  for (const kind of [/chunks\/\w+\.js$/, /worker.*\.js$/, /\.css$/, /\.wasm$/]) {
    const file = built.find((name) => kind.test(name))!;
    expect(await get(file, 'gzip, br')).toEqual(await get(file, 'identity'));
  }
  expect((await fetch(`${url}/_next/static/chunks/none.js`)).status).toBe(404);
});

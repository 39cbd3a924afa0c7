import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import Papa from 'papaparse';
import { SAVE_EVERY_MS } from '../../lib/markets/server/day-store';
import { freePort, startDashboard } from '../../scripts/server';
import { downloaded, expect, test } from '../support/browser';
import { startFeed } from '../support/feeds';
import { figuresOver, sessionAroundNow, tradesOver } from '../lib/markets/trades';

const RELAY_SECRET = 'a-secret-that-both-servers-have';

async function openSession(page: Page, url: string) {
  await page.goto(`${url}/markets`);
  await page.getByRole('radio', { name: 'Session' }).check();
  await expect(page.getByRole('row', { name: /S0/ })).toBeVisible();
  return page;
}

/** The export's row for S0, which has the figures in full. */
async function exported(page: Page) {
  const file = await downloaded(page, () => page.getByRole('button', { name: 'Export CSV' }).first().click());
  const { data } = Papa.parse<Record<string, string>>(file.toString(), { header: true });
  const { vwap, count, window, note } = data.find(({ symbol }) => symbol === 'S0')!;
  return { vwap: Number(vwap), count: Number(count), window, note };
}

test('through a kill and a restart, viewers who come at any time, by any way, have one session', async ({
  page,
  browser,
  serve,
}) => {
  const feed = await startFeed();
  const folder = mkdtempSync(path.join(tmpdir(), 'fanline-day-'));
  const settings = {
    FEED_URL: feed.url,
    FEED_SESSION: sessionAroundNow(),
    FANLINE_DATA_DIR: folder,
    RELAY_SECRET,
  };
  const flags = ['--port', String(await freePort())];
  let keeper = await startDashboard(settings, flags);
  const others = await browser.newContext();
  try {
    const front = await serve({ RELAY_URL: keeper.url, RELAY_SECRET });
    await expect.poll(() => feed.server.members).toBe(1);
    const trades = tradesOver(Date.now() - 3_600_000, Date.now(), 3000);
    feed.send(trades);
    const saved = sleep(SAVE_EVERY_MS + 2000);
    const early = await openSession(page, front.url);
    await saved;

    await keeper.stop('SIGKILL');
    await expect.poll(() => feed.server.members).toBe(0);
    keeper = await startDashboard(settings, flags);
    await expect.poll(() => feed.server.members).toBe(1);
    const send = (seed: number) => {
      const more = tradesOver(Date.now() - 50, Date.now(), 500, 3, seed);
      trades.push(...more);
      feed.send(more);
    };
    // As a channel does that pushes its cache on each join.
    feed.send(trades.slice(-100));
    send(2);
    const direct = await openSession(await others.newPage(), keeper.url);
    send(3);
    const late = await openSession(await others.newPage(), front.url);

    const expected = figuresOver(trades.filter(({ symbol }) => symbol === 'S0'));
    const shown = [];
    for (const viewer of [early, direct, late]) {
      await expect.poll(async () => (await exported(viewer)).count).toBe(expected.count);
      const { vwap, window, note } = await exported(viewer);
      expect([window, note]).toEqual(['session', expect.stringMatching(/gap.*Only since.*100 repeated/)]);
      await expect(viewer.getByRole('row', { name: /S0/ })).toContainText(
        expected.vwap.toFixed(2).slice(0, -1),
      );
      await expect(viewer.locator('[data-day=ready]')).toBeVisible();
      await expect(viewer.getByText('Early candles are missing')).toHaveCount(0);
      shown.push(vwap);
    }
    expect(shown[0]).toBeCloseTo(expected.vwap, 10);
    expect(shown).toEqual([shown[0], shown[0], shown[0]]);
    expect(feed.server.members).toBe(1);

    await late.goto(`${front.url}/logs`);
    await expect(late.getByText('Live', { exact: true })).toBeVisible();
  } finally {
    await others.close();
    await keeper.stop();
    await feed.server.close();
    rmSync(folder, { recursive: true });
  }
});

test('the relay’s secret opens its streams and nothing else, and a wrong one or a dead relay is an error on the page', async ({
  page,
  serve,
}) => {
  const feed = await startFeed();
  try {
    const keeper = await serve({ FEED_URL: feed.url, RELAY_SECRET });
    // As from another machine, which this server would not serve.
    const status = async (route: string, secret?: string) => {
      const headers = { 'x-forwarded-for': '203.0.113.9', ...(secret && { 'x-fanline-relay': secret }) };
      const answer = await fetch(keeper.url + route, { headers });
      await answer.body?.cancel();
      return answer.status;
    };
    for (const route of ['/api/markets/stream', '/api/markets/day?window=60', '/api/logs/stream'])
      expect([await status(route), await status(route, 'wrong'), await status(route, RELAY_SECRET)]).toEqual([
        403, 403, 200,
      ]);
    for (const route of ['/api/portfolios', '/api/markets/feed'])
      expect(await status(route, RELAY_SECRET)).toBe(403);
    expect(await status('/api/markets/day?sparks=9', RELAY_SECRET)).toBe(400);

    const front = await serve({ RELAY_URL: keeper.url, RELAY_SECRET: 'another-secret-altogether' });
    await page.goto(`${front.url}/markets`);
    await expect(page.getByText(/RELAY_SECRET is not the same/).first()).toBeVisible();
    await keeper.stop();
    await page.reload();
    await expect(page.getByText(/RELAY_URL could not be reached/).first()).toBeVisible();
    await expect(page.getByText('.SIM')).toHaveCount(0);
  } finally {
    await feed.server.close();
  }
});

test('the day is on show before the stream has come, never as live, and gives way to the stream or its refusal', async ({
  page,
  serve,
}) => {
  const feed = await startFeed();
  try {
    const { url } = await serve({ FEED_URL: feed.url, FEED_SESSION: sessionAroundNow(), RELAY_SECRET });
    const front = await serve({ RELAY_URL: url, RELAY_SECRET });
    await expect.poll(() => feed.server.members).toBe(1);
    const trades = tradesOver(Date.now() - 3_600_000, Date.now(), 3000);
    feed.send(trades);
    await expect
      .poll(async () => (await page.request.get(`${url}/api/markets/opening`)).text())
      .toContain('S1');
    const held = [];
    await page.context().route('**/api/markets/stream*', (route) => void held.push(route));
    const connection = page.getByTestId('connection');
    const lastPrice = trades.findLast(({ symbol }) => symbol === 'S1')!.price;
    for (const server of [front.url, url]) {
      held.length = 0;
      await page.goto(`${server}/markets#symbol=S1`);
      await expect.poll(() => held.length).toBe(1);
      await expect(page.locator('[data-day=ready]')).toBeVisible();
      await expect(page.getByTestId('chosen')).toHaveText('S1');
      expect(Number(await page.getByTestId('figure').textContent())).toBe(lastPrice);
      await expect(connection).toHaveText('Connecting');
    }
    await page.getByRole('button', { name: 'Export CSV' }).click();
    await expect(page.getByText('nothing was exported')).toBeVisible();
    await held.pop().continue();
    await expect(connection).toHaveText(/Live|Quiet/);
    feed.send(tradesOver(Date.now() - 50, Date.now(), 10, 3, 2));
    await expect(page.getByTestId('counted')).toHaveText('3,010');

    await page.reload();
    await expect(page.getByTestId('counted')).toHaveText('3,010');
    await expect.poll(() => held.length).toBe(1);
    await held.pop().fulfill({ status: 403, json: { error: { message: 'Not for you.' } } });
    await expect(connection).toHaveText('Refused');

    // Figures of one second must not stand under "Session", and a pause waits for the first that fit.
    await page.reload();
    await expect(page.getByTestId('counted')).toHaveText('3,010');
    await page.getByRole('radio', { name: 'Session' }).check();
    await expect(page.getByTestId('counted')).toHaveText('0');
    await page.getByRole('button', { name: 'Pause' }).click();
    await held.pop().continue();
    await expect(page.getByTestId('figure')).toHaveText(/\d/);
    await expect(page.locator('[data-day=ready]')).toBeVisible();

    await page.context().route('**/api/markets/day?symbol*', () => {});
    await page.reload();
    await expect.poll(() => held.length).toBe(1);
    await held.pop().continue();
    await expect(connection).toHaveText(/Live|Quiet/);
    await expect(page.getByText('Loading the day', { exact: true })).toBeVisible();
  } finally {
    await feed.server.close();
  }
});

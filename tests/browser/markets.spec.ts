import type { Page } from '@playwright/test';
import { downloaded, dropFile, expect, expectAccessible, test } from '../support/browser';
import { startFeed, tick } from '../support/feeds';
import { startMarketApp } from '../support/market-app';

const SINCE = /^Since \d\d:\d\d/;
const row = (page: Page, symbol: string) =>
  page.getByRole('row').filter({ has: page.getByRole('button', { name: symbol, exact: true }) });
/** Last, change, VWAP, volume, deviation and count. */
const figures = async (page: Page, symbol: string) =>
  (await row(page, symbol).getByRole('cell').allTextContents()).slice(2, 8);

for (const mode of ['relay', 'direct']) {
  test(`in ${mode} mode the figures are right before and after the feed is killed`, async ({
    page,
    serve,
    request,
  }) => {
    let feed = await startFeed({ token: 'hush-1234' });
    const { url } = await serve({ FEED_URL: feed.url, FEED_MODE: mode, FEED_TOKEN: 'hush-1234' });
    try {
      await page.goto(`${url}/markets`);
      await expect.poll(() => feed.server.members).toBe(1);
      const start = Date.now();
      feed.send([
        tick('AAA', 200, 1, start),
        tick('AAA', 204, 3, start),
        tick('<b>', 0.00003, 5, start),
        tick('AAA', 1, -1, start),
      ]);
      await expect
        .poll(() => figures(page, 'AAA'))
        .toEqual(['204.00', '+2.00%*', '203.0000', '4', '2.0000', '2']);
      expect((await figures(page, '<b>'))[0]).toBe('0.00003');
      await expect(page.getByTestId('status')).toContainText('3 counted · 0 late · 1 rejected');
      await expect(page.getByText('Simulated')).toHaveCount(0);
      await expect(page.getByText("can read the feed's token")).toHaveCount(mode === 'direct' ? 1 : 0);
      const sent = await Promise.all(
        ['/markets', '/api/markets/feed'].map(async (path) => (await request.get(url + path)).text()),
      );
      expect(sent.join().includes('hush-1234')).toBe(mode === 'direct');

      await feed.server.close();
      await expect(page.getByTestId('connection')).toHaveText('Reconnecting');
      await expect(row(page, 'AAA').getByRole('cell').nth(2)).toHaveCSS('font-style', 'italic');
      feed = await startFeed({ port: feed.port, token: 'hush-1234' });
      await expect(page.getByTestId('gaps')).toContainText('loss unknown');
      feed.send(Array(4).fill(tick('AAA', 208, 1, Math.max(Date.now(), start + 1000))));
      await expect
        .poll(() => figures(page, 'AAA'))
        .toEqual(['208.00', '+4.00%*', '208.0000', '4', '0.0000', '4']);
      expect((await figures(page, '<b>')).slice(2)).toEqual(['–', '0', '–', '0']);
      await page.getByRole('radio', { name: mode === 'direct' ? SINCE : 'Session' }).check();
      await expect
        .poll(() => figures(page, 'AAA'))
        .toEqual(['208.00', '+4.00%*', '205.5000', '8', '3.0551', '6']);
      await expect(page.getByText('Incomplete: a gap lies in this window')).toBeVisible();
      await expect(page.getByTestId('connection')).toHaveText('Quiet');
      await page.goto('about:blank');
      // A server that keeps the day follows the feed without viewers.
      await expect.poll(() => feed.server.members).toBe(mode === 'direct' ? 0 : 1);
    } finally {
      await feed.server.close();
    }
  });
}

test('a browser follows a late feed of another shape, and counts its cached ticks once', async ({
  page,
  serve,
}) => {
  const at = Date.now() - 900_000;
  const app = await startMarketApp({
    path: '',
    version: 1,
    authToken: 'demo-token',
    refuse: (topic, { desk }) => (desk !== 7 || topic === 'trades:CCC' ? 'not entitled' : undefined),
    cached: () => ({ data: [{ p: '200', v: 3, t: at }] }),
  });
  const beat = setInterval(() => app.broadcast({ p: 5, v: 1, t: Date.now() - 900_000 }, 'trades:BBB'), 500);
  try {
    const { url } = await serve({
      FEED_URL: `${app.host}/?vsn=1.0.0`,
      FEED_MODE: 'direct',
      FEED_AUTH_TOKEN: 'demo-token',
      FEED_TOPIC: 'trades:AAA,trades:BBB,trades:CCC',
      FEED_JOIN: '{"desk":7}',
      FEED_FIELDS: 'volume=v,timestamp=t',
    });
    await page.goto(`${url}/markets`);
    await expect(page.getByTestId('connection')).toHaveText('Delayed 15 min');
    await expect(page.getByText('"trades:CCC" (not entitled)')).toBeVisible();
    await page.getByRole('radio', { name: SINCE }).check();
    app.crash('trades:AAA');
    await expect(page.getByText('the feed sent 1 tick again')).toBeVisible();
    expect((await figures(page, 'AAA'))[3]).toBe('3');
    app.broadcastBinary(Uint8Array.of(1, 2, 3), 'trades:AAA');
    await expect(page.getByText('1 message that came as binary')).toBeVisible();
    const csv = await downloaded(page, () => page.getByRole('button', { name: 'Export CSV' }).click());
    expect(String(csv)).toMatch(/Delayed 15 min;.*part of the feed is missing;.*1 repeated tick left out/);
  } finally {
    clearInterval(beat);
    await app.close();
  }
});

test('alerts, the watchlist, a pause, the export and a frozen tab', async ({ page, serve }) => {
  const feed = await startFeed();
  const send = (...prices: number[]) => feed.send(prices.map((price) => tick('=AAA', price, 1, Date.now())));
  try {
    await page.goto(`${(await serve({ FEED_URL: feed.url, FEED_MODE: 'direct' })).url}/markets`);
    await expect.poll(() => feed.server.members).toBe(1);
    send(100);
    await page.getByRole('button', { name: 'Watch =AAA' }).click();
    await page.getByRole('textbox', { name: 'Alert at' }).fill('105');
    await page.getByRole('button', { name: 'Add alert: at or above 105.00' }).click();
    await page.getByRole('radio', { name: SINCE }).check();
    await page.getByRole('button', { name: 'Pause' }).click();
    await page.waitForTimeout(600);
    send(106, 100);
    await expect(page.getByText('It traded for 106.00')).toBeVisible();
    await expect(page.getByTestId('Ticks')).toHaveText('1');
    await page.getByRole('button', { name: 'Resume' }).click();
    await expect(page.getByTestId('Ticks')).toHaveText('3');
    const csv = String(
      await downloaded(page, () => page.getByRole('button', { name: 'Export CSV' }).click()),
    );
    expect(csv).toContain(`"'=AAA",,,100,,0,102,3,${Math.sqrt(8)},3,"since `);
    expect(csv).not.toMatch(/session/i);

    // Stopping the worker's thread is what freezing a tab does to it.
    const frozen = page.workers()[0].evaluate(() => {
      for (const end = Date.now() + 6000; Date.now() < end;);
    });
    await page.waitForTimeout(1000);
    send(1, 1, 1);
    await frozen;
    await expect(page.getByTestId('gaps')).toBeVisible();
    send(102);
    await expect(page.getByTestId('figure')).toHaveText('102.00');
    await expect(page.getByTestId('Ticks')).toHaveText('4');

    await page.reload();
    await expect(page.getByText('It traded for 106.00')).toBeVisible();
    await expect(page.getByText('Watchlist only (1)')).toBeVisible();
  } finally {
    await feed.server.close();
  }
});

test('streams that the server ends are resumed with no tick lost or counted twice', async ({
  page,
  serve,
}) => {
  const feed = await startFeed();
  let streams = 0;
  page.on('request', (request) => (streams += Number(request.url().includes('/stream'))));
  try {
    await page.goto(`${(await serve({ FEED_URL: feed.url, FANLINE_STREAM_SECONDS: '1' })).url}/markets`);
    await expect.poll(() => feed.server.members).toBe(1);
    for (let sent = 0; sent < 80; sent++) {
      feed.send([tick('AAA', 1, 1, Date.now())]);
      await page.waitForTimeout(40);
    }
    await expect(page.getByTestId('counted')).toHaveText('80');
    await expect(page.getByTestId('gaps')).toHaveCount(0);
    expect(streams).toBeGreaterThan(2);
  } finally {
    await feed.server.close();
  }
});

test('a refusal is an error on the page, and never sample data', async ({ page, serve }) => {
  const feed = await startFeed({ token: 'right' });
  await page.goto(`${(await serve({ FEED_URL: feed.url })).url}/markets`);
  await expect(page.getByTestId('connection')).toHaveText('Refused');
  await expect(page.getByText('Check FEED_URL and FEED_TOKEN.')).toBeVisible();
  await expect(page.getByText('.SIM')).toHaveCount(0);
  await feed.server.close();
});

test('the simulated market: first paint, filters, scrolling, charts and a replay', async ({
  page,
  request,
}) => {
  expect(await (await request.get('/markets')).text()).toMatch(/<td[^>]*>Alalmar Medical<\/td>/);
  await page.goto('/markets');
  await expect(page.getByTestId('connection')).toHaveText('Live');
  await expect(page.getByText('Simulated', { exact: true })).toBeVisible();
  await expect(page.getByTestId('status')).toContainText(/ticks\/s · lag/);
  await expect(page.locator('[data-day=ready] canvas').first()).toBeVisible();
  await expect(page.getByText('Early candles are missing')).toHaveCount(0);
  await page.getByRole('radio', { name: 'Heatmap' }).check();
  await expect(page.locator('path.heat').last()).toHaveAttribute('d', /^M/);
  const flashes = () =>
    page
      .locator('tbody tr[aria-rowindex] span')
      .evaluateAll(
        (all) => all.filter((span) => getComputedStyle(span).backgroundColor !== 'rgba(0, 0, 0, 0)').length,
      );
  await expect.poll(flashes).toBeGreaterThan(0);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  expect(await flashes()).toBe(0);

  await page.getByRole('group', { name: 'Quotes by symbol' }).evaluate((table) => table.scrollTo(0, 1e6));
  await expect(page.locator('tr[aria-rowindex="501"]')).toBeInViewport();
  expect(await page.getByRole('region', { name: 'Quotes' }).getByRole('row').count()).toBeLessThan(30);
  await page.getByRole('button', { name: 'Last' }).click();
  await page.getByLabel('Sector').selectOption('Energy');
  await page.getByRole('textbox', { name: 'Price up to' }).fill('100');
  const column = (at: number) =>
    page.locator(`tbody tr[aria-rowindex] > :nth-child(${at})`).allTextContents();
  await expect(async () => {
    const prices = (await column(4)).map(Number);
    expect(prices).toEqual(prices.toSorted((a, b) => b - a));
    expect(prices[0]).toBeLessThanOrEqual(100);
    expect([...new Set(await column(3))]).toEqual(['Energy']);
  }).toPass();
  await page.getByRole('button', { name: 'Pause' }).click();
  await expectAccessible(page);
  await page.setViewportSize({ width: 1440, height: 900 });

  await dropFile(page, 'cut.json', '[{"symbol":"A","pri');
  await expect(page.getByText('cut.json: The JSON is cut off')).toBeVisible();
  await dropFile(page, 'ETHUSD-trades.csv', '1700000000,200,1\n1700000000,204,3\n');
  await page.getByRole('button', { name: 'Clear the filters' }).click();
  await expect
    .poll(() => figures(page, 'ETHUSD'))
    .toEqual(['204.00', '+2.00%*', '203.0000', '4', '2.0000', '2']);
  await dropFile(page, 'ETHUSD.csv', 'time,price,size,side\n1700000000,200,1,sell\n1700000000,204,3,buy\n');
  await page.getByRole('radio', { name: 'All', exact: true }).check();
  await expect(page.getByTestId('sides')).toHaveText('Bought 3 Net +2 Sold 1');
  await page.getByRole('button', { name: 'Back to the feed' }).click();
  await expect(page.getByText(/^500 symbols/)).toBeVisible();
});

test('my portfolio is partial until every position has a price, and is in its own currency', async ({
  page,
  serve,
}) => {
  const feed = await startFeed();
  const { url } = await serve({ FEED_URL: feed.url });
  try {
    await page.goto(`${url}/markets`);
    await expect.poll(() => feed.server.members).toBe(1);
    await page.getByText('My portfolio').click();
    await expect(page.getByText('has no quantities')).toBeVisible();
    await dropFile(page, 'mine.csv', 'Symbol,Quantity,Market Value\nAAA,10,€2000\nBRK/B,4,€200\nCash,,€50\n');
    const start = Date.now();
    feed.send([tick('AAA', 204, 1, start)]);
    await expect(page.getByTestId('figure')).toHaveText('€2,090.00');
    await expect(page.getByText('Only 2 of 3 positions can be valued')).toBeVisible();
    await expect(page.getByText('no price for them: BRK/B')).toBeVisible();
    feed.send([tick('BRK.B', 55, 1, start + 1)]);
    await expect(page.getByTestId('figure')).toHaveText('€2,310.00');
    await expect(page.getByText('The portfolio is worth')).toBeVisible();
    await expect(page.getByTestId("Day's profit")).toHaveText('–');
    await expectAccessible(page);
  } finally {
    await feed.server.close();
  }
});

test('Tab stops in one row of the quotes, and the arrows move through the rest', async ({ page }) => {
  await page.goto('/markets');
  const quotes = page.getByRole('group', { name: 'Quotes by symbol' });
  const symbolIn = (row: number) => quotes.locator(`[aria-rowindex="${row + 1}"] button`).last();
  await expect(page.getByText('500 symbols')).toBeVisible();
  await symbolIn(1).focus();
  for (let row = 2; row <= 14; row++) {
    await expect(symbolIn(row)).toBeAttached();
    await page.keyboard.press('ArrowDown');
    await expect(symbolIn(row)).toBeFocused();
  }
  await page.keyboard.press('Enter');
  await expect(page.getByTestId('chosen')).toHaveText(await symbolIn(14).innerText());
  await page.keyboard.press('Tab');
  await expect(quotes.locator(':focus')).toHaveCount(0);
});

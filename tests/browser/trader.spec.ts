import type { Page } from '@playwright/test';
import released from '../lib/markets/client/released/local-storage.json' with { type: 'json' };
import { figuresOver, sessionAroundNow, tradesOver } from '../lib/markets/trades';
import { expect, expectAccessible, test } from '../support/browser';
import { startFeed, tick } from '../support/feeds';

const toasts = (page: Page) => page.getByRole('complementary', { name: 'Fired alerts' });
const visit = (page: Page, name: string) =>
  page.getByRole('navigation').getByRole('link', { name, exact: true }).click();

test('alerts fire while another page is open, and the connection outlasts the visit', async ({
  page,
  serve,
}) => {
  let feed = await startFeed();
  const send = (...prices: number[]) => feed.send(prices.map((price) => tick('AAA', price, 1, Date.now())));
  // A browser without a screen shows and sounds nothing, so the calls are noted.
  await page.addInitScript(() => {
    const told: string[] = [];
    const Notification = class {
      static requestPermission = async () => 'granted';
      constructor(title: string) {
        told.push(title);
      }
    };
    Object.assign(window, { told, Notification });
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (at) {
      if (this.frequency.value === 880) told.push('chime');
      start.call(this, at);
    };
  });
  try {
    await page.goto(`${(await serve({ FEED_URL: feed.url, FEED_MODE: 'direct' })).url}/markets`);
    await expect.poll(() => feed.server.members).toBe(1);
    send(98, 100);
    await page.getByRole('radio', { name: 'Move in %' }).check();
    await page.getByRole('textbox', { name: 'Move, in %' }).fill('2');
    await page.getByRole('button', { name: 'Add alert: moves 2% from 100.00' }).click();
    await page.getByRole('radio', { name: 'VWAP cross' }).check();
    await page.getByRole('button', { name: 'Add alert: crosses its VWAP' }).click();
    for (const name of ['Notification', 'Sound']) await page.getByRole('checkbox', { name }).click();
    await visit(page, 'Logs');
    await expect(page).toHaveTitle('Logs · Fanline');

    send(102, 101);
    await expect(toasts(page)).toContainText('It traded for 102.00 (+2.00%)');
    await expect(page).toHaveTitle('(1) AAA moves 2% from 100.00 · Fanline');
    await feed.server.close();
    await expect(toasts(page)).toContainText('Price alerts are not being checked');
    feed = await startFeed({ port: feed.port });
    await expect.poll(() => feed.server.members).toBe(1);
    send(99);
    await expect(toasts(page)).toContainText('99.00, below the VWAP of 100.0000');
    // The first chime is the one that ticking the box plays.
    expect(await page.evaluate('told.join()')).toBe(
      'chime,chime,AAA moves 2% from 100.00,chime,AAA crosses its VWAP',
    );

    await toasts(page).getByRole('link', { name: 'AAA crosses its VWAP' }).click();
    await expect(page).toHaveURL(/\/markets#symbol=AAA$/);
    await expect(page.getByTestId('counted')).toHaveText('5');
    await page.getByRole('button', { name: 'Dismiss all 2' }).click();
    await expect(page).toHaveTitle('Markets · Fanline');
  } finally {
    await feed.server.close();
  }
});

test("the day's chart and trades, and a released alert that was crossed while no page was open", async ({
  page,
  context,
  serve,
}) => {
  const feed = await startFeed();
  const complaints: string[] = [];
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  try {
    const { url } = await serve({ FEED_URL: feed.url, FEED_SESSION: sessionAroundNow() });
    await expect.poll(() => feed.server.members).toBe(1);
    const end = Math.floor(Date.now() / 300_000) * 300_000 - 1;
    const trades = tradesOver(end - 4 * 3_600_000, end, 2400, 2);
    const spike = [tick('AAA', 106, 1, end - 3_600_000), tick('AAA', 100, 1, end)];
    const wide = tick('TINY', 0.00001234, 1, end);
    feed.send(
      [...trades, ...spike, wide, { ...wide, price: 0.00002468 }].sort((a, b) => a.timestamp - b.timestamp),
    );

    await page.goto(`${url}/logs`);
    await page.evaluate((stored) => void Object.assign(localStorage, stored), released);
    const streams: string[] = [];
    context.on(
      'request',
      (request) => request.url().includes('markets/stream') && streams.push(request.url()),
    );
    await page.reload();
    await expect(toasts(page)).toContainText('It traded for 106.00 at');
    const other = await context.newPage();
    await other.goto(`${url}/logs`);
    await expect(other).toHaveTitle(/^\(2\) AAA at or above 105\.00/);
    expect(streams).toHaveLength(1);
    await other.getByRole('button', { name: 'Dismiss all 2' }).click();
    await other.close();
    await expect(page).toHaveTitle('Logs · Fanline');

    await page.goto(`${url}/markets#symbol=S1`);
    await expect(page.getByTestId('chosen')).toHaveText('S1');
    const own = trades.filter(({ symbol }) => symbol === 'S1');
    const { buyVolume, sellVolume } = figuresOver(own);
    const count = (volume: number) => volume.toLocaleString('en-US');
    await expect(page.getByTestId('sides')).toHaveText(
      new RegExp(
        `^Bought ${count(buyVolume)} Net .${count(Math.abs(buyVolume - sellVolume))} Sold ${count(sellVolume)}$`,
      ),
    );
    const candleOf = (from: number, to: number) => {
      const { open, high, low, close, volume } = figuresOver(
        own.filter(({ timestamp: at }) => at > from && at <= to),
      );
      const { vwap } = figuresOver(own.filter(({ timestamp }) => timestamp <= to));
      const prices = Object.entries({ O: open, H: high, L: low, C: close }).map(
        ([name, price]) => `${name} ${price.toFixed(2)}`,
      );
      return `${prices.join(' ')} Vol ${count(volume)} VWAP ${vwap.toFixed(4)}`;
    };
    const [chart, readout] = [page.locator('[data-day=ready]'), page.getByTestId('candle')];
    await page.getByRole('radio', { name: '1m', exact: true }).check();
    await expect(readout).toContainText(candleOf(end - 60_000, end));
    // Eight pages back is past the first candle, which lies far out of sight.
    for (let presses = 0; presses < 9; presses++) await chart.press('PageUp');
    const open = end - 4 * 3_600_000;
    await expect(readout).toContainText(candleOf(open, open + 60_000));
    await chart.hover({ position: { x: 300, y: 100 } });
    await expect(readout).not.toContainText(candleOf(open, open + 60_000));
    await page.getByRole('radio', { name: '5m', exact: true }).check();
    await expect(readout).toContainText(candleOf(end - 300_000, end));

    await expectAccessible(page);
    await page.setViewportSize({ width: 1440, height: 900 });

    await page.getByRole('button', { name: 'TINY', exact: true }).click();
    await expect(page).toHaveURL(/#symbol=TINY$/);
    const clipped = await page
      .locator('tr[aria-rowindex] > :nth-child(n + 4)')
      .evaluateAll((cells) =>
        cells.filter((cell) => cell.scrollWidth > cell.clientWidth).map((cell) => cell.textContent),
      );
    expect(clipped).toEqual([]);
    expect(complaints).toEqual([]);
  } finally {
    await feed.server.close();
  }
});

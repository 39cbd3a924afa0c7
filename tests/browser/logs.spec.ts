import { gzipSync } from 'node:zlib';
import { freePort, startDashboard } from '../../scripts/server';
import { dropFile, expect, expectAccessible, test } from '../support/browser';
import { BEARER, DRAIN_SECRET, signed, vercelEntry } from '../lib/logs/server/deliveries';
import { startPlainSocket } from '../support/feeds';
import { startProvider } from '../support/provider';

const entries = (count: number, timestamp: number, level: string, message: string, anomaly_score?: number) =>
  Array.from({ length: count }, (_, at) => ({
    timestamp,
    level,
    message: `${message} ${at}`,
    anomaly_score,
  }));

test('a planted incident is found across a reconnect', async ({ page, serve }) => {
  let source = await startPlainSocket();
  const [figure, list] = [
    page.getByTestId('figure'),
    page.getByRole('group', { name: 'Entries', exact: true }),
  ];
  try {
    await page.goto(`${(await serve({ LOGS_URL: source.url })).url}/logs`);
    await expect.poll(() => source.server.clients.size).toBe(1);
    const incident = Date.now() - 100_000;
    source.send([
      ...entries(30, incident, 'ERROR', 'ledger is down', 0.97),
      ...entries(5000, Date.now(), 'INFO', 'served', 0.1),
    ]);
    await expect(figure).toHaveText('30');

    await source.close();
    await expect(page.getByTestId('connection')).toHaveText('Reconnecting');
    // The notice takes room, but not from the charts.
    await page.setViewportSize({ width: 920, height: 700 });
    const [axis, hint] = [page.getByText('Now', { exact: true }), page.getByText(/^Click or drag/)];
    await expect(async () => {
      const [above, below] = [(await axis.boundingBox())!, (await hint.boundingBox())!];
      expect(above.y + above.height).toBeLessThanOrEqual(below.y);
    }).toPass({ timeout: 20_000 });
    await page.setViewportSize({ width: 1440, height: 900 });
    source = await startPlainSocket(source.port);
    await expect(page.getByTestId('gaps')).toBeVisible();
    const planted = '<img src=x onerror=alert(1)> ledger lost quorum';
    source.send([
      ...entries(12, incident, 'FATAL', planted, 0.99),
      { level: 'INFO' },
      ...entries(7, Date.now(), 'WARN', 'slow', 0.95),
    ]);
    await expect(figure).toHaveText('42');
    await expect(page.getByTestId('status')).toContainText('5,049 counted · 1 rejected');
    await expect(page.getByText('Incomplete: a gap lies in this time')).toBeVisible();
    await expect(page.locator('.marks rect[class*=gap]').first()).toBeAttached();

    await page.getByRole('slider', { name: 'Anomaly threshold' }).press('ArrowLeft');
    await expect(figure).toHaveText('49');
    await page.getByRole('button', { name: 'Read them' }).click();
    await expect(page.getByTestId('kept')).toHaveText('42 entries.');
    await expect(list.getByRole('row').nth(1)).toContainText(planted);
    await expect(list.locator('img')).toHaveCount(0);
    await page.getByRole('searchbox').fill('IS DOWN');
    await expect(page.getByTestId('kept')).toHaveText('30 entries.');
    await page.getByRole('searchbox').clear();

    // From five minutes ago to one minute ago holds the incident alone.
    await page.getByRole('button', { name: 'Clear the selection' }).click();
    await expect(page.getByTestId('kept')).toContainText('of 5,049 entries');
    const { x, y, width } = (await page.getByRole('slider', { name: 'Time' }).boundingBox())!;
    await page.mouse.move(x + 60, y + 50);
    await page.mouse.down();
    await page.mouse.move(x + width * 0.78, y + 50, { steps: 3 });
    await page.mouse.up();
    await expect(page.getByTestId('kept')).toHaveText('42 entries.');

    await page.getByRole('checkbox', { name: 'Error' }).uncheck();
    await expect(figure).toHaveText('7');
    await page.getByRole('button', { name: 'Pause' }).click();
    source.send(entries(3, Date.now() + 1000, 'WARN', 'later', 1));
    await expect(page.getByTestId('counted')).toHaveText('5,052');
    expect(Number(await figure.textContent())).toBeLessThanOrEqual(7);
    await page.getByRole('button', { name: 'Resume' }).click();
    await expect(figure).toHaveText('10');
  } finally {
    await source.close();
  }
});

test('the simulation is labelled, and a dropped file is scored by Fanline', async ({ page }) => {
  await page.goto('/logs');
  await expect(page.getByTestId('connection')).toHaveText('Live');
  await expect(page.getByText('Simulated', { exact: true })).toBeVisible();
  await page.getByRole('radio', { name: '15 min' }).check();
  // 2,000 a second for 900 s, less what is still to come of the newest, and any time that a busy server skipped.
  await expect(page.getByText(/^1,(7\d\d|800),\d{3}$/)).toBeVisible();

  const lines = [
    ...entries(40_000, 1_700_000_000_000, 'info', 'served order'),
    ...entries(1, 1_700_000_001_000, 'error', 'x'.repeat(2000)),
  ];
  await dropFile(page, 'app.jsonl', `${lines.map((line) => JSON.stringify(line)).join('\n')}\nnot json`);
  await expect(page.getByText('Scored by Fanline')).toBeVisible();
  await expect(page.getByTestId('figure')).toHaveText('1');
  await expect(page.getByTestId('status')).toHaveText('40,001 counted · 1 rejected');
  await expect(page.getByTestId('kept')).toContainText('were let go, none of them above the threshold');
  for (const key of ['Home', 'ArrowRight', 'Enter'])
    await page.getByRole('slider', { name: 'Time' }).press(key);
  await expect(page.getByTestId('kept')).toHaveText('1 entry.');
  await expect(page.getByText('… cut at 1,000 bytes')).toBeVisible();
  await expectAccessible(page);
});

test('a signed drain shows on /logs, behind sign-in and through a relay, and stays across pages', async ({
  page,
  serve,
}) => {
  const port = String(await freePort());
  const provider = await startProvider(`http://127.0.0.1:${port}`);
  const secrets = { LOGS_DRAIN_SECRET: DRAIN_SECRET, RELAY_SECRET: 'planted-relay-secret' };
  const server = await startDashboard({ ...provider.settings, ...secrets }, ['--port', port]);
  async function deliver(body: string | Buffer, headers = signed(body), route = '/api/logs/drain') {
    const response = await fetch(server.url + route, { method: 'POST', body: body as BodyInit, headers });
    return [response.status, await response.json()];
  }
  const [counted, patterns] = [page.getByTestId('counted'), page.getByRole('group', { name: 'Patterns' })];
  try {
    const now = Date.now();
    const routine = Array.from({ length: 24_000 }, (_, id) =>
      vercelEntry(id, now - 240_000 + id * 10, 'info', { message: `Served order ${id} in ${id % 90} ms` }),
    );
    const incident = Array.from({ length: 40 }, (_, id) =>
      vercelEntry(id, now - 30_000, 'error', { message: `Pool exhausted on db-${id % 3}` }),
    );
    const large = JSON.stringify([...routine, ...incident]);
    expect(large.length).toBeGreaterThan(4e6);
    expect(await deliver(large)).toMatchObject([200, { accepted: 24_040 }]);
    const retry = gzipSync(incident.map((each) => JSON.stringify(each)).join('\n'));
    expect(await deliver(retry)).toMatchObject([200, { accepted: 0, repeated: 40 }]);

    await page.goto(`${server.url}/logs`);
    await page.getByRole('link', { name: /^Sign in/ }).click();
    await expect(counted).toHaveText('24,040');
    await expect(page.getByText('Simulated', { exact: true })).toHaveCount(0);
    await expect(patterns.getByRole('row').nth(1)).toHaveText(/^errorPool exhausted on <\*>40New/);
    await patterns.getByRole('button', { name: /^Pool/ }).press('Enter');
    await expect(page.getByTestId('kept')).toHaveText('40 entries.');
    await patterns.getByRole('button', { name: 'Count' }).click();
    await expect(patterns.getByRole('row').nth(1)).toContainText('Served order <*> in <*> ms24,000');

    let streams = 0;
    page
      .context()
      .on('request', (request) => (streams += Number(request.url().includes('/api/logs/stream'))));
    await page.getByRole('link', { name: 'Risk' }).click();
    await expect(counted).toHaveCount(0);
    const logRecords = [{ timeUnixNano: `${now}000000`, severityNumber: 13, body: { stringValue: 'Slow' } }];
    const otlp = JSON.stringify({ resourceLogs: [{ scopeLogs: [{ logRecords }] }] }).padEnd(500_000);
    expect(await deliver(otlp, BEARER, '/api/logs/drain/v1/logs')).toEqual([200, {}]);
    await page.getByRole('link', { name: 'Logs' }).click();
    await expect(counted).toHaveText('24,041');
    expect(streams).toBe(0);

    expect((await deliver(large, signed('other')))[0]).toBe(403);
    await page.goto(`${(await serve({ RELAY_URL: server.url, ...secrets })).url}/logs`);
    await expect(counted).toHaveText('24,041');
    await expect(
      page.getByText(/1 request came to the drain without proof.*signature does not match/),
    ).toBeVisible();
    expect(server.output()).not.toContain('planted');
  } finally {
    await Promise.all([server.stop(), provider.stop()]);
  }
});

import { dropFile, expect, expectAccessible, test } from '../support/browser';
import { startPlainSocket } from '../support/feeds';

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

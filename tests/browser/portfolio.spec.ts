import { writeFileSync } from 'node:fs';
import {
  downloaded,
  dropFile,
  dropFiles,
  expect,
  expectAccessible,
  test,
  typeInto,
} from '../support/browser';
import { scratchFolder } from '../support/files';
import {
  OWN_FILES,
  POSITIONS,
  PRICE_FILES,
  RETURN_WITH_STAND_IN,
  RETURN_WITHOUT,
} from '../lib/portfolios/own-files';

const folder = scratchFolder();
test.afterAll(folder.remove);

const percent = (rate: number) => `${(rate * 100).toFixed(2)}%`;
const figure = (page) => page.getByTestId('figure');
const field = (page, name) => page.getByRole('textbox', { name, exact: true });
const press = (page, name) => page.getByRole('button', { name, exact: true }).first().click();
const visit = (page, name) => page.getByRole('navigation').getByRole('link', { name }).click();
const chosen = (page) => page.getByRole('combobox', { name: 'Portfolio' }).locator(':checked');

async function open(page, address: string) {
  await page.goto(address);
  await expect(figure(page)).toContainText(/\d/);
}

/** Does something, and waits for the address to follow. */
async function inAddress(page, change: () => Promise<unknown>) {
  const before = page.url();
  await change();
  await expect(page).not.toHaveURL(before);
}

test('positions and three price files are one portfolio on every page, and after a reload', async ({
  page,
}) => {
  const sent = [];
  page.context().on('request', (request) => request.method() !== 'GET' && sent.push(request.url()));
  await open(page, '/forecast');
  await dropFiles(page, OWN_FILES);
  await expect(page.getByText('NEW (20.0%) has no history')).toBeVisible();
  await expect(field(page, 'Starting value')).toHaveValue('$250,000');
  await expect(field(page, 'Return')).toHaveValue(percent(RETURN_WITHOUT));
  await page.getByLabel('History of NEW').selectOption('As AAA');
  await expect(field(page, 'Return')).toHaveValue(percent(RETURN_WITH_STAND_IN));

  const shows = {
    Risk: () => expect(figure(page)).toHaveText(percent(RETURN_WITH_STAND_IN)),
    Allocate: () => expect(page.getByRole('region', { name: 'Answer' })).toContainText('My portfolio'),
    Forecast: () => expect(field(page, 'Return')).toHaveValue(percent(RETURN_WITH_STAND_IN)),
  };
  for (const [name, showsItsFigure] of Object.entries(shows)) {
    await visit(page, name);
    await expect(page).toHaveURL(new RegExp(`/${name.toLowerCase()}`));
    for (const step of [async () => {}, () => page.reload()]) {
      await step();
      await showsItsFigure();
      await expect(chosen(page)).toHaveText('My portfolio');
      await expect(page.getByTestId('contents')).toHaveText('$250,000 in 5 holdings, 1 on a stand-in.');
    }
  }
  await expect(field(page, 'Starting value')).toHaveValue('$250,000');
  expect(sent).toEqual([]);
});

test('files come in turns; edited weights and the risk settings last, and there is a way back', async ({
  page,
  context,
}) => {
  await open(page, '/risk');
  await dropFile(page, 'positions.csv', POSITIONS);
  await expect(page.getByText(/no history yet.*AAA \(40\.0%\)/)).toBeVisible();
  const paths = Object.entries(PRICE_FILES).map(([name, text]) => {
    writeFileSync(folder.path(name), text);
    return folder.path(name);
  });
  await page.locator('input[data-file="Use files…"]').setInputFiles(paths);
  await expect(figure(page)).toHaveText(percent(RETURN_WITHOUT));
  await expect(page).toHaveURL(/#risk=/);
  await typeInto(page, 'Risk-free rate', '3%');
  await expect(figure(page)).toHaveText(percent(RETURN_WITHOUT + 0.1 * 0.03));
  await inAddress(page, () => page.getByRole('slider', { name: 'AAA' }).fill('1'));
  await expect(figure(page)).toHaveText('10.00%');

  const other = await context.newPage();
  await expect(async () => {
    await other.goto(page.url());
    await expect(figure(other)).toHaveText('10.00%', { timeout: 5000 });
  }).toPass();
  await expect(field(other, 'Risk-free rate')).toHaveValue('3%');
  await other.close();

  // The portfolio no longer depends on the files that it was made from.
  paths.forEach((path) => writeFileSync(path, 'gone'));
  await visit(page, 'Forecast');
  await expect(field(page, 'Return')).toHaveValue('10%');
  await expect(page.getByText('Weights edited')).toBeVisible();
  await press(page, 'Reset to the portfolio’s own weights');
  await expect(field(page, 'Return')).toHaveValue(percent(RETURN_WITHOUT));
});

test('the example opens in a click, and is renamed, exported, deleted and imported, with another tab following', async ({
  page,
  context,
}) => {
  await open(page, '/risk');
  await press(page, 'Bring your own…');
  await press(page, 'Try the example');
  await expect(page.getByRole('region', { name: 'Answer' })).toContainText(
    /Example portfolio.*Simulated history/,
  );
  const wanted = await figure(page).textContent();
  await press(page, 'Holdings and files…');
  await expect(page.getByText('On show')).toBeVisible();
  await expect(page.getByText('Not kept')).toBeHidden();
  const other = await context.newPage();
  await open(other, '/risk');
  await expect(figure(other)).toHaveText(wanted);

  await typeInto(page, 'Name', 'Pension');
  await expect(chosen(other)).toHaveText('Pension');
  const exported = await downloaded(page, () => press(page, 'Export Pension'));
  await expectAccessible(page);
  await press(page, 'Delete Pension');
  await press(page, 'Yes, delete Pension');
  await expect(other.getByText('“Pension” was deleted in another tab.')).toBeVisible();
  await expect(chosen(page)).toHaveText('Balanced 60/40');
  await expect(figure(page)).not.toHaveText(wanted);
  await dropFile(page, 'Pension.fanline', exported);
  await expect(chosen(page)).toHaveText('Pension');
  await expect(figure(page)).toHaveText(wanted);
});

test('a huge yearly return stays in its cell', async ({ page }) => {
  await open(page, '/risk');
  await dropFile(page, 'rocket.csv', 'Date,Close\n2024-01-02,100\n2024-01-03,104\n2024-01-04,108.16');
  const cell = page.getByTestId('annualReturn');
  await expect(cell).toHaveText(`${((1.04 ** 252 - 1) * 100).toExponential(2)}%`);
  expect(await cell.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
});

test('a list with an unknown header is read once its columns have roles, and after a reload', async ({
  page,
}) => {
  await open(page, '/risk');
  await dropFiles(page, { 'mine.csv': 'Thing,Worth\nAAA,300\nBBB,100', ...PRICE_FILES });
  await press(page, 'Read as…');
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Role of Thing').selectOption('Symbol');
  await expect(dialog.getByText('No list of positions was found')).toBeVisible();
  await dialog.getByLabel('Role of Worth').selectOption('Market value');
  await expect(dialog.getByText('$400 in 2 holdings.')).toBeVisible();
  await press(page, 'Done');
  await expect(figure(page)).toHaveText(percent(0.75 * 0.1 + 0.25 * 0.05));
  // So slow that the old page writes its address after the reload has taken it.
  await page.route('**/risk', (route) => void setTimeout(() => route.continue(), 600));
  await page.reload();
  await expect(figure(page)).toHaveText(percent(0.75 * 0.1 + 0.25 * 0.05));
});

test('a reload loses no change, though neither the address nor the database has it yet', async ({ page }) => {
  await open(page, '/risk');
  await dropFiles(page, OWN_FILES);
  await expect(figure(page)).toHaveText(percent(RETURN_WITHOUT));
  await expect.poll(() => atob(page.url().split(/[=.]/).at(-2)!.slice(0, 60))).toContain('My portfolio');
  for (const [history, wanted, holdsBackDatabase] of [
    ['As AAA', RETURN_WITH_STAND_IN, false],
    ['Leave it out', RETURN_WITHOUT, true],
  ] as const) {
    await page.evaluate((holdsBack) => {
      window.history.replaceState = () => {};
      if (holdsBack)
        indexedDB.open = () =>
          Object.create(IDBOpenDBRequest.prototype, { addEventListener: { value() {} } });
    }, holdsBackDatabase);
    if (holdsBackDatabase) await press(page, 'Holdings and files…');
    await page.getByLabel('History of NEW').selectOption(history);
    await expect(figure(page)).toHaveText(percent(wanted));
    await page.reload();
    await expect(figure(page)).toHaveText(percent(wanted));
    await expect(chosen(page)).toHaveText('My portfolio');
  }
});

test('figures that are out of date keep their own currency', async ({ page }) => {
  await open(page, '/risk');
  await expect(page).toHaveURL(/#risk=/);
  await dropFile(page, 'depot.csv', 'Symbol,Value (EUR)\nAAA,300\nBBB,100');
  await expect(page.getByText(/no history yet/)).toBeVisible();
  await expect(page.getByRole('heading', { name: /^Growth of/ })).toHaveText('Growth of $1');
  await expect(chosen(page)).toHaveText('depot.csv');
  await dropFiles(page, PRICE_FILES);
  await expect(page.getByRole('heading', { name: /^Growth of/ })).toHaveText('Growth of €1');
});

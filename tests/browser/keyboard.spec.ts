import type { Locator, Page } from '@playwright/test';
import { expect, test, typeInto } from '../support/browser';

const button = (page: Page, name: string): Locator => page.getByRole('button', { name, exact: true });

test('a button that is disabled once pressed hands the focus on, but not a held key', async ({ page }) => {
  await page.goto('/forecast');
  await expect(page.locator('path.median')).toBeVisible();
  const [undo, redo] = [button(page, 'Undo'), button(page, 'Redo')];
  await typeInto(page, 'Withdrawal a year', '12345');
  await expect(undo).toBeEnabled();
  await undo.focus();
  await page.keyboard.down('Enter');
  await expect(redo).toBeFocused();
  await page.keyboard.down('Enter');
  await page.keyboard.up('Enter');
  await expect(undo).toBeDisabled();
  await page.keyboard.press('Space');
  await expect(undo).toBeFocused();

  // A pointer has no place to keep.
  await undo.click();
  await expect(undo).toBeDisabled();
  await expect(redo).not.toBeFocused();
});

test('a button that vanishes once pressed leaves the focus nearby', async ({ page }) => {
  await page.goto('/allocate');
  const wider = button(page, 'Try five asset classes');
  await wider.press('Enter');
  await expect(wider).toHaveCount(0);
  await expect(page.locator('main :focus')).toHaveCount(1);

  await page.goto('/markets');
  await page.getByRole('searchbox').fill('no such symbol');
  await button(page, 'Clear the filters').press('Enter');
  await expect(button(page, 'Clear the filters')).toHaveCount(0);
  await expect(page.locator('main :focus')).toHaveCount(1);
});

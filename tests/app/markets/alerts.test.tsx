import { composeStories } from '@storybook/react-vite';
import { screen, waitFor } from '@testing-library/react';
import user from '@testing-library/user-event';
import { expect, test } from 'vitest';
import * as stories from '@/app/markets/alerts/alerts.stories';
import { savedAlerts } from '@/lib/markets/client/saved';

const { None, Armed, Fired, Damaged } = composeStories(stories);
const saved = () => savedAlerts.list().map(({ value }) => value);
const level = () => screen.getByRole<HTMLInputElement>('textbox', { name: 'Alert at' });

test.each([
  [110, 'above'],
  [99.5, 'below'],
])('with the price at 100, an alert at %s watches %s', async (price, direction) => {
  await None.run();
  await user.type(level(), String(price));
  await user.click(
    screen.getByRole('button', { name: new RegExp(`^Add alert: at or ${direction} ${price}`) }),
  );
  expect(saved()).toEqual([{ version: 2, kind: 'price', symbol: 'SMPL', direction, level: price }]);
  expect(level().value).toBe('');
});

test('what is not a price adds nothing, and says why', async () => {
  await None.run();
  await user.type(level(), 'high{Enter}');
  expect(screen.getByRole('textbox', { description: /^Type a price/ })).toBe(level());
  expect(saved()).toEqual([]);
});

test('a move is measured from the price now, and a cross needs no figure', async () => {
  await None.run();
  await user.click(screen.getByRole('radio', { name: 'Move in %' }));
  const move = screen.getByRole('textbox', { name: 'Move, in %' });
  await user.type(move, '0{Enter}');
  expect(saved()).toEqual([]);
  await user.type(move, '.5%');
  screen.getByText('It fires at 99.50 or at 100.50.');
  await user.keyboard('{Enter}');
  await user.click(screen.getByRole('radio', { name: 'VWAP cross' }));
  await user.click(screen.getByRole('button', { name: 'Add alert: crosses its VWAP' }));
  expect(saved()).toEqual([
    { version: 2, kind: 'move', symbol: 'SMPL', from: 100, percent: 0.5 },
    { version: 2, kind: 'vwap', symbol: 'SMPL' },
  ]);
});

test('fired alerts stay on the page and in its title until they are dismissed', async () => {
  document.title = 'Risk · Fanline';
  await Fired.run();
  expect((await screen.findAllByRole('status')).map(({ textContent }) => textContent)).toEqual([
    expect.stringMatching(/SMPL at or above 105.*traded for 105\.25 at/),
    expect.stringContaining('SMPL moves 2% from 100.00 It traded for 97.90 (−2.10%) at'),
    expect.stringContaining('99.50, below the VWAP of 99.7500, in the minute from'),
  ]);
  document.title = 'Logs · Fanline';
  await waitFor(() => expect(document.title).toBe('(3) SMPL at or above 105.00 · Fanline'));
  await user.click(screen.getAllByRole('button', { name: 'Dismiss' })[0]);
  expect(document.title).toBe('(2) SMPL moves 2% from 100.00 · Fanline');
  await user.click(screen.getByRole('button', { name: 'Dismiss all 2' }));
  expect([saved(), screen.queryByRole('status'), document.title]).toEqual([[], null, 'Logs · Fanline']);
});

test('beyond three fired alerts, the earlier ones are behind a button', async () => {
  await Fired.run();
  await screen.findAllByRole('status');
  const [first] = saved();
  savedAlerts.save('early', { ...first, symbol: 'EARLY', fired: { ...first.fired, at: 1 } });
  const more = await screen.findByRole('button', { name: 'Show 1 earlier' });
  expect(screen.queryByText(/EARLY/, { selector: 'a' })).toBeNull();
  await user.click(more);
  expect(screen.getAllByRole('status')[3].textContent).toContain('EARLY');
});

test.each([
  [/^Remove SMPL at or above 105/, Armed],
  [/^Remove the alert/, Damaged],
])('%s removes it', async (name, story) => {
  await story.run();
  await user.click(await screen.findByRole('button', { name }));
  expect(saved()).toEqual([]);
});

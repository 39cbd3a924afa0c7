import { expect, test } from 'vitest';
import { moneyUnitOf } from '@/lib/ingest/cells/money-unit';
import { fanlineJson } from '@/tests/support/command';
import { scratchFolder } from '@/tests/support/files';

test.each<[number | undefined, string[]]>([
  [-2, ['amount_cents', 'amountInCents', 'AMOUNT_CENTS', 'Betrag (Cent)', 'Price (p)', 'total_pence']],
  [-6, ['cost_micros']],
  [3, ['Value ($000)', "Value ('000s)", 'Sales in thousands', 'Wert TEUR']],
  [6, ['Value ($m)', 'Sales (millions)']],
  [0, ['amount_minor', 'amountMinorUnits']],
  [
    undefined,
    ['amount', 'Weight (per cent)', 'percent', 'Cost Center', 'CENT', 'ALD(P)', 'Height (m)', 'Russell 1000'],
  ],
])('the exponent is %s in %j', (exponent, headers) => {
  expect(headers.map((header) => moneyUnitOf(header)?.exponent)).toEqual(headers.map(() => exponent));
});

test('quotes in cents stay so, with a warning', async () => {
  const folder = scratchFolder();
  const ticks = folder.write('ticks.csv', 'symbol,price_cents,size,timestamp\nA,450,2,1700000000');
  const prices = folder.write(
    'corn.csv',
    'Date,Close (cents)\n2024-01-02,450\n2024-01-03,460\n2024-01-04,455',
  );
  const results = await Promise.all([fanlineJson(['ticks', ticks]), fanlineJson(['risk', prices])]).finally(
    folder.remove,
  );
  expect(results[0].symbols.A.vwap).toBe(450);
  for (const { warnings } of results)
    expect(warnings.join()).toContain('is in cents, which are used as they are');
});

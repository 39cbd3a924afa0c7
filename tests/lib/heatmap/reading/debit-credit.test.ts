import { expect, test } from 'vitest';
import { openPoints } from '@/lib/heatmap/read';
import { readPoints } from '@/lib/heatmap/reading/held-points';
import { sourceOfBytes } from '@/lib/ingest/bytes/source';
import { utf8 } from '@/tests/support/files';
import { kernelModule } from '@/tests/support/kernels';

/** Gives each row a place, and reads the file with the kernel and without. */
async function read(table: string, options = {}) {
  const [header, ...rows] = table.split(' / ');
  const bytes = utf8([`lat,lon,${header}`, ...rows.map((row) => `35,-100,${row}`)].join('\n'));
  const amounts: number[] = [];
  const reading = await openPoints(kernelModule('ingest'), sourceOfBytes(bytes), options);
  const { warnings } = await reading.stream((points) => amounts.push(...points.amounts));
  const { points, amountScale } = readPoints(bytes, options);
  expect(Array.from(points.amounts, (amount) => amount / amountScale)).toEqual(amounts);
  return { amounts, warnings: warnings.join(' ') };
}

test.each([
  ['Debit,Credit / 100, / ,30 / 10.1,0.3', [100, -30, 9.8]],
  ['Debit Amount,Credit Amount,Balance / 100,0,900 / 0,30,930 / 5,-,925', [100, -30, 5]],
  ['Paid in,Paid out / ,100 / 30,', [100, -30]],
  ['Withdrawals,Deposits / -100, / ,30', [100, -30]],
  ['debit,credit / 100, / -100, / ,30', [100, -100, -30]],
  ['Soll,Haben / 100, / 7,', [100, 7]],
  ['amount,Debit/Credit / 100,D / 30,C', [100, -30]],
  ['amount,Transaction Type / 100,debit / 30,credit', [100, -30]],
  ['amount,CdtDbtInd / 100,DBIT / 30,CRDT', [100, -30]],
])('nets %s, and says so', async (table, amounts) => {
  expect(await read(table)).toEqual({ amounts, warnings: expect.stringContaining('as negative') });
});

test.each([
  ['amount,card_type / 100,Debit / 30,Credit', [100, 30]],
  ['amount,payment method / 100,Debit / 30,Credit', [100, 30]],
  ['amount,grade / 100,D / 30,C', [100, 30]],
  ['amount,type / -100,Debit / 30,Credit', [-100, 30]],
  ['amount,debit,credit / 100,100, / -30,,30', [100, -30]],
])('leaves %s as it is', async (table, amounts) => {
  expect(await read(table)).toEqual({ amounts, warnings: '' });
});

test('rejects a row with neither figure, an unreadable one, or no mark', async () => {
  expect(await read('debit,credit / 100, / , / 5,oops / ,1 / ,2')).toEqual({
    amounts: [100, NaN, NaN, -1, -2],
    warnings: expect.stringContaining('row 3 has no amount, row 4 has amount "oops"'),
  });
  expect(await read('amount,dr_cr / 100,DR / 30,')).toEqual({
    amounts: [100, NaN],
    warnings: expect.stringContaining('row 3 has no debit or credit mark'),
  });
});

test('follows the roles that the user gives', async () => {
  const amountsOf = async (table: string, options) => (await read(table, options)).amounts;
  expect(await amountsOf('a,b / 100,1', { roles: { a: 'debit', b: 'credit' } })).toEqual([99]);
  expect(await amountsOf('debit,credit / 100,1', { value: 'credit' })).toEqual([1]);
  expect(await amountsOf('amount,type / 100,Debit / 30,Credit', { roles: { type: 'category' } })).toEqual([
    100, 30,
  ]);
  await expect(read('a,b / 100,1', { roles: { a: 'debit' } })).rejects.toThrow('needs a credit column');
});

test.each([
  [
    'amount_cents / 1999 / -7',
    [19.99, -0.07],
    '"amount_cents" is in cents, and is read as its figures ÷ 100.',
  ],
  ['debit_cents,credit_cents / 1999, / ,500', [19.99, -5], '"credit_cents" is in cents'],
  ['Sales ($000) / 1.5 / 2', [1500, 2000], '× 1,000'],
  ['amount_minor / 1999 / 5', [1999, 5], 'minor units, which are used as they are'],
])('the unit that a header names is applied or warned of: %s', async (table, amounts, warning) => {
  expect(await read(table)).toEqual({ amounts, warnings: expect.stringContaining(warning) });
});

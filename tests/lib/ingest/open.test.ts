import { gzipSync } from 'node:zlib';
import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterAll, describe, expect, test } from 'vitest';
import { isInputError } from '@/lib/errors';
import { sourceOfBytes, watched } from '@/lib/ingest/bytes/source';
import { ticksOf } from '@/tests/lib/markets/support';
import { fanline } from '@/tests/support/command';
import { scratchFolder, utf8 } from '@/tests/support/files';
import { pipeOf } from '@/tests/support/sources';

const folder = scratchFolder();
afterAll(folder.remove);

const T0 = Date.UTC(2024, 2, 4, 9, 30);
const HEADER = ['time', 'symbol', 'price', 'size'];
const ROWS = [
  [T0, 'AB', 10, 1],
  [T0 + 1500, 'AB', 12, 3],
] as const;
const FIGURES = {
  symbols: { AB: { vwap: 11.5, totalVolume: 4, stdDev: 1, count: 2 } },
  rejected: 0,
  end: '2024-03-04T09:30:01.500Z',
};
const CSV = [HEADER, ...ROWS].join('\n');
const RECORDS = ROWS.map((row) => Object.fromEntries(HEADER.map((name, at) => [name, row[at]])));
const json = (value: unknown) => utf8(JSON.stringify(value));
const columnOf = (at: number) => ROWS.map((row) => row[at]);

function workbook(bookType: XLSX.BookType) {
  const book = XLSX.utils.book_new();
  XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet([['Read me']]), 'Notes');
  const rows = ROWS.map(([time, ...rest]) => [
    { t: 'n', v: time / 86_400_000 + 25_569, z: 'yyyy-mm-dd hh:mm:ss' },
    ...rest,
  ]);
  XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet([HEADER, ...rows]), 'Trades');
  return new Uint8Array(XLSX.write(book, { type: 'array', bookType }));
}

const parquet = new Uint8Array(
  parquetWriteBuffer({
    rowGroupSize: 1,
    columnData: [
      { name: 'time', data: ROWS.map(([time]) => new Date(time)), type: 'TIMESTAMP' },
      { name: 'symbol', data: columnOf(1), type: 'STRING' },
      { name: 'price', data: columnOf(2), type: 'DOUBLE' },
      { name: 'size', data: ROWS.map((row) => BigInt(row[3])), type: 'INT64' },
    ],
  }),
);

const FORMATS: Record<string, Uint8Array> = {
  CSV: utf8(CSV),
  'CSV with a mark, returns and Ctrl-Z': utf8(`\ufeff${CSV.replaceAll('\n', '\r\n')}\r\n\x1a`),
  'UTF-16 with tabs': Buffer.from(`\ufeff${CSV.replaceAll(',', '\t')}`, 'utf16le'),
  'columns lined up with spaces': utf8(CSV.replaceAll(',', '   ')),
  xlsx: workbook('xlsx'),
  xls: workbook('biff8'),
  Parquet: parquet,
  'a JSON list': json(RECORDS),
  'JSON lines': utf8(RECORDS.map((record) => JSON.stringify(record)).join('\n')),
  'JSON lines in envelopes': utf8(
    RECORDS.map((data) => JSON.stringify({ stream: 'trades', data })).join('\n'),
  ),
  'JSON in a wrapper': json({ code: 0, time: T0, result: { list: RECORDS, next: null } }),
  'JSON with its symbol after the list': json({
    trades: RECORDS.map(({ time, price, size }) => ({ t: time, p: price, s: size })),
    symbol: 'AB',
  }),
  'JSON keyed by symbol': json({
    trades: { AB: RECORDS.map(({ time, price, size }) => ({ time, price, size })) },
  }),
  'JSON rows with their names apart': json({ trades: { columns: HEADER, data: ROWS } }),
  'JSON rows under a header': json([HEADER, ...ROWS]),
  'JSON columns': json(Object.fromEntries(HEADER.map((name, at) => [name, columnOf(at)]))),
  "pandas' columns": json(Object.fromEntries(HEADER.map((name, at) => [name, { ...columnOf(at) }]))),
  'records with lists of their own': json(
    RECORDS.map((record) => ({ ...record, fees: [{ cost: 1 }, { cost: 2 }] })),
  ),
};

describe.each(Object.entries(FORMATS))('%s', (_, bytes) => {
  test('gives the same figures bare, gzipped, zipped and through a pipe', async () => {
    const zip = zipSync({
      'data/trades.dat': bytes,
      '__MACOSX/._trades.dat': utf8('x'),
      'README.txt': utf8('x'),
    });
    for (const file of [
      bytes,
      gzipSync(bytes),
      zip,
      gzipSync(zip),
      zipSync({ a: gzipSync(bytes) }, { level: 0 }),
    ])
      for (const source of [sourceOfBytes(file), pipeOf(file)])
        expect(await ticksOf(source)).toMatchObject(FIGURES);
  });

  test('cut or mutated, is read or refused, and never crashes the reader', async () => {
    const change = fc.tuple(
      fc.nat(bytes.length - 1),
      fc.oneof(fc.nat(255), fc.constantFrom(...utf8('"{}[],:\n\\-e0'))),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(change, { maxLength: 3 }),
        fc.option(fc.nat(bytes.length), { freq: 2 }),
        async (changes, end) => {
          const spoiled = Uint8Array.from(bytes);
          for (const [at, byte] of changes) spoiled[at] = byte;
          const result = await ticksOf(spoiled.subarray(0, end ?? undefined), { symbol: 'X' }).catch(
            (error: unknown) => (isInputError(error) ? null : Promise.reject(error)),
          );
          expect(result?.accepted ?? 0).toBeLessThanOrEqual(ROWS.length);
        },
      ),
      { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 40) },
    );
  });
});

describe('a file of several megabytes', () => {
  const COUNT = 40_000;
  // Prices alternate between 10 and 12, with sizes 1 and 3.
  const records = Array.from({ length: COUNT }, (_, at) => ({
    ...RECORDS[at % 2],
    time: T0 + at,
    note: 'x'.repeat(at % 30),
  }));
  const lines = records.map((record) => JSON.stringify(record));
  const frame = (from: number) =>
    `[null,null,"t","e",{"ticks":[${lines.slice(from, from + 500)}]}]\n[null,"1","t","phx_reply",{"status":"ok"}]`;
  test.each([
    ['CSV', [[...HEADER, 'note'], ...records.map((record) => Object.values(record))].join('\r\n')],
    ['a list', `[${lines}]`],
    [
      'an indented wrapper',
      JSON.stringify({ meta: { rows: COUNT }, data: { trades: records }, end: true }, null, 1),
    ],
    ['lines', lines.join('\n')],
    ['frames', Array.from({ length: COUNT / 500 }, (_, at) => frame(at * 500)).join('\n')],
    ['nested records', JSON.stringify(records.map((data) => ({ data })))],
    [
      'rows',
      JSON.stringify({ columns: HEADER, data: records.map((record) => Object.values(record).slice(0, 4)) }),
    ],
  ])('as %s is read whole, and not when it is cut', async (name, text) => {
    const whole = {
      symbols: { AB: { vwap: 11.5, totalVolume: 2 * COUNT, count: COUNT } },
      rejected: 0,
      warnings: [],
    };
    expect(await ticksOf(pipeOf(gzipSync(text)))).toMatchObject(whole);
    expect((await ticksOf(text, {}, 10)).symbols.AB).toMatchObject({ vwap: 11.5, count: 10 });
    await expect(ticksOf(gzipSync(text).subarray(0, -20))).rejects.toThrow('damaged or cut short');
    const cut = ticksOf(text.slice(0, text.lastIndexOf('AB') + 1));
    if (['CSV', 'lines', 'frames'].includes(name))
      expect(await cut).toMatchObject({ rejected: 1, warnings: [expect.any(String)] });
    else await expect(cut).rejects.toThrow('cut off');
  });

  test('reports progress, and stops when it is cancelled', async () => {
    const [stop, heard] = [new AbortController(), [] as number[]];
    const source = watched(sourceOfBytes(utf8(lines.join('\n'))), {
      signal: stop.signal,
      onProgress: (bytes) => heard.push(bytes) === 2 && stop.abort(),
    });
    await expect(ticksOf(source)).rejects.toMatchObject({ name: 'AbortError' });
    expect(heard).toEqual([2 ** 20, 2 ** 21]);
  });

  test('asks when a doubt first arises far into it', async () => {
    const rows = (last: string, time = (at: number) => `${T0 + at}`) =>
      ['time;symbol;price;size', ...records.map((_, at) => `${time(at)};ABCDEFGHIJK;10;1`), last].join('\n');
    await expect(ticksOf(rows(`${T0};AB;1.234;1`))).rejects.toThrow(`"1.234" (row ${COUNT + 2})`);
    await expect(ticksOf(rows('01/02/2024 10:00;AB;1;1', () => '01/01/2024 10:00'))).rejects.toMatchObject({
      field: 'dateOrder',
    });
    await expect(ticksOf(Buffer.from(rows(`${T0};NESTLÉ;1;1`), 'latin1'))).rejects.toMatchObject({
      field: 'encoding',
    });
  });
});

test('a zip of several files asks which, and one with a wrong checksum is refused', async () => {
  const zip = Buffer.from(zipSync({ 'a.csv': utf8('x'), 'b.csv': utf8(CSV) }));
  await expect(ticksOf(zip)).rejects.toMatchObject({ field: 'entry', answers: ['a.csv', 'b.csv'] });
  expect(await ticksOf(zip, { entry: 'b.csv' })).toMatchObject(FIGURES);
  zip[zip.lastIndexOf('PK\x01\x02') + 16] ^= 1;
  await expect(ticksOf(zip, { entry: 'b.csv' })).rejects.toThrow('damaged');
});

test('an archive that unpacks without end is refused', async () => {
  const member = gzipSync(`${T0},AB,10,1\n`.repeat(400_000));
  const bomb = folder.write(
    'bomb.gz',
    gzipSync(Buffer.concat([gzipSync(`${HEADER}\n`), ...Array(3000).fill(member)])),
  );
  expect(await fanline(['ticks', bomb])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('200 times its size'),
  });
  await expect(
    ticksOf([1, 2, 3, 4].reduce<Uint8Array>((bytes) => gzipSync(bytes), utf8(CSV))),
  ).rejects.toThrow('more than 3 times');
  await expect(ticksOf(`${CSV}\n"${'x'.repeat(40 * 2 ** 20)}`)).rejects.toThrow(
    'Row 4, which may open a quotation mark that never closes, is longer than 16 MB',
  );
});

test.each([
  ['\x28\xb5\x2f\xfd', 'Zstandard'],
  ['BZh91AY&SY', 'bzip2'],
  ['%PDF-1.7', 'PDF'],
  ['ARROW1', 'Arrow'],
  ['SQLite format 3', 'SQLite'],
  ['<?xml version="1.0"?><kml xmlns="x">', 'KML'],
  ['\x01\x00\x00\x07\x09', 'not a text file'],
])('%j is refused by its name', async (start, name) => {
  await expect(ticksOf(Buffer.from(start, 'latin1'))).rejects.toThrow(name);
});

describe('code pages', () => {
  const file = (header: string, symbol: string) =>
    Buffer.concat([Buffer.from(header, 'hex'), utf8(`\n${T0},`), Buffer.from(symbol, 'hex'), utf8(',10,1')]);
  const ascii = Buffer.from(HEADER.join()).toString('hex');

  test.each([
    ['Shift JIS', '93fa8e9e2c96c195bf2c89bf8a692c909497ca', '83678388835e', 'トヨタ'],
    ['GBK', 'cab1bce42cb4fac2eb2cbcdbb8f12ccafdc1bf', 'c3a9cca8', '茅台'],
    ['Windows-1251', 'c2f0e5ecff2cd2e8eae5f02cd6e5ede02ccaeeebe8f7e5f1f2e2ee', 'd1e1e5f0', 'Сбер'],
    ['Windows-1252', ascii, '4e6573746ce92080', 'Nestlé €'],
  ])('%s is recognised', async (_, header, symbol, name) => {
    expect(await ticksOf(file(header, symbol))).toMatchObject({
      symbols: { [name]: { count: 1 } },
      warnings: [],
    });
  });

  test('one that no word gives away is asked about', async () => {
    await expect(ticksOf(file(ascii, 'd1e1e5f0'))).rejects.toMatchObject({
      field: 'encoding',
      replies: expect.arrayContaining([
        { label: 'Cyrillic: Сбер,10,1', options: { encoding: 'windows-1251' } },
      ]),
    });
    expect(Object.keys((await ticksOf(file(ascii, 'd1e1e5f0'), { encoding: 'cp1251' })).symbols)).toEqual([
      'Сбер',
    ]);
  });
});

test('the command reads standard input, and no file can steer the terminal', async () => {
  expect(JSON.parse((await fanline(['ticks', '-', '--json'], {}, gzipSync(CSV))).stdout)).toMatchObject(
    FIGURES,
  );
  const { status, stderr } = await fanline(['ticks', '-'], {}, 'left\x1b[31m\x9bright,what,how\n1,2,3\n');
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^fanline: standard input: .*"left \[31m right".*--role COLUMN=price/),
  ]);
});

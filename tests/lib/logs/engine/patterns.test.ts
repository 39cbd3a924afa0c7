import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LogEngine } from '@/lib/logs/engine/engine';
import { patternRows } from '@/lib/logs/engine/patterns/table';
import { trendOf } from '@/lib/logs/engine/patterns/trend';
import { LogScanner } from '@/lib/logs/engine/scanner';
import { LOG_LIMITS } from '@/lib/logs/schema';
import { seededUniform } from '@/lib/stats/seeded';
import { T0 } from '@/tests/support/feeds';
import { ALL, entry, module, S0, scan } from '@/tests/support/log-entries';
import { summariseLog } from '@/tests/support/logs';
import { jsonLines } from '../reading/samples';

const RANGE = { from: S0, to: S0 + 100 };
const rowsOf = (engine: LogEngine, listed = RANGE) =>
  patternRows(engine.patterns, { range: RANGE, listed, order: 'count' });
/** A word without digits, which only its variety shows to be a name. */
const nameOf = (number: number): string =>
  `z${[...String(number)].map((digit) => 'ghijklmnop'[+digit]).join('')}`;

function countsOf(messages: string[]): Record<string, number> {
  const engine = new LogEngine(module);
  engine.add(scan(messages.map((message) => entry(T0, 'INFO', message))));
  return Object.fromEntries(rowsOf(engine).map(({ text, count }) => [text, count]));
}

test('counts, first sight and entries equal a plain loop, whoever scored them', () => {
  const kinds: [string, string, (id: number) => string][] = [
    ['INFO', 'Paid order <*> in <*> ms', (id) => `Paid order ${id} in ${id % 7}.5 ms`],
    ['ERROR', 'Paid order <*> in <*> ms', (id) => `Paid order ord_${id} in 9 ms`],
    ['WARN', 'Größe: user=<*>', (id) => `Größe: user=${nameOf(id)}`],
    ['ERROR', 'Lost <*>', (id) => `Lost ${id}\n  at ${nameOf(id)}`],
  ];
  const row = fc.tuple(fc.nat(3), fc.nat(99_999), fc.nat(1e6));
  const [scanner, batch] = [
    new LogScanner(module),
    fc.tuple(fc.array(row, { maxLength: 30, size: 'max' }), fc.boolean()),
  ];
  fc.assert(
    fc.property(fc.array(batch, { maxLength: 3 }), fc.integer({ min: 1, max: 100 }), (batches, seconds) => {
      const [engine, all] = [new LogEngine(module), batches.flatMap(([rows]) => rows)];
      for (const [rows, isScored] of batches) {
        const entries = rows.map(([kind, at, id]) =>
          entry(T0 + at, kinds[kind][0], kinds[kind][2](id), isScored ? 0.5 : undefined),
        );
        engine.add(scanner.scan(JSON.stringify(entries)));
      }
      const listed = { from: S0, to: S0 + seconds };
      const expected = kinds.flatMap(([level, text], kind) => {
        const times = all.filter((each) => each[0] === kind).map(([, at]) => at);
        const count = times.filter((at) => at < seconds * 1000).length;
        return count > 0 ? [[level.toLowerCase(), text, count, count, T0 + Math.min(...times)]] : [];
      });
      const found = rowsOf(engine, listed).map(({ id, level, text, count, firstAt }) => [
        level,
        text,
        count,
        engine.list(listed, ALL, id).pattern!.kept,
        firstAt,
      ]);
      expect(found.sort()).toEqual(expected.sort());
    }),
    { numRuns: 40 },
  );
});

test('names merge from the ninth, with all their entries; words that say what happened do not', () => {
  const many = (count: number, write: (name: string, at: number) => string): string[] =>
    Array.from({ length: count }, (_, at) => write(nameOf(at), at));
  expect(Object.keys(countsOf(many(8, (name) => `User ${name} signed in`)))).toHaveLength(8);
  expect(countsOf([...many(5000, (name) => `User ${name} signed in`), 'User root signed out'])).toEqual({
    'User <*> signed in': 5000,
    'User root signed out': 1,
  });
  expect(countsOf(many(50, (name, at) => `Sent from ${name} to ${nameOf(at + 99)}`))).toEqual({
    'Sent from <*> to <*>': 50,
  });
  expect(Object.keys(countsOf(many(20, (name) => `Connection ${name}`)))).toHaveLength(20);

  const engine = new LogEngine(module);
  engine.add(scan(many(20, (name) => `User ${name} signed in`).map((message) => entry(T0, 'INFO', message))));
  // The first of them was chosen before the merge.
  expect(engine.list(RANGE, ALL, 0)).toMatchObject({
    matching: 20,
    pattern: { text: 'User <*> signed in', counted: 20 },
  });
});

test('a hex id is masked though it has no digit, and a word of hex letters is not', () => {
  const ids = ['3fa1c', 'ffbae', 'FFBAE', 'acbd', 'req_ffbae', 'req-7', '12 ffbae'];
  expect(countsOf(ids.map((id) => `Served ${id} in 3 ms`))).toEqual({ 'Served <*> in <*> ms': ids.length });
  const worded = ['Added a feed', 'Bad dead-letter news-feed', 'read EBADF', 'Set max-fee in db'];
  expect(Object.keys(countsOf(worded))).toEqual(worded);
});

test.each([
  ['ERROR', 'User * signed in', ['ann'], 'bob', false],
  ['ERROR', 'No quota for user "*"', ['ann.lee'], 'bob.roy', false],
  ['INFO', 'Sent the report to *', ['ann', 'bob'], 'cyd', false],
  ['WARN', 'Failed password for * from 10.0.0.1', ['ann', 'bob', 'root'], 'cyd', false],
  ['INFO', 'Welcome *', [...'ghijklmn'], 'cyd', false],
  ['ERROR', 'Timeout waiting for *', ['redis', 'kafka'], 'postgres', true],
  ['ERROR', 'User * failed', ['login'], 'lookup', true],
  ['INFO', 'User * by admin', ['created'], 'deleted', true],
  ['INFO', 'Connection *', ['opened', 'closed', 'reused'], 'refused', true],
])('%s "%s", after %j: %s is new, %s', (level, wording, earlier, late, isNew) => {
  const engine = new LogEngine(module);
  const said = (word: string, at: number) => entry(at, level, wording.replace('*', word));
  // The late one arrives first: what counts is its date.
  engine.add(scan([said(late, T0 + 90_000), ...earlier.map((word) => said(word, T0))]));
  expect(rowsOf(engine).find(({ example }) => example.includes(late))!.trend).toBe(isNew ? 'new' : 'rare');
});

test('a new message is new once, however many users it names', () => {
  const engine = new LogEngine(module);
  const locked = ['ann', 'bob', 'cyd'].map((name) => entry(T0 + 90_000, 'ERROR', `Locked out user ${name}`));
  engine.add(scan([entry(T0, 'INFO', 'Started'), ...locked]));
  expect(rowsOf(engine).filter(({ trend }) => trend === 'new')).toMatchObject([
    { text: 'Locked out user ann' },
  ]);
});

test('past the limit nothing is uncounted, errors keep their room, and expired patterns make way', () => {
  const engine = new LogEngine(module);
  const junk = Array.from({ length: LOG_LIMITS.patterns + 7 }, (_, at) => entry(T0, 'INFO', nameOf(at)));
  engine.add(scan([...junk, entry(T0, 'ERROR', 'Disk full')]));
  const rows = rowsOf(engine);
  expect([rows.length, rows[0].text, rows[0].count]).toEqual([LOG_LIMITS.patterns + 2, null, 7]);
  expect(rows.at(-1)!.text).toBe('Disk full');
  engine.release(S0);
  engine.add(scan([{ ...junk.at(-1), timestamp: T0 + 5000 }, entry(T0 + 5000, 'ERROR', 'Disk full')]));
  expect(rowsOf(engine).map(({ text, firstAt }) => [text, firstAt])).toEqual([
    ['Disk full', T0],
    [junk.at(-1)!.message, T0 + 5000],
  ]);
});

test('a steady random rate is seldom called anything else, however little of the time was watched', () => {
  const random = seededUniform(1);
  let wrong = 0;
  for (let trial = 0; trial < 1000; trial++) {
    const watched = 5 + (trial % 26);
    const counts = new Array<number>(30).fill(0);
    for (let left = 10 + trial; left > 0; left--) counts[29 - Math.floor(random() * watched)]++;
    wrong += Number(
      trendOf(
        counts,
        counts.map((_, at) => (at < 30 - watched ? 0 : 10)),
      ) !== 'steady',
    );
  }
  expect(wrong).toBeLessThanOrEqual(5);
});

test('a file of several hours, with a stray date, has each trend, and trouble first', async () => {
  const kinds: [string, string, (minute: number) => number][] = [
    ['ERROR', 'Pool exhausted', (minute) => Number(minute >= 250)],
    ['WARN', 'Queue long', (minute) => (minute >= 240 ? 4 : 1)],
    ['WARN', 'Retrying', (minute) => (minute === 100 ? 100 : Number(minute % 10 === 0))],
    ['ERROR', 'Card declined', () => 1],
    ['INFO', 'Served', () => 10],
    ['INFO', 'Settled', (minute) => Number(minute < 200)],
    ['INFO', 'Started', (minute) => Number(minute === 0)],
  ];
  const lines = Array.from({ length: 300 }, (_, minute) =>
    kinds.flatMap(([level, message, rate]) =>
      Array.from({ length: rate(minute) }, (_, at) =>
        entry(T0 + minute * 60_000 + ((at * 1000) % 60_000), level, message),
      ),
    ),
  ).flat();
  const { patterns, patternCount } = await summariseLog(
    jsonLines(entry(T0 - 1e11, 'INFO', 'Served'), ...lines),
  );
  expect(patterns.map(({ pattern, count, trend }) => [pattern, count, trend])).toEqual([
    ['Pool exhausted', 50, 'new'],
    ['Queue long', 480, 'rising'],
    ['Retrying', 129, 'burst'],
    ['Card declined', 300, 'steady'],
    ['Served', 3001, 'steady'],
    ['Settled', 200, 'falling'],
    ['Started', 1, 'rare'],
  ]);
  expect([patternCount, patterns[0].firstSeen]).toEqual([7, new Date(T0 + 250 * 60_000).toISOString()]);
});

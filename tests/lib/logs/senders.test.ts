import { describe, expect, test } from 'vitest';
import { identityOf, readDelivery } from '@/lib/logs/server/drain/delivery';
import { readEntries } from '@/tests/support/logs';
import { vercelEntry } from './server/deliveries';

const AT = 1_700_000_000_000;
const ID = '0b6f5c1e-7d2a-4c11-9e30-5a4b3c2d1e0f';
const REPORT = `REPORT RequestId: ${ID}\tDuration: 12.5 ms`;

const read = (body: unknown) => readDelivery(new TextEncoder().encode(JSON.stringify(body)));
async function headOf(body: unknown): Promise<string> {
  const { entries, rejected } = await read(body);
  expect([entries.length, rejected]).toEqual([1, 0]);
  return `${entries[0].level} ${entries[0].message!.split('\n')[0]}`;
}

describe('Vercel', () => {
  const record = (fields: object): object =>
    vercelEntry(1, AT, 'info', {
      path: '/pay',
      proxy: { method: 'GET', path: '/pay?_rsc=kqzab' },
      ...fields,
    });
  const stamped = (line: string): string => `2023-11-14T22:13:20.000Z\t${ID}\t${line}`;
  const invocation = (...lines: string[]): string =>
    [`START RequestId: ${ID} Version: $LATEST`, ...lines, `END RequestId: ${ID}`, REPORT, ''].join('\n');
  const failed = invocation(stamped('INFO\tCharging'), stamped('ERROR\tPool exhausted'), '    at pay.js:3');

  test.each([
    ['an invocation without output', { message: invocation(), statusCode: 200 }, 'info GET /pay 200'],
    ['one with escaped line ends', { message: invocation().replaceAll('\n', '\\n') }, 'info GET /pay'],
    ['one with output', { message: invocation(stamped('INFO\tCharging')) }, 'info Charging'],
    ['one that logged an error', { message: failed, statusCode: 200 }, 'error Pool exhausted'],
    ['one in Python', { message: invocation(`[ERROR]\t${stamped('No card')}`) }, 'error No card'],
    [
      'one that timed out',
      { message: invocation('Charging', stamped('Task timed out after 10.01 seconds')), statusCode: 504 },
      'error Task timed out after 10.01 seconds',
    ],
    ['one that crashed', { message: invocation('Charging'), statusCode: -1 }, 'error GET /pay crashed'],
    ['a request that failed', { statusCode: 502 }, 'error GET /pay 502'],
    ['a revalidation', { proxy: { method: 'GET', statusCode: -1 } }, 'info GET /pay'],
    ['a request with no level, message or status', { level: undefined, type: 'stdout' }, 'info GET /pay'],
    ['middleware that failed', { type: 'middleware-invocation', message: 'x', statusCode: 500 }, 'error x'],
    ['a routine line of a failed request', { message: 'Charging', statusCode: 500 }, 'info Charging'],
    ['pino on stdout', { message: '{"level":50,"hostname":"a","msg":"Declined"}' }, 'error Declined'],
    ['a routine line on stderr', { level: 'error', message: '[INFO] Charging' }, 'info Charging'],
    ['an error that mentions a level', { level: 'error', message: 'No INFO block' }, 'error No INFO block'],
    ['an error with a status', { level: 'error', message: '{"msg":"Odd","status":200}' }, 'error Odd'],
    ['stderr with no level', { level: undefined, type: 'stderr', message: 'No id' }, 'error No id'],
    ['colours', { level: 'error', message: '\x1b[31mPoolError\x1b[39m: full' }, 'error PoolError: full'],
  ])('%s', async (_, fields, expected) => expect(await headOf([record(fields)])).toBe(expected));

  test('an invocation keeps its output in order, below its worst line', async () => {
    const { entries } = await read([record({ message: failed })]);
    expect(entries[0].message).toBe(
      `Pool exhausted\nINFO\tCharging\nERROR\tPool exhausted\n    at pay.js:3\n${REPORT}`,
    );
  });

  test('an entry is known again, and told from another with its id', async () => {
    const { entries } = await read([failed, failed, invocation()].map((message) => record({ message })));
    expect(new Set(entries.map(identityOf)).size).toBe(2);
  });
});

describe('OpenTelemetry', () => {
  const pairs = (values: Record<string, string>): object[] =>
    Object.entries(values).map(([key, stringValue]) => ({ key, value: { stringValue } }));
  const delivery = (fields: object): object => ({
    resourceLogs: [{ scopeLogs: [{ logRecords: [{ timeUnixNano: `${AT}000000`, ...fields }] }] }],
  });
  const thrown = pairs({ 'exception.type': 'TypeError', 'exception.message': 'no cart' });
  const status = [{ key: 'http.response.status_code', value: { intValue: '503' } }];

  test.each([
    ['an exception alone', { severityNumber: 17, body: {}, attributes: thrown }, 'error TypeError: no cart'],
    ['one without a severity', { eventName: 'exception', attributes: thrown }, 'error TypeError: no cart'],
    [
      'a body with members',
      { severityNumber: 13, body: { kvlistValue: { values: pairs({ user: 'ann', msg: 'Slow' }) } } },
      'warn Slow',
    ],
    [
      'an event with members',
      { severityNumber: 9, eventName: 'view', body: { kvlistValue: { values: pairs({ title: 'Cart' }) } } },
      'info view',
    ],
    [
      'attributes alone',
      { body: { stringValue: '' }, attributes: status },
      'error http.response.status_code=503',
    ],
    [
      'a severity beside a status',
      { severityNumber: 9, body: { stringValue: 'x' }, attributes: status },
      'info x',
    ],
    [
      'JSON beside a severity',
      { severityNumber: 17, body: { stringValue: '{"msg":"Down","user":"ann"}' } },
      'error Down',
    ],
    [
      'an unset severity, and JSON',
      { severityNumber: 0, body: { stringValue: '{"level":"error","msg":"Down"}' } },
      'error Down',
    ],
    [
      'an unset severity, and an exception',
      { severityNumber: 0, attributes: thrown },
      'error TypeError: no cart',
    ],
    [
      'a level among the attributes',
      { body: { stringValue: 'Slow' }, attributes: pairs({ level: 'warning' }) },
      'warn Slow',
    ],
    [
      'text as bytes',
      { severityNumber: 9, body: { bytesValue: Buffer.from('Größe').toString('base64') } },
      'info Größe',
    ],
    ['bytes that are no text', { severityNumber: 9, body: { bytesValue: '//4=' } }, 'info //4='],
  ])('%s', async (_, fields, expected) => expect(await headOf(delivery(fields))).toBe(expected));

  const failure = { timeUnixNano: `${AT}000000`, severityNumber: 17, body: {}, attributes: thrown };
  const inProtoNames = JSON.stringify(delivery(failure)).replace(/"[a-z]+[A-Z]\w*":/g, (key) =>
    key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`),
  );
  test.each([
    ["protobuf's names", JSON.parse(inProtoNames)],
    ['names of both kinds', { resourceLogs: [{ scopeLogs: [{ log_records: [failure] }] }] }],
    [
      "an old collector's",
      { resourceLogs: [{ scopeLogs: [], instrumentationLibraryLogs: [{ logs: [failure] }] }] },
    ],
    ['no scopes', { resourceLogs: [{ logRecords: [failure] }] }],
    ['objects in place of lists', { resourceLogs: { scopeLogs: { logRecords: failure } } }],
  ])('a request with %s loses nothing', async (_, body) =>
    expect(await headOf(body)).toBe('error TypeError: no cart'),
  );

  test('a part that cannot be read is refused, and only an empty one passes for empty', async () => {
    await expect(read({ resourceLogs: [{ scopeLogs: [{ lines: 3 }] }] })).rejects.toThrow(
      /no usable.*"lines"/,
    );
    const empty = { resource: {}, schemaUrl: 'a', scopeLogs: [{ scope: { name: 'a' }, logRecords: [] }] };
    expect(await read({ resourceLogs: [empty] })).toEqual({ entries: [], own: 0, rejected: 0 });
  });

  test('an exception stands below the body', async () => {
    const { entries } = await read(delivery({ body: { stringValue: 'Not paid' }, attributes: thrown }));
    expect(entries[0].message).toBe('Not paid\nTypeError: no cart');
  });
});

test("a file of Vercel's records has the drain's errors, even past the lines that are sampled", async () => {
  const routine = Array.from({ length: 400 }, (_, at) =>
    vercelEntry(at, AT, 'info', { message: 'Charging' }),
  );
  const crash = vercelEntry(400, AT, 'info', { message: '', path: '/pay', statusCode: -1 });
  const file = Buffer.from([...routine, crash].map((each) => JSON.stringify(each)).join('\n'));
  const { all } = await readEntries(file);
  expect(all.filter(({ level }) => level === 'error')).toMatchObject([
    { message: expect.stringMatching(/\/pay crashed/) },
  ]);
});

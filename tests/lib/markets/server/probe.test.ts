import { describe, test, vi, type TestContext } from 'vitest';
import { probeFeed } from '@/lib/markets/server/probe';
import { tick } from '@/tests/support/feeds';
import { kernelModule } from '@/tests/support/kernels';
import { startMarketApp, type Habits } from '@/tests/support/market-app';

vi.setConfig({ maxConcurrency: 64 });

const module = kernelModule('markets');
const current = (): object => ({ ticks: [{ ...tick('A', 1, 1, Date.now()), side: 'buy', id: 1 }] });
let dayVolume = 0;
let sent = 0;
const trade = (more: object): object => ({ ...tick('A', 1, 1, Date.now()), ...more });
const aged = (hours: number) => () => ({ ticks: [tick('A', 1, 1, Date.now() - hours * 3_600_000)] });

/** A feed that sends `payload` many times a second, and a function that gives the doctor's line for it. */
async function doctorOf(
  { onTestFinished }: TestContext,
  habits: Habits,
  payload?: () => object,
  event?: string,
) {
  const app = await startMarketApp(habits);
  const timer = setInterval(() => payload && app.broadcast(payload(), 'market:data', event), 50);
  onTestFinished(async () => void (clearInterval(timer), await app.close()));
  return (env: Record<string, string> = {}) =>
    probeFeed({ FEED_URL: app.url, ...env }, AbortSignal.timeout(15_000), module, 1000).then(
      (detail) => `ok ${detail}`,
      (error) => `FAILED ${error.message}`,
    );
}

describe.concurrent("the doctor's check of the feed", () => {
  test('passes one that works, though it opens with an old tick, and says how it is read', async (context) => {
    const doctor = await doctorOf(context, { cached: aged(1) }, current);
    context
      .expect(await doctor())
      .toMatch(
        /^ok .* 0 rejected.*Read as symbol=symbol,price=price,volume=volume,timestamp=timestamp,side=side; not read: id/,
      );
  });

  test("asks whose side it is, where that may be the maker's", async (context) => {
    const match = () => ({ ...tick('A', 1, 1, Date.now()), maker_order_id: '8c97', side: 'sell' });
    const doctor = await doctorOf(context, {}, match);
    context.expect(await doctor()).toMatch(/not read: maker_order_id, side\. .*add maker_side=side/);
    context
      .expect(await doctor({ FEED_FIELDS: 'maker_side=side' }))
      .toMatch(/,maker_side=side; not read: maker_order_id\.$/);
  });

  test('points out a side in code, and passes it once its values are stated', async (context) => {
    const doctor = await doctorOf(context, {}, () => trade({ type: 0 }));
    context.expect(await doctor()).toMatch(/^ok .*add side=type,buy=VALUE,sell=VALUE/);
    context.expect(await doctor({ FEED_FIELDS: 'side=type,buy=0,sell=1' })).toMatch(/^ok .*,side=type\.$/);
  });

  test('connects from the origin of the pages in direct mode only', async (context) => {
    const doctor = await doctorOf(context, { origins: ['https://desk.example'] }, current);
    const [relay, blocked, allowed] = await Promise.all([
      doctor(),
      doctor({ FEED_MODE: 'direct' }),
      doctor({ FEED_MODE: 'direct', FANLINE_URL: 'https://desk.example/' }),
    ]);
    context.expect(blocked).toMatch(/^FAILED .*http:\/\/127.0.0.1:3000.*check_origin/);
    context.expect([relay, allowed].map((line) => line.slice(0, 3))).toEqual(['ok ', 'ok ']);
  });

  test.for<[string, Habits, (() => object) | undefined, Record<string, string>, RegExp]>([
    [
      'a topic that is accepted and silent',
      {},
      current,
      { FEED_TOPIC: 'market:dta' },
      /no ticks came.*FEED_TOPIC/,
    ],
    [
      'one refused topic of two',
      { refuse: (topic) => (topic === 'x' ? { reason: 'unmatched topic' } : undefined) },
      current,
      { FEED_TOPIC: 'market:data,x' },
      /1 of 2 topics.*"x" \(unmatched topic\)/,
    ],
    ['five-hour-old times', {}, aged(5), {}, /5 h old.*without a zone/],
    ['times from the future', {}, aged(-0.1), {}, /6 min in the future/],
    [
      "a volume that is the day's so far",
      {},
      () => ({ ticks: Array.from({ length: 12 }, () => tick('A', 1, (dayVolume += 3), Date.now())) }),
      {},
      /only ever rises/,
    ],
    [
      'one trade in two kinds of message',
      {},
      (
        (timestamp) => () =>
          trade({ timestamp, type: sent++ % 2 ? 'trade' : 'timesale' })
      )(Date.now()),
      {},
      /count twice\. Add only=type:t\w+ or only=type:t/,
    ],
    ['a kind that never comes', {}, current, { FEED_FIELDS: 'only=type:x' }, /matched only=type:x/],
    [
      'signed sizes',
      {},
      () => ({ ticks: [trade({}), trade({}), trade({ volume: -1 })] }),
      {},
      /add side=@sign/,
    ],
    [
      'a side in code',
      {},
      () => trade({ type: 0 }),
      { FEED_FIELDS: 'side=type' },
      /\{type: 0\}.*buy=VALUE,sell=VALUE/,
    ],
    [
      "a trade's id for a symbol",
      {},
      () => ({ id: 'A', trades: [trade({ id: `n${performance.now()}` })] }),
      { FEED_FIELDS: 'symbol=id' },
      /set symbol=\.\.\/id/,
    ],
    ['empty lists', {}, () => ({ ticks: [] }), {}, /lists were empty/],
    ['quotes', {}, () => ({ symbol: 'A', price: 1, time: Date.now() }), {}, /No field looks like the volume/],
    [
      'two letters that could each be the size',
      {},
      () => ({ sym: 'A', p: 1.5, s: 100, q: 4455, t: Date.now() }),
      {},
      /timestamp=t\. Add volume=KEY, with one of s, q/,
    ],
    [
      'a q that may be a sequence number, once the time is named',
      {},
      () => ({ sym: 'A', p: 1.5, s: 100, q: 4455, t: Date.now() }),
      { FEED_FIELDS: 'timestamp=t' },
      /Add volume=KEY, with one of s, q/,
    ],
    ['the other frame version', { version: 1 }, current, {}, /vsn=1.0.0/],
    [
      'a token in the wrong place',
      { authToken: 'abc' },
      current,
      { FEED_TOKEN: 'abc' },
      /set FEED_AUTH_TOKEN/,
    ],
    ['an authToken that is not taken', {}, current, { FEED_AUTH_TOKEN: 'abc' }, /needs Phoenix 1.8/],
  ])('fails %s', async ([, habits, payload, env, expected], context) => {
    const line = await (await doctorOf(context, habits, payload))(env);
    context.expect(line).toMatch(/^FAILED /);
    context.expect(line).toMatch(expected);
  });

  test.for<[string, () => object, string?]>([
    ['another event', current, 'trade'],
    ['q beside t', () => ({ s: 'A', p: 1.5, q: 2, t: Date.now() })],
    ["Bybit's names", () => ({ T: Date.now(), s: 'A', S: 'Buy', v: '0.001', p: '16578.50' })],
    ['other names', () => ({ market: 'A', tradeId: '1', px: '4.5', shares: '0.12', ts: `${Date.now()}` })],
    ['short names', () => ({ data: [{ s: 'A', p: 1.5, v: 2, t: Date.now() }] })],
    [
      'a size called s, and a T that is no time',
      () => ({ T: 't', S: 'A', p: 1.5, s: 2, t: new Date().toISOString() }),
    ],
    [
      'another event, list and names',
      () => ({ rows: [{ code: 'A', last: '2', shares: 3, at: Date.now() }] }),
      'up',
    ],
  ])('names the settings that then read %s', async ([, payload, event], context) => {
    const doctor = await doctorOf(context, {}, payload, event);
    const line = await doctor();
    const advised = [...line.matchAll(/(FEED_[A-Z]+)=(\S+)\./g)].map(([, name, value]) => [name, value]);
    context.expect(line).toMatch(/^FAILED /);
    context.expect(await doctor(Object.fromEntries(advised))).toMatch(/^ok /);
  });
});

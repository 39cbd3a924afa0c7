import fc from 'fast-check';
import { expect, test } from 'vitest';
import { METHODS, REBALANCINGS, SHRINKAGES } from '@/lib/allocate/schema';
import {
  kernelEngine,
  monthlyTable,
  plainCovariance,
  randomReturns,
  range,
  sum,
} from '@/tests/support/allocation';

const engine = kernelEngine();
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 12));
const HALVES = { A: 0.5, B: 0.5 };
const SWING = monthlyTable({ A: [0.5, 0, -0.5, 0.1], B: [0, 0, 0, 0] });

test('a trade costs its share of wealth, and the first purchase is free', async () => {
  const result = await engine.backtest({ weights: HALVES, rebalance: 'monthly', cost: 0.01 }, SWING);
  // A drifts to 60% after the first month, and to a third after the third.
  expect(result.trades.map(({ turnover }) => turnover)).toEqual(near([0, 0.2, 0, 1 / 3]));
  expect([...result.returns]).toEqual(near([0.25, -0.002, -0.25, (1 - 0.01 / 3) * 1.05 - 1]));
  expect(result.growth).toBeCloseTo(1.25 * 0.998 * 0.75 * (1 - 0.01 / 3) * 1.05, 12);
  expect(result.figures).toMatchObject({
    observations: 4,
    maxDrawdown: expect.closeTo(0.998 * 0.75 - 1, 12),
  });
  expect(result.inSample).toBe(false);
});

test('without rebalancing, each holding just compounds', async () => {
  const { growth, turnover, held } = await engine.backtest(
    { weights: HALVES, rebalance: 'none', cost: 0.01 },
    SWING,
  );
  expect([growth, turnover]).toEqual(near([0.5 * 1.5 * 0.5 * 1.1 + 0.5, 0]));
  expect(held.weights.map(([a]) => a)).toEqual(near([0.5, 0.6, 0.6, 3 / 7]));
});

test.each([
  [{ rebalance: 'quarterly' }, [0, 3]],
  [{ rebalance: 'quarterly', from: '2000-02-01' }, [0, 2]],
  [{ rebalance: 'none', band: 0.15 }, [0]],
  [{ rebalance: 'none', band: 0.08 }, [0, 1, 3]],
  [{ rebalance: 'none', band: 0.1 }, [0]],
] as const)('%j trades before the periods %j', async (rule, periods) => {
  const { trades } = await engine.backtest({ weights: HALVES, ...rule }, SWING);
  expect(trades.map(({ period }) => period)).toEqual(periods);
});

test('a walk forward trades on the window just before, by the closed form for two assets', async () => {
  const returns = randomReturns(2, 2, 60);
  const plan = { method: 'min-variance', window: 18, rebalance: 'yearly', min: -5, max: 5 } as const;
  const result = await engine.backtest(plan, monthlyTable(returns));
  expect(result.returns).toHaveLength(42);
  expect(result.trades.map(({ date }) => date)).toEqual([
    '2001-07-31',
    '2002-01-31',
    '2003-01-31',
    '2004-01-31',
  ]);
  for (const { period, weights } of result.trades) {
    const [[a, ab], [, b]] = plainCovariance(
      Object.values(returns).map((column) => column.slice(period, period + 18)),
    );
    expect(weights[0]).toBeCloseTo((b - ab) / (a + b - 2 * ab), 10);
    expect(result.returns[period]).toBeCloseTo(
      weights[0] * returns.A0[period + 18] + weights[1] * returns.A1[period + 18],
      12,
    );
  }
});

test('changing the future changes no earlier trade or return', async () => {
  const plans = fc.record({
    method: fc.constantFrom(...METHODS),
    shrinkage: fc.constantFrom(...SHRINKAGES),
    rebalance: fc.constantFrom(...REBALANCINGS),
    band: fc.constantFrom(undefined, 0.02),
    market: fc.constantFrom(undefined, { A0: 0.5, A1: 0.5 }),
    window: fc.integer({ min: 12, max: 20 }),
    target: fc.constant(0.08),
    cost: fc.constant(0.002),
  });
  const property = fc.asyncProperty(
    plans,
    fc.nat(1000),
    fc.integer({ min: 20, max: 35 }),
    async (plan, seed, now) => {
      const [past, other] = [seed, seed + 1].map((each) => randomReturns(each, 4, 36));
      const spliced = Object.entries(past).map(([name, column]) => [
        name,
        [...column.slice(0, now), ...other[name].slice(now)],
      ]);
      const one = await engine.backtest(plan, monthlyTable(past));
      const two = await engine.backtest(plan, monthlyTable(Object.fromEntries(spliced)));
      const known = now - plan.window;
      // The trade into the first changed period is made before it, so it too must stay.
      const [before, after] = [one, two].map(({ trades }) => trades.filter(({ period }) => period <= known));
      expect(after).toEqual(before);
      expect(two.returns.slice(0, known)).toEqual(one.returns.slice(0, known));
      expect(two.returns[known]).not.toBe(one.returns[known]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('weights chosen on the whole history are labelled', async () => {
  const table = monthlyTable(randomReturns(4, 3, 40));
  const { inSample, warnings, trades } = await engine.backtest({ inSample: true }, table);
  expect([inSample, warnings]).toEqual([true, [expect.stringContaining('flatters')]]);
  expect([...trades[5].weights]).toEqual([...(await engine.choose({}, table)).weights]);
});

test('windows in which nothing beats the risk-free rate take least variance, and are counted', async () => {
  const table = monthlyTable(randomReturns(4, 3, 24));
  const { growth, warnings } = await engine.backtest({ window: 12, riskFree: 1 }, table);
  expect(growth).toBe((await engine.backtest({ window: 12, method: 'min-variance' }, table)).growth);
  expect(warnings).toEqual([
    'In 12 of 12 windows, nothing beat the risk-free rate, so least variance was taken.',
  ]);
});

test('an asset that is not held does not shorten the test', async () => {
  const table = monthlyTable({ A: [0.1, 0.2, 0.3], Late: [null, 0, 0] });
  expect(sum((await engine.backtest({ weights: { A: 1, Late: 0 } }, table)).returns)).toBeCloseTo(0.6, 12);
});

test('a short position can lose everything, but no more', async () => {
  const result = await engine.backtest({ weights: { A: -3, B: 4 } }, SWING);
  expect([result.growth, ...result.returns]).toEqual([0, -1]);
  expect(result.warnings).toEqual([
    expect.stringContaining('Everything was lost in the period to 2000-01-31'),
  ]);
});

test('a long test reports its progress, and stops when overtaken', async () => {
  const seen: number[] = [];
  const pause = async (progress: number) =>
    void (seen.push(progress) > 3 && (await Promise.reject(new Error('stop'))));
  await expect(engine.backtest({ window: 10 }, monthlyTable(randomReturns(1, 2, 20)), pause)).rejects.toThrow(
    'stop',
  );
  expect(seen).toEqual(range(4).map((at) => at / 10));
});

test.each([
  [{ method: 'min-variance' }, 'needs weights, or a method and a window'],
  [{ weights: HALVES, window: 2 }, 'has weights and window'],
  [{ window: 4 }, 'A window of 4 leaves nothing to test'],
  [{ weights: { A: 0.5, C: 0.5 } }, 'no series called "C"'],
  [{ weights: { A: 0.5 } }, 'weights must sum to 1'],
  [{ window: 2, max: 0.4 }, /^No weights that sum to 100%/],
  [
    { window: 2, method: 'risk-parity', assets: { B: {} } },
    /^In the window to 2000-02-29: Equal risk is undefined with only "B"/,
  ],
] as const)('%j is refused', async (plan, message) => {
  await expect(engine.backtest(plan, SWING)).rejects.toThrow(message);
});

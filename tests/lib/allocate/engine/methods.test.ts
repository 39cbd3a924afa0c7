import { expect, test } from 'vitest';
import { AllocationEngine } from '@/lib/allocate/engine/engine';
import { referenceSolver } from '@/lib/allocate/engine/reference';
import { riskSharesOf } from '@/lib/allocate/mixes';
import {
  cheapest,
  excess,
  highs,
  inner,
  kernelEngine,
  monthlyTable,
  plainCovariance,
  randomProblem,
  randomReturns,
  range,
  sum,
} from '@/tests/support/allocation';

const engine = kernelEngine();
const RISKY = { Stocks: { meanReturn: 0.08, volatility: 0.2 }, Bonds: { meanReturn: 0.05, volatility: 0.1 } };
const WITH_CASH = { ...RISKY, Cash: { meanReturn: 0.02, volatility: 0 } };
const near = (weights: number[]) => weights.map((weight) => expect.closeTo(weight, 10));
const chosen = async (plan, table?) => [...(await engine.choose(plan, table)).weights];
const feasibleProblems = (count: number, mostAssets: number) =>
  range(count)
    .map((seed) => randomProblem(seed, mostAssets))
    .filter((problem) => cheapest(problem.means, problem));

test('the highest Sharpe ratio weighs independent assets by excess return over variance', async () => {
  expect(await chosen({ assets: RISKY, riskFree: 0.02 })).toEqual(near([1 / 3, 2 / 3]));
  expect(await chosen({ assets: WITH_CASH, riskFree: 0.02 })).toEqual(near([1 / 3, 2 / 3, 0]));
});

test('no point of a random frontier has a higher Sharpe ratio', () => {
  let compared = 0;
  for (const { plan, table } of feasibleProblems(150, 15)) {
    const best = engine.marks({ ...plan, riskFree: 0.03 }, table).maxSharpe.mix?.sharpe;
    if (best === undefined) continue;
    const { points, corners } = engine.frontier({ ...plan, riskFree: 0.03 }, table);
    expect(Math.max(...[...points, ...corners].map(({ sharpe }) => sharpe ?? 0))).toBeLessThan(
      best! * (1 + 1e-6),
    );
    compared++;
  }
  expect(compared).toBeGreaterThan(40);
});

test('targets mix cash with the tangent portfolio', async () => {
  const expected = near([1 / 6, 1 / 3, 1 / 2]);
  expect(await chosen({ assets: WITH_CASH, method: 'target-return', target: 0.04 })).toEqual(expected);
  const target = Math.hypot(0.2 / 6, 0.1 / 3);
  expect(await chosen({ assets: WITH_CASH, method: 'target-volatility', target })).toEqual(expected);
});

test.each([
  [{ riskFree: 0.08 }, 'Nothing beats the risk-free rate of 8%: the most that the limits allow is 8%'],
  [{ assets: WITH_CASH }, 'holding "Cash" earns 2% without variance'],
  [{ method: 'target-return', target: 0.09 }, "the frontier's range is 5.6% to 8%"],
  [{ method: 'target-return', target: 0.051 }, "the frontier's range is 5.6% to 8%"],
  [{ method: 'target-volatility', target: 0.01 }, 'range is 8.9443% to 20%'],
  [{ method: 'target-volatility' }, 'needs a target'],
  [{ method: 'min-cvar' }, 'min-cvar needs a history'],
  [{ method: 'risk-parity', correlations: { Stocks: { Bonds: -1 } } }, 'hedge each other perfectly'],
])('%j is refused with its cause', async (plan, message) => {
  await expect(chosen({ assets: RISKY, ...plan })).rejects.toThrow(message);
});

test('equal risk gives every asset the same part of the variance, twins included', async () => {
  for (const seed of range(20)) {
    const returns = randomReturns(seed, 2 + 3 * seed, 80);
    returns.Twin = returns.A0;
    const mix = await engine.choose({ method: 'risk-parity' }, monthlyTable(returns));
    const parts = plainCovariance(Object.values(returns)).map(
      (row, at) => mix.weights[at] * inner(row, mix.weights),
    );
    const equal = parts.map(() => expect.closeTo(1 / parts.length, 9));
    expect(parts.map((part) => part / sum(parts))).toEqual(equal);
    expect([...riskSharesOf(mix)!]).toEqual(equal);
  }
});

test('equal risk holds an asset at its bound or a group at its own, and shares the rest equally', async () => {
  const [A, B, C, D] = [0.1, 0.2, 0.3, 0.4].map((volatility) => ({ meanReturn: 0.05, volatility }));
  const plan = { method: 'risk-parity', assets: { A, B, C, D } } as const;
  // Independent assets have equal risk in inverse proportion to their volatilities: 12, 6, 4 and 3.
  const capped = await engine.choose({ ...plan, max: 0.35 });
  expect([...capped.weights]).toEqual(near([0.35, 0.3, 0.2, 0.15]));
  expect(capped.warnings.join()).toContain('These limits bind: "A" at most 35%.');
  expect(await chosen({ ...plan, min: 0.23 })).toEqual(near([0.31, 0.23, 0.23, 0.23]));
  expect(await chosen({ ...plan, max: 0.25 })).toEqual(near([0.25, 0.25, 0.25, 0.25]));
  const pair = (max: number) => ({
    ...plan,
    assets: { A, B: A, C, D },
    groups: [{ name: 'Calm', assets: ['A', 'B'], max }],
  });
  expect(await chosen(pair(0.3))).toEqual(near([0.15, 0.15, 0.4, 0.3]));
  const floor = { ...pair(1), groups: [{ name: 'Calm', assets: ['A', 'B'], min: 0.993 }] };
  expect(await chosen(floor)).toEqual(near([0.4965, 0.4965, 0.004, 0.003]));
  expect(await chosen(pair(0))).toEqual(near([0, 0, 4 / 7, 3 / 7]));
  expect((await engine.choose({ ...plan, max: 0.5 })).warnings.join()).not.toContain('bind');
  await expect(engine.choose({ ...plan, max: 0.2 })).rejects.toThrow('They add up to 80%');
  await expect(engine.choose({ ...plan, assets: { A, B, C: { ...C, min: -1, max: -0.1 } } })).rejects.toThrow(
    '"C" at most',
  );
});

test('equal risk keeps the least cash that is allowed, and nothing of an asset that has no room', async () => {
  const [A, B, Cash] = [0.1, 0.3, 0].map((volatility) => ({ meanReturn: 0.05, volatility }));
  const plan = { method: 'risk-parity', assets: { A, B, Cash } } as const;
  const free = await engine.choose(plan);
  expect([...free.weights]).toEqual(near([0.75, 0.25, 0]));
  expect(free.warnings.at(-1)).toContain('"Cash" 0%');
  const kept = { ...plan, assets: { A, B, Cash: { ...Cash, min: 0.2 } } };
  expect(await chosen(kept)).toEqual(near([0.6, 0.2, 0.2]));
  expect(await chosen({ ...kept, max: 0.5 })).toEqual(near([0.5, 0.3, 0.2]));
  expect(await chosen({ ...plan, min: -1, max: 0.4 })).toEqual(near([0.4, 0.4, 0.2]));
  const groups = [{ name: 'Both', assets: ['A', 'B'], min: 1 }];
  expect(await chosen({ ...plan, assets: { A, B, C: A }, groups })).toEqual(near([0.75, 0.25, 0]));
  await expect(engine.choose({ ...plan, assets: { Cash } })).rejects.toThrow('no risk to share');
});

test('equal risk solves plans of close hedges and overlapping groups, by HiGHS', async () => {
  for (const seed of [3, 188, 555, 943, 1063, 1422]) {
    const problem = randomProblem(seed, 25);
    const weights = await chosen({ ...problem.plan, method: 'risk-parity' }, problem.table);
    expect(excess(problem, weights), `seed ${seed}`).toBeLessThan(1e-9);
    // Some λ must leave no way down the gradient Σx − λ/x. The fall is convex in λ, so thirds close in on it.
    const risks = problem.covariance.map((row) => inner(row, weights));
    const limits = {
      lower: problem.lower.map((least) => Math.max(0, least)),
      upper: problem.upper.map((most, at) => (weights[at] > 0 ? most : 0)),
      rows: problem.rows.filter(({ coefficients }) => !coefficients.every(Boolean)),
    };
    const fall = (logLambda: number): number => {
      const slope = risks.map((risk, at) =>
        weights[at] > 0 ? risk / Math.exp(logLambda) - 1 / weights[at] : 0,
      );
      return inner(slope, weights) - inner(slope, cheapest(slope, limits)!);
    };
    let [low, high] = [-25, 0];
    while (high - low > 1e-7) {
      const third = (high - low) / 3;
      if (fall(low + third) < fall(high - third)) high -= third;
      else low += third;
    }
    expect(fall(low), `seed ${seed}`).toBeLessThan(1e-4);
  }
});

test('equal risk within limits meets its optimality conditions, by HiGHS', async () => {
  const proved: number[] = [];
  for (const seed of range(30)) {
    const size = 6 + seed;
    const returns = randomReturns(seed, size, 120);
    const names = Object.keys(returns);
    const groups = [
      { name: 'Odd', assets: names.filter((_, at) => at % 2), min: 0, max: 0.45 },
      { name: 'Thirds', assets: names.filter((_, at) => at % 3 === 0), min: 0.4, max: 1 },
    ].slice(0, seed % 3);
    const [min, max] = [0.4 / size, 1.8 / size];
    const weights = await chosen({ method: 'risk-parity', min, max, groups }, monthlyTable(returns));
    const rows = groups.map((group) => ({
      ...group,
      coefficients: names.map((name) => Number(group.assets.includes(name))),
    }));
    const limits = { lower: names.map(() => min), upper: names.map(() => max), rows };
    expect(sum(weights)).toBeCloseTo(1, 9);
    expect(excess(limits as never, weights)).toBeLessThan(1e-9);
    // With λ the part of an asset that no limit touches, there must be no way down the gradient Σx − λ/x.
    const risks = plainCovariance(Object.values(returns)).map((row) => inner(row, weights));
    const part = inner(risks, weights) / size;
    const fall = (lambda: number): number => {
      const slope = risks.map((risk, at) => risk / part - lambda / weights[at]);
      return inner(slope, weights) - inner(slope, cheapest(slope, limits)!);
    };
    const candidates = weights.flatMap((weight, at) =>
      weight > min && weight < max && rows.every(({ coefficients }) => !coefficients[at])
        ? (weight * risks[at]) / part
        : [],
    );
    if (candidates.length > 0) proved.push(fall(candidates[0]));
  }
  expect(proved.length).toBeGreaterThan(24);
  expect(Math.max(...proved)).toBeLessThan(1e-6);
});

test('a riskless mix of risky assets is blamed on the history, and a rate of 800% on its units', async () => {
  await expect(
    engine.choose({ min: -5, max: 5, riskFree: -0.1 }, monthlyTable(randomReturns(1, 12, 4))),
  ).rejects.toThrow('too short a history');
  const { warnings } = await engine.choose({
    assets: { ...RISKY, Gold: { meanReturn: 8, volatility: 0.2 } },
  });
  expect(warnings.join()).toContain('gives "Gold" 200% a year or more');
});

test('least expected shortfall agrees with the primal program, which has a row for every period', async () => {
  for (const [at, problem] of feasibleProblems(80, 20).entries()) {
    const { plan, table, columns, lower, upper, rows } = problem;
    const confidence = [0.95, 0.8, 0.5, 0.999][at % 4];
    const periods = range(columns[0].length);
    const zeros = periods.map(() => 0);
    // The weights, the value at risk, and each period's loss beyond it.
    const costs = [...lower.map(() => 0), 1, ...periods.map(() => 1 / ((1 - confidence) * periods.length))];
    const primal = cheapest(costs, {
      lower: [...lower, -Infinity, ...zeros],
      upper: [...upper, Infinity, ...periods.map(() => Infinity)],
      rows: [
        ...rows.map((row) => ({ ...row, coefficients: [...row.coefficients, 0, ...zeros] })),
        ...periods.map((period) => ({
          coefficients: [...columns.map((column) => column[period]), 1, ...zeros.with(period, 1)],
          min: 0,
          max: Infinity,
        })),
      ],
    })!;
    const { weights, expectedShortfall } = await engine.choose(
      { ...plan, method: 'min-cvar', confidence },
      table,
    );
    expect(expectedShortfall).toBeCloseTo(-inner(costs, primal), 8);
    expect(excess(problem, weights)).toBeLessThan(1e-8);
  }
});

test('HiGHS is loaded only for expected shortfall, once, and again after a failure', async () => {
  let loads = 0;
  const lazy = new AllocationEngine(referenceSolver, async () =>
    loads++ ? highs : Promise.reject(new Error('offline')),
  );
  const table = monthlyTable(randomReturns(1, 3, 30));
  await lazy.allocate({}, table);
  expect(loads).toBe(0);
  await expect(lazy.choose({ method: 'min-cvar' }, table)).rejects.toThrow('offline');
  for (const confidence of [0.9, 0.95]) await lazy.choose({ method: 'min-cvar', confidence }, table);
  expect(loads).toBe(2);
});

test('resampled ranges are seeded, keep to the limits, and narrow with a longer history', async () => {
  const plan = { method: 'min-variance', max: 0.9, resamples: 60 } as const;
  const [short, long] = [40, 1000].map((periods) => monthlyTable(randomReturns(5, 4, periods)));
  const ranges = await engine.resample(plan, short);
  expect(await kernelEngine().resample(plan, short)).toEqual(ranges);
  expect((await engine.resample({ ...plan, seed: 2 }, short)).low).not.toEqual(ranges.low);
  expect(Math.max(...ranges.high)).toBeLessThanOrEqual(0.9);
  const narrow = await engine.resample(plan, long);
  // Sampling error falls as √n, here to a fifth.
  expect((sum(narrow.high) - sum(narrow.low)) / (sum(ranges.high) - sum(ranges.low))).toBeLessThan(0.35);
  (await chosen(plan, long)).forEach((weight, at) => {
    expect(weight).toBeGreaterThanOrEqual(narrow.low[at]);
    expect(weight).toBeLessThanOrEqual(narrow.high[at]);
  });
});

test('draws in which a target is out of reach are counted', async () => {
  const plan = { method: 'target-return', target: 5, resamples: 10 } as const;
  const { warnings } = await engine.resample(plan, monthlyTable(randomReturns(5, 4, 40)));
  expect(warnings).toEqual([expect.stringContaining('In 10 of 10 draws, the target was out of reach')]);
});

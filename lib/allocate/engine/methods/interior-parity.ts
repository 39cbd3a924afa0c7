// The same problem as bounded-parity.ts, for the plans on which its cheap steps stall: close hedges, and groups that overlap.
// For each λ a primal-dual interior-point method minimises ½ xᵀΣx / λ − Σ log x within the limits, and λ is found by bracketing.
import { solveLinear } from '../../../stats/linear-system';
import { isFeasible, SLACK } from '../frontier/limits';
import type { Polytope } from '../solver';

/** Of assets and groups together: each step solves a dense system, and a refusal must not hold up the frontier. */
const MOST_VARIABLES = 64;
const [MOST_STEPS, MOST_TRIES] = [80, 60];
const [LEAST_GAP, LEAST_MOVE, ON_TARGET] = [1e-13, 1e-10, 1e-11];
/** A step aims at this share of the gap, and goes at most this share of the way to a boundary. */
const [CENTRING, TO_BOUNDARY] = [0.1, 0.99];
/** Keeps the system solvable where some groups' totals follow from others'. */
const REGULARISER = 1e-16;
/** Of log λ. */
const [STRIDE, LEAST_STRIDE, FURTHEST, NEAR_EDGE] = [3, 0.2, 30, 1e-3];

/** Keeps sign × (variable − bound) positive. Slack × price goes to 0, or for a log term to 1. */
interface Barrier {
  variable: number;
  sign: number;
  bound: number;
  isLog: boolean;
  slack: number;
  price: number;
}

function barriersOf({ assets, lower, upper }: Polytope): Barrier[] {
  return [...lower.keys()].flatMap((variable) => {
    if (lower[variable] === upper[variable]) return [];
    const isAsset = variable < assets;
    const start = { variable, isLog: false, slack: 1 / assets, price: assets };
    return [
      ...(isAsset ? [{ ...start, sign: 1, bound: 0, isLog: true }] : []),
      ...(lower[variable] > 0 ? [{ ...start, sign: 1, bound: lower[variable] }] : []),
      ...(upper[variable] < Infinity ? [{ ...start, sign: -1, bound: upper[variable] }] : []),
    ];
  });
}

/** Newton's equations but for the barriers: in the changes of the weights, of the groups' totals, and of their prices. */
function newtonSystem(hessian: Float64Array, limits: Polytope, values: number[]): [number[][], number[]] {
  const { assets, rows, equations, lower } = limits;
  const matrix = values.map(() => values.map(() => 0));
  for (let a = 0; a < assets; a++) for (let b = 0; b < assets; b++) matrix[a][b] = hessian[a * assets + b];
  for (let row = 1, price = lower.length; row < rows; row++, price++)
    for (let at = 0; at < lower.length; at++)
      matrix[at][price] = matrix[price][at] = equations[row * lower.length + at];
  const side = matrix.map((row) => row.reduce((sum, entry, at) => sum - entry * values[at], 0));
  for (let price = lower.length; price < values.length; price++) matrix[price][price] = -REGULARISER;
  return [matrix, side];
}

/** The weights for one λ, which need not sum to 1. Null where the method does not converge. */
function weightsAt(covariance: Float64Array, limits: Polytope, logLambda: number): Float64Array | null {
  const { assets, rows, lower, upper } = limits;
  const hessian = covariance.map((entry) => entry / Math.exp(logLambda));
  const barriers = barriersOf(limits);
  const ofLimits = barriers.filter(({ isLog }) => !isLog);
  const values = Array.from({ length: lower.length + rows - 1 }, (_, at) => (at < assets ? 1 / assets : 0));
  for (let step = 0; step < MOST_STEPS; step++) {
    const gap = ofLimits.reduce((sum, { slack, price }) => sum + (slack * price) / ofLimits.length, 0);
    const aimOf = ({ isLog }: Barrier): number => (isLog ? 1 : CENTRING * Math.max(gap, LEAST_GAP));
    const missOf = ({ variable, sign, bound, slack }: Barrier): number =>
      sign * (values[variable] - bound) - slack;
    const [matrix, side] = newtonSystem(hessian, limits, values);
    for (const barrier of barriers) {
      const { variable, sign, slack, price } = barrier;
      matrix[variable][variable] += price / slack;
      side[variable] += (sign * (aimOf(barrier) - price * missOf(barrier))) / slack;
    }
    lower.forEach((least, at) => {
      if (least !== upper[at]) return;
      matrix[at].fill(0)[at] = 1;
      side[at] = least - values[at];
    });
    const changes = solveLinear(matrix, side);
    if (!changes) return null;
    const moves = barriers.map((barrier) => {
      const slack = barrier.sign * changes[barrier.variable] + missOf(barrier);
      return { slack, price: (aimOf(barrier) - barrier.price * slack) / barrier.slack - barrier.price };
    });
    const steepest = Math.max(
      ...barriers.flatMap(({ slack, price }, at) => [-moves[at].slack / slack, -moves[at].price / price]),
    );
    const length = steepest > TO_BOUNDARY ? TO_BOUNDARY / steepest : 1;
    changes.forEach((change, at) => (values[at] += length * change));
    barriers.forEach((barrier, at) => {
      barrier.slack += length * moves[at].slack;
      barrier.price += length * moves[at].price;
    });
    const weights = values.slice(0, assets);
    if (gap <= LEAST_GAP && weights.every((_, at) => Math.abs(changes[at]) <= LEAST_MOVE))
      return Float64Array.from(weights, (weight, at) => Math.max(lower[at], Math.min(upper[at], weight)));
  }
  return null;
}

interface Trial {
  logLambda: number;
  weights: Float64Array;
  /** Of the weights' sum over 1. */
  excess: number;
}

const sideOf = ({ excess }: Trial): number => (Math.abs(excess) <= ON_TARGET ? 0 : Math.sign(excess));

/** A trial on the first one's side of a sum of 1, and one that is not. */
function bracket(first: Trial, trial: (logLambda: number) => Trial | null): [Trial, Trial] | null {
  const side = sideOf(first);
  if (side === 0) return [first, first];
  let closest = first;
  // The sum mostly rises with λ. Among hedges it need not, so the other way is tried for as long as it comes closer.
  for (const way of [-side, side]) {
    for (let last = first; Math.abs(last.logLambda - first.logLambda) < FURTHEST;) {
      const next = trial(last.logLambda + way * STRIDE);
      if (next && sideOf(next) !== side) return [last, next];
      if (!next || (way === side && side * next.excess > side * last.excess)) break;
      if (side * next.excess < side * closest.excess) closest = next;
      last = next;
    }
  }
  // It may also dip past 1 between two strides.
  for (let stride = STRIDE / 2; stride > LEAST_STRIDE; stride /= 2) {
    const { logLambda } = closest;
    for (const next of [trial(logLambda + side * stride), trial(logLambda - side * stride)]) {
      if (next && sideOf(next) !== side) return [closest, next];
      if (next && side * next.excess < side * closest.excess) closest = next;
    }
  }
  return null;
}

/**
 * Null where no λ is found. Where the limits hold the sum at 1 over a range of λ, the end nearest `firstLambda` is taken.
 *
 * @param limits No weight may be negative in them.
 */
export function interiorParity(
  covariance: Float64Array,
  limits: Polytope,
  firstLambda: number,
): Float64Array | null {
  if (limits.lower.length > MOST_VARIABLES) return null;
  function trial(logLambda: number): Trial | null {
    const weights = weightsAt(covariance, limits, logLambda);
    return weights && { logLambda, weights, excess: weights.reduce((sum, each) => sum + each, -1) };
  }
  const first = trial(Math.log(firstLambda));
  const ends = first && bracket(first, trial);
  if (!ends) return null;
  const side = sideOf(first);
  let [near, far] = ends;
  // False position, with the Illinois rule for an end that stays.
  let [nearPull, farPull] = [1, 1];
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const width = far.logLambda - near.logLambda;
    if (sideOf(far) === 0 && Math.abs(width) < NEAR_EDGE) break;
    const [ofNear, ofFar] = [nearPull * near.excess, farPull * far.excess];
    const next = trial(near.logLambda + width * (sideOf(far) === 0 ? 0.5 : ofNear / (ofNear - ofFar)));
    if (!next) break;
    const isRoot = sideOf(next) === 0 && sideOf(far) !== 0;
    if (sideOf(next) === side) [near, nearPull, farPull] = [next, 1, farPull / 2];
    else [far, nearPull, farPull] = [next, nearPull / 2, 1];
    if (isRoot) break;
  }
  return isFeasible(limits, far.weights, SLACK) ? far.weights : null;
}

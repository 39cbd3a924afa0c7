// Equal risk within limits, as Richard and Roncalli (2019) define it: the x within the bounds and groups that minimises
// ½ xᵀΣx − λ Σ log x, at the λ where it sums to 1. An asset that no limit touches then adds exactly λ to the variance.
// Each step replaces Σ by a diagonal that dominates it, which gives every weight in closed form from λ and the groups' prices.
import { multiply } from '../../vectors';
import { isFeasible, SLACK } from '../frontier/limits';
import type { Polytope } from '../solver';

/** How far from optimal an asset's part of the variance is aimed to be, and may be. */
const [AIM, TOLERANCE] = [1e-11, 1e-8];
/** Of a sum of weights. */
const ON_TARGET = 1e-13;
/** Most plans take about thirty steps, and close hedges thousands. Work is counted in weights set and covariances read. */
const mostWork = (assets: number): number => 3e6 + 400 * assets ** 2;
const [MOST_ROUNDS, MOST_TRIES] = [10, 60];
/** Of log λ: in one step, and from its start, beyond which no λ will do. */
const [LONGEST_MOVE, FURTHEST] = [0.25, 40];

/** Where a rising function is 0, by Newton's method within a bracket. It is last called at the answer. */
function rootOf(at: number, reach: number, valueAt: (at: number) => [value: number, slope: number]): number {
  let [low, high] = [-Infinity, Infinity];
  for (let tries = 1; ; tries++) {
    const [value, slope] = valueAt(at);
    if (Math.abs(value) <= ON_TARGET || tries === MOST_TRIES) return at;
    if (value < 0) low = at;
    else high = at;
    const next = at - Math.max(-reach, Math.min(reach, value / slope));
    at = next > low && next < high ? next : (low + high) / 2;
    if (!Number.isFinite(at)) return Number.isFinite(low) ? low : high;
    reach *= 1.3;
  }
}

/** The entries' absolute values: the matrix itself where none is negative. */
function sizesOf(matrix: Float64Array): Float64Array {
  let sizes = matrix;
  for (let at = 0; at < matrix.length; at++) {
    if (matrix[at] >= 0) continue;
    if (sizes === matrix) sizes = matrix.slice();
    sizes[at] = -matrix[at];
  }
  return sizes;
}

interface Group {
  members: number[];
  least: number;
  most: number;
  /** Positive at its most, and negative at its least. */
  price: number;
}

class BoundedParity {
  readonly weights: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly groups: Group[];
  private readonly all: number[];
  /** A weight solves curve × x² + tilt × x = λ, within its bounds. */
  private readonly curves: Float64Array;
  private readonly tilts: Float64Array;
  logLambda: number;
  work = 0;

  constructor(limits: Polytope, start: Float64Array, variance: number) {
    const { assets, rows, equations, lower, upper } = limits;
    this.all = Array.from(start, (_, at) => at);
    this.groups = Array.from({ length: rows - 1 }, (_, at) => ({
      members: this.all.filter((asset) => equations[(at + 1) * lower.length + asset] !== 0),
      least: lower[assets + at],
      most: upper[assets + at],
      price: 0,
    }));
    this.lower = lower;
    this.upper = upper;
    this.weights = start.map((weight, at) => this.clamped(weight, at));
    [this.curves, this.tilts] = [new Float64Array(assets), new Float64Array(assets)];
    this.logLambda = Math.log(variance / assets);
  }

  /** Takes the gradient at the present weights, and says how far they are from the optimality conditions. */
  linearise(covariance: Float64Array, sizes: Float64Array): number {
    const { weights, lower, upper, curves, tilts } = this;
    const gradient = multiply(covariance, weights);
    const bounds = sizes === covariance ? gradient.slice() : multiply(sizes, weights);
    this.work += covariance.length;
    let error = 0;
    for (const { members, least, most, price } of this.groups) {
      for (const at of members) gradient[at] += price;
      const total = members.reduce((sum, at) => sum + weights[at], 0);
      if (price !== 0 && !(Math.abs(total - (price > 0 ? most : least)) <= SLACK)) error = Infinity;
    }
    const lambda = Math.exp(this.logLambda);
    weights.forEach((weight, at) => {
      curves[at] = weight > 0 && bounds[at] > 0 ? bounds[at] / weight : 1;
      tilts[at] = gradient[at] - curves[at] * weight;
      const excess = (weight * gradient[at]) / lambda - 1;
      if (weight !== (excess > 0 ? lower : upper)[at]) error = Math.max(error, Math.abs(excess));
    });
    return error;
  }

  /** Finds the λ at which the weights sum to 1, with the groups priced afresh for each λ that is tried. */
  step(): void {
    const before = this.logLambda;
    rootOf(before, LONGEST_MOVE, (logLambda) => {
      this.logLambda = logLambda;
      for (let round = 0; round < MOST_ROUNDS; round++)
        if (this.groups.filter((group) => this.reprice(group)).length === 0) break;
      const lambda = Math.exp(logLambda);
      const { total } = this.place(this.all, lambda, 0);
      // Far from the answer the diagonal may have no such λ, so a step goes only so far.
      if (Math.abs(logLambda - before) >= LONGEST_MOVE - ON_TARGET) return [0, 1];
      // A group at its limit keeps its total, whatever λ is.
      const held = new Set(this.groups.flatMap(({ members, price }) => (price === 0 ? [] : members)));
      const loose = this.all.filter((at) => !held.has(at));
      return [total - 1, this.place(loose, lambda, 0).byLogLambda];
    });
  }

  private reprice(group: Group): boolean {
    const { members, least, most, price } = group;
    const lambda = Math.exp(this.logLambda);
    const { total } = this.place(members, lambda, -price);
    const target = total > most + ON_TARGET ? most : total < least - ON_TARGET ? least : undefined;
    group.price =
      target === undefined
        ? 0
        : rootOf(price, Math.abs(price) + lambda * this.all.length, (tried) => {
            const placed = this.place(members, lambda, tried - price);
            return [target - placed.total, placed.againstPrice];
          });
    for (const at of members) this.tilts[at] += group.price - price;
    return group.price !== price;
  }

  /** Sets these assets' weights with `shift` added to their tilts. Gives their total, and its slopes. */
  private place(
    members: number[],
    lambda: number,
    shift: number,
  ): Record<'total' | 'byLogLambda' | 'againstPrice', number> {
    let [total, byLogLambda, againstPrice] = [0, 0, 0];
    this.work += members.length + 1;
    for (const at of members) {
      const tilt = this.tilts[at] + shift;
      const root = Math.sqrt(tilt * tilt + 4 * this.curves[at] * lambda);
      const wanted = tilt > 0 ? (2 * lambda) / (tilt + root) : (root - tilt) / (2 * this.curves[at]);
      total += this.weights[at] = this.clamped(wanted, at);
      if (this.weights[at] !== wanted) continue;
      byLogLambda += lambda / root;
      againstPrice += wanted / root;
    }
    return { total, byLogLambda, againstPrice };
  }

  private clamped(weight: number, at: number): number {
    return Math.max(this.lower[at], Math.min(this.upper[at], weight));
  }
}

/**
 * Null where no weights meet the optimality conditions.
 *
 * @param limits No weight may be negative in them.
 * @param start The weights of equal risk without limits, whose variance is `variance`.
 */
export function boundedParity(
  covariance: Float64Array,
  limits: Polytope,
  start: Float64Array,
  variance: number,
): Float64Array | null {
  const search = new BoundedParity(limits, start, variance);
  const sizes = sizesOf(covariance);
  const first = search.logLambda;
  const holds = (error: number, most: number): boolean =>
    error <= most && isFeasible(limits, search.weights, Math.min(SLACK, most));
  while (search.work < mostWork(start.length)) {
    if (holds(search.linearise(covariance, sizes), AIM)) return search.weights;
    search.step();
    if (!(Math.abs(search.logLambda - first) < FURTHEST)) return null;
  }
  return holds(search.linearise(covariance, sizes), TOLERANCE) ? search.weights : null;
}

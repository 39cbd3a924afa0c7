// Equal risk contributions (Maillard, Roncalli and Teiletche, 2010). Scaled to sum to 1, they are the positive x that
// minimise ½ xᵀΣx − Σ log x (Spinu, 2013). Newton's method finds them, with conjugate gradients for each step.
import { InputError } from '../../../errors';
import { formatRate, listSome } from '../../../format/numbers';
import type { Mix } from '../../schema';
import { addScaled, diagonalOf, dot, largestSize, multiply } from '../../vectors';
import { figuresOfMix, measured, type Model } from '../frontier/model';
import { bindingBounds, breach, describeBound, type Limits } from '../frontier/limits';
import { richestVertex } from '../frontier/vertex';
import { quoted } from '../names';
import { boundedParity } from './bounded-parity';
import { interiorParity } from './interior-parity';
import { withCrowdedOutClosed, withoutWholeGroups, withRisklessFixed } from './parity-limits';

/** How far from equal the contributions are aimed to be, and may be. */
const [AIM, TOLERANCE] = [1e-12, 1e-8];
const MOST_STEPS = 100;

/** Solves (XΣX + I) u = residual, where X is the diagonal of x. Newton's step is x × u. */
function newtonShares(covariance: Float64Array, x: Float64Array, side: Float64Array): Float64Array {
  const shares = new Float64Array(x.length);
  const [residual, direction, scaled] = [side.slice(), side.slice(), x.slice()];
  let squares = dot(residual, residual);
  const enough = squares * Math.min(1e-2, squares);
  for (let round = 0; round < 10 + 4 * x.length && squares > enough; round++) {
    for (let at = 0; at < x.length; at++) scaled[at] = x[at] * direction[at];
    const product = multiply(covariance, scaled);
    for (let at = 0; at < x.length; at++) product[at] = x[at] * product[at] + direction[at];
    const length = squares / dot(direction, product);
    addScaled(shares, direction, length);
    addScaled(residual, product, -length);
    const kept = dot(residual, residual) / squares;
    squares *= kept;
    for (let at = 0; at < x.length; at++) direction[at] = residual[at] + kept * direction[at];
  }
  return shares;
}

/** Null where there are none: then some long mix has no variance, and the objective no floor. */
function equalRiskWeights(covariance: Float64Array, variances: Float64Array): Float64Array | null {
  let x = variances.map((variance) => 1 / Math.sqrt(variance));
  let error = Infinity;
  for (let step = 0; step < MOST_STEPS; step++) {
    const risks = multiply(covariance, x);
    const rescale = x.length / dot(x, risks);
    if (!(rescale > 0 && rescale < Infinity)) return null;
    const residual = x.map((each, at) => 1 - each * risks[at] * rescale);
    x = x.map((each) => each * Math.sqrt(rescale));
    const before = error;
    error = largestSize(residual);
    if (error < AIM || (error < TOLERANCE && error > before / 2)) break;
    const shares = newtonShares(covariance, x, residual);
    const damping = 1 / (1 + largestSize(shares));
    x = x.map((each, at) => each * (1 + damping * shares[at]));
  }
  const total = x.reduce((sum, each) => sum + each);
  return error < TOLERANCE ? x.map((each) => each / total) : null;
}

export const risklessIn = (model: Model): number[] =>
  [...diagonalOf(model.covariance)].flatMap((variance, at) =>
    figuresOfMix(model, 0, variance).volatility === 0 ? at : [],
  );

/** Without limits, and with nothing in the riskless assets. */
function amongRisky({ covariance, means }: Model, riskless: number[]): Float64Array | null {
  if (riskless.length === 0) return equalRiskWeights(covariance, diagonalOf(covariance));
  const risky = [...means.keys()].filter((at) => !riskless.includes(at));
  const among = new Float64Array(risky.length ** 2);
  risky.forEach((a, row) =>
    risky.forEach((b, at) => (among[row * risky.length + at] = covariance[a * means.length + b])),
  );
  const shares = equalRiskWeights(among, diagonalOf(among));
  const weights = new Float64Array(means.length);
  shares?.forEach((share, at) => (weights[risky[at]] = share));
  return shares && weights;
}

function withinLimits(model: Model, limits: Limits, free: Mix, riskless: number[]): Float64Array | null {
  const fixed = withRisklessFixed(limits, riskless);
  if (!fixed) return null;
  const rest = riskless.reduce((left, at) => left - fixed.lower[at], 1);
  const start = free.weights.map((weight, at) => (riskless.includes(at) ? fixed.lower[at] : weight * rest));
  if (!breach(fixed, start)) return start;
  const [open, variance] = [withoutWholeGroups(withCrowdedOutClosed(fixed)), (free.volatility * rest) ** 2];
  return (
    boundedParity(model.covariance, open, start, variance) ??
    interiorParity(model.covariance, open, variance / start.length)
  );
}

/** An asset without variance, such as cash, adds no risk at any weight, so it gets the least that the limits allow. */
export function equalRisk(model: Model, limits: Limits): Mix {
  const riskless = risklessIn(model);
  if (riskless.length === limits.assets) {
    throw new InputError(
      `Equal risk is undefined with only ${quoted(limits.names.slice(0, limits.assets))}: without variance there is no risk to share.`,
      'assets',
    );
  }
  const weights = amongRisky(model, riskless);
  const mix = weights && measured(model, weights);
  if (!mix?.volatility) {
    throw new InputError(
      'Equal risk is undefined: some assets hedge each other perfectly, so a mix of them has no variance. Use shrinkage or a longer history, or leave one out.',
      'shrinkage',
    );
  }
  const missed = breach(limits, mix.weights);
  if (!missed) return mix;
  // Limits that no mix can meet have a better message.
  richestVertex(limits, model.means);
  const bounded = withinLimits(model, limits, mix, riskless);
  if (bounded) return measured(model, bounded);
  throw new InputError(
    `Equal risk takes ${formatRate(missed.value)} where the limits want ${describeBound(limits, missed)}, and no mix was found within them in which the other assets share the risk equally. Loosen them.`,
    missed.variable >= limits.assets ? 'groups' : missed.end === 'lower' ? 'min' : 'max',
  );
}

/** Names the riskless assets and the limits that keep a mix of `equalRisk` from being wholly equal. */
export function unequalRiskWarnings(
  { weights, covariances, volatility }: Mix,
  model: Model,
  limits: Limits,
): string[] {
  const riskless = risklessIn(model);
  const part = volatility ** 2 / (weights.length - riskless.length);
  const isEqual = weights.every(
    (weight, at) => riskless.includes(at) || Math.abs((weight * covariances[at]) / part - 1) < 10 * TOLERANCE,
  );
  const held = riskless.map((at) => `"${limits.names[at]}" ${formatRate(weights[at])}`);
  const reached = (isEqual ? [] : bindingBounds(limits, weights))
    .filter(({ variable }) => !riskless.includes(variable))
    .map((bound) => describeBound(limits, bound));
  return [
    held.length > 0 &&
      `An asset without variance has no risk to share, so it gets the least that the limits allow: ${listSome(held)}. To hold more, raise its min.`,
    !isEqual &&
      `Risk is equal only among the assets that no limit holds. These limits bind: ${listSome(reached) || 'no short sales'}.`,
  ].filter((warning) => warning !== false);
}

// The limits as equal risk needs them: no short sales, and a fixed weight for each asset that cannot share the risk.
import { isInputError } from '../../../errors';
import { SLACK, type Limits } from '../frontier/limits';
import { richestVertex } from '../frontier/vertex';

const SOME_WEIGHT = 1e-7;

/** The allowed weights that score most, if any are allowed. */
function bestWithin(limits: Limits, score: (asset: number) => number): Float64Array | undefined {
  if (limits.lower.some((least, at) => least > limits.upper[at])) return undefined;
  try {
    return richestVertex(
      limits,
      Float64Array.from({ length: limits.assets }, (_, at) => score(at)),
    ).values;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** Long only, with the riskless assets fixed at the least that is allowed. Undefined where only short sales meet the limits. */
export function withRisklessFixed(limits: Limits, riskless: number[]): Limits | undefined {
  const { assets } = limits;
  const lower = limits.lower.map((least, at) => (at < assets ? Math.max(0, least) : least));
  const upper = limits.upper.slice();
  const least = bestWithin({ ...limits, lower }, (at) => -Number(riskless.includes(at)));
  if (!least) return undefined;
  for (const at of riskless) lower[at] = upper[at] = least[at] - lower[at] > SLACK ? least[at] : lower[at];
  return { ...limits, lower, upper };
}

/** With a most of 0 for each asset that the other limits leave no room, since log 0 has no value. */
export function withCrowdedOutClosed(limits: Limits): Limits {
  const { assets, lower, upper } = limits;
  const isOpen = (at: number): boolean => at < assets && lower[at] < SOME_WEIGHT && upper[at] > 0;
  if (bestWithin({ ...limits, lower: lower.map((least, at) => (isOpen(at) ? SOME_WEIGHT : least)) }, () => 0))
    return limits;
  const unheld = new Set([...lower.keys()].filter(isOpen));
  for (let before = Infinity; unheld.size < before;) {
    before = unheld.size;
    bestWithin(limits, (at) => Number(unheld.has(at)))?.forEach(
      (weight, at) => weight > SLACK && unheld.delete(at),
    );
  }
  return { ...limits, upper: upper.map((most, at) => (unheld.has(at) ? lower[at] : most)) };
}

/** A group of every asset that can move says no more than that they sum to 1, and would hide the λ at which they do. */
export function withoutWholeGroups(limits: Limits): Limits {
  const { assets, rows, equations } = limits;
  const [lower, upper] = [limits.lower.slice(), limits.upper.slice()];
  const movable = [...lower.keys()].filter((at) => at < assets && lower[at] < upper[at]);
  for (let row = 1; row < rows; row++)
    if (movable.every((at) => equations[row * lower.length + at]))
      [lower[assets + row - 1], upper[assets + row - 1]] = [-Infinity, Infinity];
  return { ...limits, lower, upper };
}

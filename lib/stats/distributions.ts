/** A distribution symmetric about 0, described for x ≥ 0. */
export interface SymmetricDistribution {
  density(x: number): number;
  /** P(X > x), with full relative precision far into the tail. */
  tail(x: number): number;
}

const TOLERANCE = 1e-14;
const MOST_TERMS = 500;
const SERIES_LIMIT = 3;

function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

/** 1 / (start + a(1) / (start + a(2) / (start + …))), by Lentz's method. */
function continuedFraction(start: number, numerator: (term: number) => number): number {
  let value = start;
  let forward = start;
  let backward = 0;
  for (let term = 1; term < MOST_TERMS; term++) {
    const a = numerator(term);
    backward = 1 / (start + a * backward);
    forward = start + a / forward;
    value *= forward * backward;
    if (Math.abs(forward * backward - 1) < TOLERANCE) break;
  }
  return 1 / value;
}

export const standardNormal: SymmetricDistribution = {
  density: normalDensity,
  // A Taylor series near the centre, and Laplace's continued fraction beyond it.
  tail(x) {
    if (x > SERIES_LIMIT) return normalDensity(x) * continuedFraction(x, (term) => term);
    let sum = 0;
    for (let term = x, odd = 3; term > sum * Number.EPSILON; term *= (x * x) / odd, odd += 2) sum += term;
    return 0.5 - normalDensity(x) * sum;
  },
};

const STIRLING_FROM = 30;

/** Stirling's series, after shifting x up to where its error is under 1e-13. */
function logGamma(x: number): number {
  if (x < STIRLING_FROM) return logGamma(x + 1) - Math.log(x);
  const correction = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + correction;
}

/** The continued fraction of the regularised incomplete beta function, for x < (a + 1) / (a + b + 2). */
function incompleteBeta(x: number, a: number, b: number, logBeta: number): number {
  const fraction = continuedFraction(1, (term) => {
    const m = term >> 1;
    const top = term % 2 ? -(a + m) * (a + b + m) : m * (b - m);
    return (top * x) / ((a + term - 1) * (a + term));
  });
  return (Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta) * fraction) / a;
}

export function studentT(degrees: number): SymmetricDistribution {
  const half = degrees / 2;
  const logBeta = logGamma(half) + logGamma(0.5) - logGamma(half + 0.5);
  return {
    density: (x) => Math.exp(-(half + 0.5) * Math.log1p((x * x) / degrees) - logBeta) / Math.sqrt(degrees),
    tail(x) {
      const share = degrees / (degrees + x * x);
      return share < (half + 1) / (half + 2.5)
        ? incompleteBeta(share, half, 0.5, logBeta) / 2
        : (1 - incompleteBeta((x * x) / (degrees + x * x), 0.5, half, logBeta)) / 2;
    },
  };
}

/**
 * The x ≥ 0 that is exceeded with `probability` (at most ½), by Newton's method.
 * The tail is convex, so the steps converge from any `start` at or below the answer.
 */
export function upperQuantile(distribution: SymmetricDistribution, probability: number, start = 0): number {
  let x = start;
  for (let round = 0; round < MOST_TERMS; round++) {
    const step = (distribution.tail(x) - probability) / distribution.density(x);
    x += step;
    // Convergence is quadratic: after a step this small, what remains is about its square.
    if (Math.abs(step) <= 1e-7 * x) break;
  }
  return x;
}

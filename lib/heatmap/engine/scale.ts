import { sortDoubles } from '../../stats/sort';
import { quantileOfSorted } from '../../stats/summary';
import type { ScaleName } from '../schema';

/** Gives the figure at a share of the way along the palette. It never falls. */
export type Scale = (share: number) => number;

/** So few cells take the first colour that a stray refund does not use up half the palette. */
const LOW_TAIL = 0.02;
/** Where a log scale meets zero, it turns linear below this quantile of the sizes. */
const KNEE = 0.1;

/** The share of cells that stay short of the last colour: all at 0, and half at 1. */
const unsaturatedShare = (sensitivity: number): number => 1 - sensitivity ** 3 / 2;

function ramp(name: 'linear' | 'log', low: number, high: number, sizes: Float64Array): Scale {
  if (name === 'linear') return (share) => low + (high - low) * share;
  if (low > 0) return (share) => low * (high / low) ** share;
  const nonZero = sizes.subarray(sizes.lastIndexOf(0) + 1);
  const knee = nonZero.length > 0 ? quantileOfSorted(nonZero, KNEE) : 1;
  const [from, to] = [Math.asinh(low / knee), Math.asinh(high / knee)];
  return (share) => knee * Math.sinh(from + (to - from) * share);
}

/** The figures of the occupied cells, and their sizes without sign, each sorted and not empty. */
export interface Spread {
  values: Float64Array;
  sizes: Float64Array;
}

/** The sizes of sorted values, by merging outwards from zero, which is many times quicker than sorting again. */
function sizesOf(values: Float64Array): Float64Array {
  const sizes = new Float64Array(values.length);
  let up = 0;
  while (values[up] < 0) up++;
  for (let down = up - 1, at = 0; at < sizes.length; at++) {
    const takesLoss = up === values.length || (down >= 0 && -values[down] < values[up]);
    sizes[at] = Math.abs(values[takesLoss ? down-- : up++]);
  }
  return sizes;
}

export function spreadOf(figures: Float64Array): Spread {
  const values = sortDoubles(figures);
  return { values, sizes: values[0] >= 0 ? values : sizesOf(values) };
}

export function sequentialScale(name: ScaleName, sensitivity: number, { values, sizes }: Spread): Scale {
  const top = unsaturatedShare(sensitivity);
  const [low, high] = [quantileOfSorted(values, LOW_TAIL), quantileOfSorted(values, top)];
  if (low === high) return ramp('linear', Math.min(0, low), Math.max(0, high), sizes);
  if (name === 'equalised') return (share) => quantileOfSorted(values, share * top);
  return ramp(name, name === 'linear' ? Math.min(0, low) : low, high, sizes);
}

/** Zero is in the middle, and a loss is as strong as a gain of its size. */
export function divergingScale(name: ScaleName, sensitivity: number, { sizes }: Spread): Scale {
  const top = unsaturatedShare(sensitivity);
  const high = quantileOfSorted(sizes, top) || sizes[sizes.length - 1] || 1;
  const outwards: Scale =
    name === 'equalised'
      ? (share) => Math.max(quantileOfSorted(sizes, share * top), high * Number.EPSILON)
      : ramp(name, 0, high, sizes);
  return (share) => Math.sign(2 * share - 1) * outwards(Math.abs(2 * share - 1));
}

import { deviationOf, type Numerics, type Pair } from '../../performance/numerics';
import { rowReturns, sharedReturns, type Columns } from '../../series/align';
import type { SeriesTable } from '../../series/schema';

const varies = (squares: number, count: number): boolean => deviationOf(squares, count) > 0;

const withinOne = (correlation: number): number => Math.max(-1, Math.min(1, correlation));

const correlationOf = ({ count, squaresA, squaresB, products }: Pair): number =>
  varies(squaresA, count) && varies(squaresB, count)
    ? withinOne(products / Math.sqrt(squaresA * squaresB))
    : NaN;

function setPair(matrix: Float64Array, size: number, a: number, b: number, correlation: number): void {
  matrix[a * size + b] = matrix[b * size + a] = correlation;
}

/** Fills in the series at `members`. Those with no missing value are multiplied all at once, and the rest pair by pair. */
function correlateRows(
  numerics: Numerics,
  columns: Columns,
  members: number[],
  matrix: Float64Array,
  size: number,
): void {
  const isWhole = members.map(() => false);
  if (numerics.allProducts) {
    const { rows, stride, products } = numerics.allProducts(columns);
    const squares = Float64Array.from(members, (_, at) => products[at * stride + at]);
    squares.forEach((sum, at) => {
      isWhole[at] = !Number.isNaN(sum);
      if (!varies(sum, rows)) squares[at] = NaN;
    });
    const fillRow = (a: number): void => {
      for (let b = 0; b <= a; b++) {
        const correlation = products[a * stride + b] / Math.sqrt(squares[a] * squares[b]);
        setPair(matrix, size, members[a], members[b], withinOne(correlation));
      }
    };
    members.forEach((_, a) => fillRow(a));
  }
  if (isWhole.every(Boolean)) return;
  const pair = numerics.pairs(columns);
  for (let a = 0; a < members.length; a++)
    for (let b = 0; b <= a; b++)
      if (!isWhole[a] || !isWhole[b])
        setPair(matrix, size, members[a], members[b], correlationOf(pair(a, b)));
}

/** Row by row. Series of one frequency are read together; each other pair is first brought to the coarser. */
export function correlationsOf(numerics: Numerics, { days, series }: SeriesTable): Float64Array {
  const size = series.length;
  const matrix = new Float64Array(size * size);
  const frequencies = new Set(series.map((each) => each.frequency));
  for (const frequency of frequencies) {
    const members = series.flatMap((each, at) => (each.frequency === frequency ? [at] : []));
    correlateRows(
      numerics,
      rowReturns({ days, series: members.map((at) => series[at]) }),
      members,
      matrix,
      size,
    );
  }
  if (frequencies.size === 1) return matrix;
  for (let a = 0; a < size; a++)
    for (let b = 0; b < a; b++)
      if (series[a].frequency !== series[b].frequency) {
        const pair = numerics.pairs(sharedReturns(days, [series[a], series[b]]).columns);
        setPair(matrix, size, a, b, correlationOf(pair(0, 1)));
      }
  return matrix;
}

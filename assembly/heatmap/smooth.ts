// A separable convolution of sums and counts together. Beyond the grid there is nothing.
import { CELL_BYTES, CELL_SHIFT } from './cell';

/** The weighted total of the cells from `before` steps back to `after` steps on. `middle` points at the centre weight. */
// @inline
function weighAround(cell: usize, step: usize, before: i32, after: i32, middle: usize): v128 {
  let total = f64x2(0, 0);
  let source = cell - usize(before) * step;
  const last = middle + (usize(after) << 3);
  for (let weight = middle - (usize(before) << 3); weight <= last; weight += 8, source += step) {
    total = f64x2.add(total, f64x2.mul(v128.load(source), v128.load64_splat(weight)));
  }
  return total;
}

/** `weights` is f64[2 × radius + 1]. `scratch` and `out` are grids like `cells`. */
export function smoothCells(
  cells: usize,
  width: i32,
  height: i32,
  weights: usize,
  radius: i32,
  scratch: usize,
  out: usize,
): void {
  const middle = weights + (usize(radius) << 3);
  const rowBytes = usize(width) << CELL_SHIFT;
  for (let y = 0, at: usize = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += CELL_BYTES) {
      const after = min(radius, width - 1 - x);
      v128.store(scratch + at, weighAround(cells + at, CELL_BYTES, min(radius, x), after, middle));
    }
  }
  for (let y = 0, at: usize = 0; y < height; y++) {
    const after = min(radius, height - 1 - y);
    for (let x = 0; x < width; x++, at += CELL_BYTES) {
      v128.store(out + at, weighAround(scratch + at, rowBytes, min(radius, y), after, middle));
    }
  }
}

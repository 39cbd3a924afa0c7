import { CELL_SHIFT, COUNT_OFFSET } from './cell';

/** In the order of MEASURES in lib/heatmap/schema.ts. */
const SUM = 0;
const COUNT = 1;
const PALETTE_COLOURS = 256;
const OPAQUE: f64 = 255;
const ALPHA_SHIFT = 24;

/**
 * Writes each cell's figure to f64 `values`, and its opacity to u8 `alphas`. A cell is opaque from a count of
 * `solidCount` up, so the fringe that smoothing adds fades out. An empty cell is clear.
 */
export function measureCells(
  cells: usize,
  count: i32,
  measure: i32,
  solidCount: f64,
  values: usize,
  alphas: usize,
): void {
  for (let index: usize = 0; index < usize(count); index++) {
    const sum = load<f64>(cells + (index << CELL_SHIFT));
    const points = load<f64>(cells + (index << CELL_SHIFT), COUNT_OFFSET);
    store<f64>(values + (index << 3), measure == SUM ? sum : measure == COUNT ? points : sum / points);
    store<u8>(alphas + index, u8(nearest(min(points / solidCount, 1) * OPAQUE)));
  }
}

/** How many of the rising thresholds are at or below the value, by a binary search without branches. */
// @inline
function colourOf(value: f64, thresholds: usize): usize {
  let colour: usize = 0;
  for (let step: usize = PALETTE_COLOURS >> 1; step > 0; step >>= 1) {
    colour += step * usize(value >= load<f64>(thresholds + ((colour + step - 1) << 3)));
  }
  return colour;
}

/** Writes RGBA pixels. `palette` is u32[256] with no alpha, and `thresholds` the f64[255] that part its colours. */
export function paintCells(
  values: usize,
  alphas: usize,
  count: i32,
  thresholds: usize,
  palette: usize,
  pixels: usize,
): void {
  for (let index: usize = 0; index < usize(count); index++) {
    const alpha = u32(load<u8>(alphas + index));
    let pixel: u32 = 0;
    if (alpha > 0) {
      const colour = colourOf(load<f64>(values + (index << 3)), thresholds);
      pixel = load<u32>(palette + (colour << 2)) | (alpha << ALPHA_SHIFT);
    }
    store<u32>(pixels + (index << 2), pixel);
  }
}

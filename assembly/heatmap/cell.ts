// A cell is an f64 sum followed by an f64 count: one vector, so one addition updates both, and they share a
// cache line. A count is exact up to 2^53.
export const CELL_SHIFT: usize = 4;
export const CELL_BYTES: usize = 1 << CELL_SHIFT;
export const COUNT_OFFSET: usize = 8;

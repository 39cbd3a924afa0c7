// Hoare's selection with a branch-free partition. Expected linear time, ties included. No NaN.

// @inline
export function valueAt(values: usize, index: i32): f64 {
  return load<f64>(values + (usize(index) << 3));
}

/** Moves the values below the pivot (or, inclusively, up to it) to the front; returns where they end. */
// @inline
function partition(values: usize, from: i32, to: i32, pivot: f64, inclusive: bool): i32 {
  let front = values + (usize(from) << 3);
  const end = values + (usize(to) << 3);
  for (let at = front; at < end; at += 8) {
    const value = load<f64>(at);
    store<f64>(at, load<f64>(front));
    store<f64>(front, value);
    front += usize(inclusive ? value <= pivot : value < pivot) << 3;
  }
  return i32((front - values) >> 3);
}

let pivotState: u32 = 1;

/** A random member, so that no order of the input is slow. The generator is Knuth and Lewis's LCG. */
// @inline
function anyValue(values: usize, from: i32, to: i32): f64 {
  pivotState = pivotState * 1664525 + 1013904223;
  return valueAt(values, from + i32((u64(pivotState) * u64(to - from)) >> 32));
}

// @inline
function medianOfThree(a: f64, b: f64, c: f64): f64 {
  return max(min(a, b), min(max(a, b), c));
}

/**
 * Reorders values[from, to) so that `rank` holds what a sort would put there, with nothing larger
 * before it and nothing smaller after. Returns the end of a run from `rank` that is all in place.
 */
export function selectRank(values: usize, from: i32, to: i32, rank: i32): i32 {
  while (to - from > 1) {
    const pivot = medianOfThree(
      anyValue(values, from, to),
      anyValue(values, from, to),
      anyValue(values, from, to),
    );
    const smallerEnd = partition(values, from, to, pivot, false);
    if (rank < smallerEnd) {
      to = smallerEnd;
    } else if (smallerEnd > from) {
      from = smallerEnd;
    } else {
      // The pivot is the minimum: set all of its copies aside, or ties would never shrink the range.
      from = partition(values, from, to, pivot, true);
      if (rank < from) return from;
    }
  }
  return rank + 1;
}

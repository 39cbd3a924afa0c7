// Records are gathered in a strip, and handed to the feature a strip at a time. Its look-ups can then overlap.
// A record is 128 bytes: for each field the rank of the key that filled it (0 while none has), then the fields.
// A field is 16 bytes: a number, a time, or a text's start, length and form.
// All records of a strip have the same fields filled.

export const RECORD_BYTES = 128;
export const STRIP_BYTES = 128 * RECORD_BYTES;
export const strip = memory.data(STRIP_BYTES, 16);

export const ABSENT = 0;
/** A string without escapes, or a number as it was written. */
export const PLAIN = 1;
export const ESCAPED = 2;
/** An object or a list, as it was written. */
export const NESTED = 3;

// @inline
export function fieldOf(record: usize, index: i32): usize {
  return record + 16 + (index << 4);
}

// @inline
export function isFilled(index: i32): bool {
  return load<u8>(strip + index) != 0;
}

// @inline
export function numberIn(record: usize, index: i32): f64 {
  return load<f64>(fieldOf(record, index));
}

// @inline
export function timeIn(record: usize, index: i32): u64 {
  return load<u64>(fieldOf(record, index));
}

// @inline
export function textStart(record: usize, index: i32): usize {
  return load<u32>(fieldOf(record, index));
}

// @inline
export function textLength(record: usize, index: i32): i32 {
  return load<i32>(fieldOf(record, index), 4);
}

// @inline
export function textForm(record: usize, index: i32): i32 {
  return isFilled(index) ? load<i32>(fieldOf(record, index), 8) : ABSENT;
}

// @inline
export function storeText(field: usize, start: usize, end: usize, form: i32): void {
  store<u32>(field, start);
  store<u32>(field, end - start, 4);
  store<i32>(field, form, 8);
}

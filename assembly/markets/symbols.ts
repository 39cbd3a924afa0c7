// Numbers symbols in order of first sight, through an open-addressed hash table of u16 (number + 1).
// A name is 64 bytes: its text, zero-padded to 16 at least, and its length in the last four.

export const LONGEST_SYMBOL = 48;
const MOST_SYMBOLS = 65_535;
const TABLE_BITS = 17;
const NAME_LENGTH = 60;
const GOLDEN_RATIO: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

let table: usize = 0;
let names: usize = 0;
let count = 0;

/** Forgets every symbol. */
export function useSymbols(hashTable: usize, nameTable: usize): void {
  table = hashTable;
  names = nameTable;
  count = 0;
  memory.fill(table, 0, 2 << TABLE_BITS);
}

export function symbolCount(): i32 {
  return count;
}

function addSymbol(place: usize, head: v128, text: usize, length: i32): i32 {
  if (count == MOST_SYMBOLS) return -1;
  const name = names + (count << 6);
  v128.store(name, head);
  memory.copy(name, text, length);
  store<i32>(name, length, NAME_LENGTH);
  store<u16>(place, ++count);
  return count - 1;
}

/** -1 for a name that is empty or too long, or when the table is full. */
// @inline
export function numberOfSymbol(text: usize, length: i32): i32 {
  if (u32(length - 1) >= u32(LONGEST_SYMBOL)) return -1;
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const head = v128.and(v128.load(text), i8x16.lt_s(lanes, i8x16.splat(i8(length))));
  let hash = (u64(i64x2.extract_lane(head, 0)) * GOLDEN_RATIO) ^ u64(i64x2.extract_lane(head, 1));
  for (let at = 16; at < length; at++) hash = rotl<u64>(hash, 7) + load<u8>(text + at);
  let probe = u32(((hash ^ (hash >> 32)) * GOLDEN_RATIO) >> (64 - TABLE_BITS));
  let known = i32(load<u16>(table + (probe << 1)));
  while (known != 0) {
    const name = names + ((known - 1) << 6);
    const sameHead =
      load<i32>(name, NAME_LENGTH) == length && !v128.any_true(v128.xor(head, v128.load(name)));
    if (sameHead && (length <= 16 || memory.compare(name, text, length) == 0)) return known - 1;
    probe = (probe + 1) & ((1 << TABLE_BITS) - 1);
    known = load<u16>(table + (probe << 1));
  }
  return addSymbol(table + (probe << 1), head, text, length);
}

export function internSymbol(text: usize, length: i32): i32 {
  return numberOfSymbol(text, length);
}

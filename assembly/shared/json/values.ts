import {
  byteAt,
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  fail,
  isDigit,
  MINUS,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  skipSpace,
  spells,
} from './bytes';
import { readNumber } from './numbers';
import { skipString } from './strings';

const MOST_DEPTH = 512;

/** From a member's key to its value. */
export function skipKey(start: usize): usize {
  if (byteAt(start) != QUOTE) return fail(start);
  const end = skipString(start);
  if (end == 0) return 0;
  const colon = skipSpace(end);
  return byteAt(colon) == COLON ? skipSpace(colon + 1) : fail(colon);
}

function skipWord(at: usize): usize {
  if (spells(at, 'null') || spells(at, 'true')) return at + 4;
  if (spells(at, 'false')) return at + 5;
  // Not JSON, but Python writes them, and one should not cost its whole batch.
  if (spells(at, 'NaN')) return at + 3;
  const unsigned = at + usize(byteAt(at) == MINUS);
  return spells(unsigned, 'Infinity') ? unsigned + 8 : fail(at);
}

// @inline
export function startsNumber(at: usize): bool {
  return isDigit(byteAt(at)) || (byteAt(at) == MINUS && isDigit(byteAt(at + 1)));
}

/** Checks a value of any kind against the grammar, and passes it. */
export function skipValue(start: usize, depth: i32 = 0): usize {
  const first = byteAt(start);
  if (first == QUOTE) return skipString(start);
  if (first != OPEN_LIST && first != OPEN_OBJECT)
    return startsNumber(start) ? readNumber(start, false) : skipWord(start);
  if (depth == MOST_DEPTH) return fail(start);
  const close = first == OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT;
  let at = skipSpace(start + 1);
  if (byteAt(at) == close) return at + 1;
  while (true) {
    if (first == OPEN_OBJECT) at = skipKey(at);
    if (at != 0) at = skipValue(at, depth + 1);
    if (at == 0) return 0;
    at = skipSpace(at);
    if (byteAt(at) != COMMA) break;
    at = skipSpace(at + 1);
  }
  return byteAt(at) == close ? at + 1 : fail(at);
}

/** The value of a member of an object that `skipValue` has passed, or 0. */
export function findMember(object: usize, name: string): usize {
  let at = skipSpace(object + 1);
  while (byteAt(at) == QUOTE) {
    const value = skipKey(at);
    if (spells(at + 1, name) && byteAt(at + 1 + name.length) == QUOTE) return value;
    at = skipSpace(skipValue(value));
    if (byteAt(at) == COMMA) at = skipSpace(at + 1);
  }
  return 0;
}

import { spells } from '../shared/json/bytes';
import { scanDocument } from '../shared/json/document';
import {
  ABSENT,
  ESCAPED,
  isFilled,
  numberIn,
  PLAIN,
  RECORD_BYTES,
  strip,
  textForm,
  textLength,
  textStart,
  timeIn,
} from '../shared/json/fields';
import { unescape } from '../shared/json/strings';
import { NO_TIME } from '../shared/json/times';
import { writeSide, writeTick } from './columns';
import { addToIndex, findIndexed, warmIndex } from './short-symbols';
import { internSymbol, LONGEST_SYMBOL } from '../shared/symbols';

// In the order of the fields in lib/markets/engine/scanner.ts.
const SYMBOL = 0;
const PRICE = 1;
const VOLUME = 2;
const TIME = 3;
const SIDE = 4;
const MAKER_SIDE = 5;

/** A message this long has enough ticks to repay warming the index. */
const LONG_MESSAGE_BYTES = 1 << 17;

const plainSymbol = memory.data(LONGEST_SYMBOL + 16);
let unnamed = -1;
let sided = false;

/** -1 if the record has no usable symbol. */
function unusualSymbol(record: usize): i32 {
  const form = textForm(record, SYMBOL);
  if (form == ABSENT) return unnamed;
  const text = textStart(record, SYMBOL);
  const length = textLength(record, SYMBOL);
  if (form == ESCAPED) return internSymbol(plainSymbol, unescape(text, length, plainSymbol, LONGEST_SYMBOL));
  if (form != PLAIN) return -1;
  const symbol = internSymbol(text, length);
  addToIndex(text, length, symbol);
  return symbol;
}

const LOWER_CASE: u32 = 0x20202020;
// The letters, as little-endian words.
const BUY: u32 = 0x797562;
const SELL: u32 = 0x6c6c6573;
const BID: u32 = 0x646962;
const ASK: u32 = 0x6b7361;

/** 1 for "buy" or "b" and -1 for "sell", "s" or "a", in any case. Only a maker's "bid" or "ask" has one meaning. */
function sideIn(record: usize, field: i32): i32 {
  const length = textLength(record, field);
  if (textForm(record, field) != PLAIN || length < 1 || length > 4) return 0;
  const word = (load<u32>(textStart(record, field)) | LOWER_CASE) & (u32.MAX_VALUE >> (32 - 8 * length));
  if (word == BUY || word == (BUY & 0xff)) return 1;
  if (word == SELL || word == (SELL & 0xff) || word == (ASK & 0xff)) return -1;
  return field == MAKER_SIDE ? i32(word == BID) - i32(word == ASK) : 0;
}

/** The taker's side, or else the opposite of the maker's. There, true means that the buyer was the maker. */
function sideOf(record: usize): i32 {
  const taker = sideIn(record, SIDE);
  if (taker != 0 || !isFilled(MAKER_SIDE)) return taker;
  if (textForm(record, MAKER_SIDE) != ABSENT) return -sideIn(record, MAKER_SIDE);
  const text = textStart(record, MAKER_SIDE);
  return spells(text, 'true') ? -1 : i32(spells(text, 'false'));
}

function takeTicks(end: usize, firstRow: i32): i32 {
  if (!isFilled(PRICE) || !isFilled(VOLUME) || !isFilled(TIME)) return firstRow;
  let row = firstRow;
  const hasSides = isFilled(SIDE) || isFilled(MAKER_SIDE);
  if (hasSides) sided = true;
  for (let record = strip; record < end; record += RECORD_BYTES) {
    const price = numberIn(record, PRICE);
    const volume = numberIn(record, VOLUME);
    // A number less itself is 0 only if it is finite, so this one test covers both and the volume's sign.
    if (!(volume + (price - price) + (volume - volume) >= 0)) continue;
    if (timeIn(record, TIME) == NO_TIME) continue;
    let symbol = -1;
    if (textForm(record, SYMBOL) == PLAIN)
      symbol = findIndexed(textStart(record, SYMBOL), textLength(record, SYMBOL));
    if (symbol < 0) {
      symbol = unusualSymbol(record);
      if (symbol < 0) continue;
    }
    writeSide(row, hasSides ? sideOf(record) : 0);
    writeTick(row++, symbol, numberIn(record, PRICE), numberIn(record, VOLUME), timeIn(record, TIME));
  }
  return row;
}

/** A tick without a symbol gets `defaultSymbol`, or is rejected if that is -1. Says whether any tick had a side. */
export function scanTicks(input: usize, length: i32, report: usize, defaultSymbol: i32): bool {
  sided = false;
  unnamed = defaultSymbol;
  if (length >= LONG_MESSAGE_BYTES) warmIndex();
  scanDocument(input, length, takeTicks, report);
  return sided;
}

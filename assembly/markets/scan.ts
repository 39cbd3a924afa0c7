import { scanDocument } from '../shared/json/document';
import {
  ABSENT,
  ESCAPED,
  NESTED,
  numberIn,
  textForm,
  textLength,
  textStart,
  timeIn,
} from '../shared/json/record';
import { unescape } from '../shared/json/strings';
import { NO_TIME } from '../shared/json/times';
import { writeTick } from './columns';
import { LONGEST_SYMBOL, numberOfSymbol } from './symbols';

// In the order of TICK_FIELDS in lib/markets/scanner.ts.
const SYMBOL = 0;
const PRICE = 1;
const VOLUME = 2;
const TIME = 3;

const plainSymbol = memory.data(LONGEST_SYMBOL + 16);
let unnamed = -1;

function takeTick(row: i32): bool {
  const price = numberIn(PRICE);
  const volume = numberIn(VOLUME);
  const time = timeIn(TIME);
  const form = textForm(SYMBOL);
  if (!isFinite(price) || !(volume >= 0 && volume < Infinity) || time == NO_TIME || form == NESTED)
    return false;
  let symbol = unnamed;
  if (form != ABSENT) {
    let text = textStart(SYMBOL);
    let length = textLength(SYMBOL);
    if (form == ESCAPED) {
      length = unescape(text, length, plainSymbol, LONGEST_SYMBOL);
      text = plainSymbol;
    }
    symbol = numberOfSymbol(text, length);
  }
  if (symbol < 0) return false;
  writeTick(row, symbol, price, volume, time);
  return true;
}

/** A tick without a symbol gets `defaultSymbol`, or is rejected if that is -1. */
export function scanTicks(input: usize, length: i32, report: usize, defaultSymbol: i32): void {
  unnamed = defaultSymbol;
  scanDocument(input, length, takeTick, report);
}

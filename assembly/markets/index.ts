// Two stages. The caller owns all memory from heapBase() up: lib/markets/engine/scanner.ts and windows.ts lay it out.
export { heapBase } from '../shared/heap';
export { setKeys } from '../shared/json/keys';
export {
  addTicks,
  closeCells,
  newestNano,
  newestSecond,
  nextRow,
  restartWindows,
  setNewest,
  setWindows,
  wholeFromAmong,
} from './state';
export { addToSession, setSession, sumSession, takeClosed } from './session';
export { binVolume, candles, secondBars } from './charts';
export { setColumns } from './columns';
export { scanTicks } from './scan';
export { setSymbols } from './short-symbols';
export { internSymbol, symbolCount } from '../shared/symbols';
export { figuresOf, sumColumns, sumWindow } from './windows';

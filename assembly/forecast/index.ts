// The caller owns all memory from heapBase() up; lib/forecast/rows.ts states the layout.
export { heapBase } from '../shared/heap';
export { selectRank } from '../shared/select';
export { drawPicks, drawShocks } from './draws';
export { countAtLeast, countByBin } from './endings';
export { rankWindows } from './ranks';
export { stepLinear, stepLognormal, stepReplay } from './steps';
export { settleFlows, settleOpen, spendGuardrails, spendPercent } from './flows';
export { addRows, divideRows, fillRow, mixShocks, multiplyRows, trackDrawdown } from './rows';

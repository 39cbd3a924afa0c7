// The caller owns all memory from heapBase() up; lib/forecast/shard.ts states the layout.
export { heapBase } from '../shared/heap';
export { selectRank } from '../shared/select';
export { drawPicks, drawShocks } from './draws';
export { countAtLeast, countByBin } from './endings';
export { rankWindows } from './ranks';
export { stepLinear, stepLognormal, stepReplay } from './steps';

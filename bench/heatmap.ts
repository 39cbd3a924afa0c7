export { binning } from './heatmap-binning';
export { memory } from './heatmap-memory';
export { page } from './heatmap-page';

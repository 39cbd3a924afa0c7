export { binning } from './heatmap-binning';

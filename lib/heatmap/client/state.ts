import { atom, derived } from '../../state/recoil';
import { isSameSelection, type Coverage, type Picture, type Selection } from '../worker/layers';
import { recolour } from '../engine/colouring';
import type { Town } from './outlines';
import { readCurrencies, savedCurrencies } from './saved';
import { NO_FILTER, type Filter, type PointsOverview, type PointSource, type Style } from '../schema';
import { fit, viewOf, type Camera, type Size, type View } from '../engine/viewport';

export interface LoadedSource {
  source: PointSource;
  overview: PointsOverview;
}

/** A picture, with what it was drawn for. */
export interface Shown extends Picture, LoadedSource {
  view: View;
  style: Style;
  fallbackReason?: string;
}

const FIRST_STYLE: Omit<Style, 'dark' | 'sensitivity'> = {
  measure: 'sum',
  scale: 'log',
  palette: 'automatic',
  smoothing: 0.6,
};

/** The last source that could be read. */
export const sourceState = atom<LoadedSource | null>({
  key: 'heatmap/source',
  default: null,
  dangerouslyAllowMutability: true,
});
export const filterState = atom<Filter>({ key: 'heatmap/filter', default: NO_FILTER });
export const choicesState = atom({ key: 'heatmap/choices', default: FIRST_STYLE });
export const sensitivityState = atom({ key: 'heatmap/sensitivity', default: 0.15 });
export const darkThemeState = atom({ key: 'heatmap/darkTheme', default: false });
/** Null shows where the data is. */
export const cameraState = atom<Camera | null>({ key: 'heatmap/camera', default: null });
export const sizeState = atom<Size | null>({ key: 'heatmap/size', default: null });
/** Null until the outlines have loaded. */
export const townsState = atom<Town[] | null>({
  key: 'heatmap/towns',
  default: null,
  dangerouslyAllowMutability: true,
});
/** Rises when the worker has more data, which calls for a new picture. */
export const arrivalsState = atom({ key: 'heatmap/arrivals', default: 0 });
/** The last picture, which stays while a newer one is loaded. */
export const drawnState = atom<Shown | null>({
  key: 'heatmap/drawn',
  default: null,
  dangerouslyAllowMutability: true,
});

/** The currencies that the user set, by `currencyKey`. They outlast a reload. */
export const currenciesState = atom<Record<string, string | null>>({
  key: 'heatmap/currencies',
  default: {},
  effects: [
    ({ setSelf }) => {
      if (typeof window === 'undefined') return;
      setSelf(readCurrencies());
      return savedCurrencies.subscribe(() => setSelf(readCurrencies()));
    },
  ],
});

/** A file keeps its currency when it is read again in another way. */
export const currencyKey = (source: PointSource): string =>
  source.kind === 'file' ? `${source.file.name}/${source.file.size}` : source.kind;

/** The last picture, in the currency that the user set for its source. */
export const shownState = derived<Shown | null>('heatmap/shown', (get) => {
  const drawn = get(drawnState);
  const currency = drawn ? get(currenciesState)[currencyKey(drawn.source)] : undefined;
  return !drawn || currency === undefined ? drawn : { ...drawn, overview: { ...drawn.overview, currency } };
});

/** The source's warnings, without a doubt about its currency once the user has set one. */
export const warningsState = derived<string[]>('heatmap/warnings', (get) => {
  const loaded = get(sourceState);
  if (!loaded) return [];
  const { warnings, currencyDoubt } = loaded.overview;
  const isSet = currencyKey(loaded.source) in get(currenciesState);
  return warnings.filter((warning) => !isSet || warning !== currencyDoubt);
});

/** The last picture at the present sensitivity, which does not wait for the worker once the map has rested. */
export const colouredState = derived<Shown | null>('heatmap/coloured', (get) => {
  const [shown, sensitivity] = [get(shownState), get(sensitivityState)];
  if (!shown?.figures || shown.style.sensitivity === sensitivity) return shown;
  const style = { ...shown.style, sensitivity };
  return { ...shown, ...recolour(shown, shown.figures, style), style };
});

export const viewState = derived<View | null>('heatmap/view', (get) => {
  const [loaded, camera, size] = [get(sourceState), get(cameraState), get(sizeState)];
  if (!loaded || !size) return null;
  return camera ? viewOf(camera, size) : fit(loaded.overview.extent, size);
});

/** The map for print is on white in any theme. */
export const darkMapState = derived(
  'heatmap/darkMap',
  (get) => get(darkThemeState) && get(choicesState).palette !== 'grey',
);

export const styleState = derived<Omit<Style, 'sensitivity'>>('heatmap/style', (get) => {
  const choices = get(choicesState);
  const measure = get(sourceState)?.overview.valueColumn === null ? 'count' : choices.measure;
  return { ...choices, measure, dark: get(darkMapState) };
});

export const selectionState = derived<Selection | null>('heatmap/selection', (get) => {
  const loaded = get(sourceState);
  return loaded && { sourceId: loaded.source.id, filter: get(filterState) };
});

/** What calls for a new picture from the worker: all but the sensitivity. */
export const drawRequestState = derived('heatmap/drawRequest', (get) => {
  const [selection, view] = [get(selectionState), get(viewState)];
  get(arrivalsState);
  return selection && view && { selection, view, style: get(styleState) };
});

/** An `outdated` picture is of an earlier source or filter. */
export const standingState = derived<Coverage | 'outdated' | null>('heatmap/standing', (get) => {
  const [shown, selection] = [get(shownState), get(selectionState)];
  if (!shown || !selection) return null;
  return isSameSelection(shown.loaded.selection, selection) ? shown.coverage : 'outdated';
});

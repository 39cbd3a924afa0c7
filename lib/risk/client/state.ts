import type { SourceReference } from '../../fields/source';
import { refersTo } from '../../portfolios/client/reference';
import { currencyOf } from '../../portfolios/client/selection';
import { portfolioState, selectionState, weightsState } from '../../portfolios/client/state';
import type { Loaded } from '../../portfolios/source';
import { atom, derived } from '../../state/recoil';
import { DEFAULT_SETTINGS, type Detail, type Overview, type Settings } from '../schema';
import type { DetailRequest, OverviewRequest, RiskSummary } from '../worker/worker';
import { toFragment } from './link';

const mutable = { dangerouslyAllowMutability: true };

/** The last source that this page could read, and the count of changes of portfolio by then. */
export const sourceState = atom<(Loaded<RiskSummary> & { portfolio: number }) | null>({
  key: 'risk/source',
  default: null,
  ...mutable,
});
export const settingsState = atom<Settings>({ key: 'risk/settings', default: DEFAULT_SETTINGS });
/** The source that a link's settings are for, until one has been read. */
export const linkedSourceState = atom<SourceReference | undefined>({
  key: 'risk/linkedSource',
  default: undefined,
  ...mutable,
});
/** The series on show; null for the weighted portfolio. */
export const shownSeriesState = atom<string | null>({ key: 'risk/shownSeries', default: null });
export const detailState = atom<(Detail & { request: DetailRequest }) | null>({
  key: 'risk/detail',
  default: null,
  ...mutable,
});
export const overviewState = atom<Overview | null>({ key: 'risk/overview', default: null, ...mutable });

/** Null until this page has read the app's portfolio. */
const currentState = derived('risk/current', (get) => {
  const loaded = get(sourceState);
  return refersTo(get(selectionState).source, loaded) && !get(linkedSourceState) ? loaded : null;
});

export const fragmentState = derived('risk/fragment', (get) => {
  const { source, weights } = get(selectionState);
  const portfolio = get(portfolioState);
  // This page can read nothing of positions without prices, but a reload must still open them.
  const waitsForPrices = portfolio !== null && Object.keys(portfolio.ownWeights).length === 0;
  if (!get(currentState) && !waitsForPrices) return null;
  return toFragment({ source: source!, weights, shown: get(shownSeriesState), settings: get(settingsState) });
});

export const overviewRequestState = derived<OverviewRequest | null>('risk/overviewRequest', (get) => {
  const loaded = get(currentState);
  return loaded && { source: loaded.source, settings: get(settingsState) };
});

export const detailRequestState = derived<DetailRequest | null>('risk/detailRequest', (get) => {
  const [request, name] = [get(overviewRequestState), get(shownSeriesState)];
  if (!request) return null;
  const subject = name === null ? { weights: get(weightsState) } : { name };
  return { ...request, subject, currency: currencyOf(get(currentState)!) };
});

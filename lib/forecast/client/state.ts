import { DEFAULT_CURRENCY } from '../../format/currency';
import { FIRST_SELECTION } from '../../portfolios/client/selection';
import { isReadyState, loadedState, selectionState } from '../../portfolios/client/state';
import { atom, derived, writable } from '../../state/recoil';
import { followsEachAsset, replaysHistory } from '../engine/plan/allocation';
import { estimateOf, takesFromHistory } from '../engine/plan/from-history';
import type { Outcome } from './bridge';
import { present, type MoneyView, type Presentation } from '../present';
import { DEFAULTS, type Scenario } from '../schema';
import { FIRST_WITHDRAWAL_RATE, following } from './following';
import type { ForecastRequest } from '../worker/worker';

const FIRST_SCENARIO: Scenario = {
  ...DEFAULTS,
  initial: 1_000_000,
  years: 30,
  withdrawal: 1_000_000 * FIRST_WITHDRAWAL_RATE,
  timing: 'start',
  fromHistory: ['inflation', 'meanUncertainty'],
  // For a history that has no price index.
  inflation: 0.025,
  fee: 0.005,
};

export interface ChartView {
  money: MoneyView;
  scale: 'linear' | 'log';
}

export const TABS = {
  balance: 'Balance',
  models: 'How sure?',
  spending: 'Spending',
  goal: 'Goal',
  map: 'Map',
  tornado: 'Sensitivity',
  compare: 'Compare',
};
export type Tab = keyof typeof TABS;

/** The scenario as it was last set, and how far the app's portfolio had changed by then. */
const draftState = atom({
  key: 'forecast/draft',
  default: { scenario: FIRST_SCENARIO, seen: FIRST_SELECTION.changes },
});
/** Its source and weights are the app's: setting them here sets them for every page. */
export const scenarioState = writable<Scenario>(
  'forecast/scenario',
  (get) => {
    const { scenario, seen } = get(draftState);
    return following(scenario, seen, get(selectionState), get(loadedState));
  },
  ({ get, set }, scenario) => {
    const [selection, { source, weights }] = [get(selectionState), scenario];
    set(draftState, { scenario, seen: selection.changes });
    if (source !== selection.source || weights !== selection.weights)
      set(selectionState, { ...selection, source, weights });
  },
);
export const viewState = atom<ChartView>({
  key: 'forecast/view',
  default: { money: 'real', scale: 'linear' },
});
export const tabState = atom<Tab>({ key: 'forecast/tab', default: 'balance' });
/** The last good result, which stays while a newer one is computed or refused. */
export const outcomeState = atom<Outcome | null>({
  key: 'forecast/outcome',
  default: null,
  dangerouslyAllowMutability: true,
});
/** The scenarios that undo and redo move between. */
export const undoState = atom<{ entries: Scenario[]; at: number }>({
  key: 'forecast/trail',
  default: { entries: [], at: -1 },
});

/** The page remembers settings that others have put out of use; the engine and a saved file get only those that count. */
function inUse(scenario: Scenario): Scenario {
  const { model, withdrawalRule, inflationSeries } = scenario;
  const replays = replaysHistory(scenario);
  return {
    ...scenario,
    ...((replays || followsEachAsset(scenario)) && { meanReturn: undefined, volatility: undefined }),
    ...(replays && { assets: undefined, correlations: undefined }),
    ...(!replays && !takesFromHistory(scenario, 'inflation') && { inflationSeries: undefined }),
    ...(model === 'historical' && { meanUncertainty: undefined }),
    ...(replays && inflationSeries !== undefined && { inflation: 0 }),
    ...(model !== 'student-t' && { degreesOfFreedom: undefined }),
    ...(model !== 'bootstrap' && { blockYears: undefined }),
    ...(withdrawalRule?.kind === 'percent' && { withdrawal: 0 }),
  };
}

/** Null until the source that the scenario names is loaded. */
export const requestState = derived<ForecastRequest | null>('forecast/request', (get) => {
  const [loaded, scenario] = [get(loadedState), get(scenarioState)];
  if (!loaded || !get(isReadyState) || Object.keys(loaded.summary.weights).length === 0) return null;
  const weights = scenario.weights ?? loaded.summary.weights;
  return { source: loaded.source, scenario: { ...inUse(scenario), weights } };
});

export const presentationState = derived<Presentation | null>('forecast/presentation', (get) => {
  const outcome = get(outcomeState);
  return outcome && present(outcome.result, get(viewState).money);
});

export const historyReturnState = derived(
  'forecast/historyReturn',
  (get) => get(outcomeState)?.result.history?.meanReturn ?? null,
);
export const historyVolatilityState = derived(
  'forecast/historyVolatility',
  (get) => get(outcomeState)?.result.history?.volatility ?? null,
);
export const historyInflationState = derived('forecast/historyInflation', (get) =>
  estimateOf('inflation', get(outcomeState)?.result.history),
);
export const historyUncertaintyState = derived('forecast/historyUncertainty', (get) =>
  estimateOf('meanUncertainty', get(outcomeState)?.result.history),
);

/** That of the result on show, which may be an earlier portfolio's. */
export const resultCurrencyState = derived(
  'forecast/resultCurrency',
  (get) => get(outcomeState)?.result.currency ?? get(currencyState),
);

export const currencyState = derived(
  'forecast/currency',
  (get) => get(scenarioState).currency ?? DEFAULT_CURRENCY,
);

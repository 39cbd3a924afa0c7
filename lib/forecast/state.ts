import type { Source, SourceSummary } from '../portfolios/source';
import { atom, derived } from '../state/recoil';
import type { Outcome } from './machine';
import { present, type Presentation } from './present';
import { DEFAULTS, type Scenario } from './schema';
import type { ForecastRequest } from './worker';

const FIRST_SCENARIO: Scenario = {
  ...DEFAULTS,
  initial: 1_000_000,
  years: 30,
  withdrawal: 50_000,
  inflation: 0.025,
  fee: 0.005,
};

export interface View {
  money: 'nominal' | 'real';
  scale: 'linear' | 'log';
}

export const scenarioState = atom<Scenario>({ key: 'forecast/scenario', default: FIRST_SCENARIO });
export const viewState = atom<View>({ key: 'forecast/view', default: { money: 'nominal', scale: 'linear' } });
/** The last source that could be read. */
export const sourceState = atom<{ source: Source; summary: SourceSummary } | null>({
  key: 'forecast/source',
  default: null,
  dangerouslyAllowMutability: true,
});
/** The last good result, which stays while a newer one is computed or refused. */
export const outcomeState = atom<Outcome | null>({
  key: 'forecast/outcome',
  default: null,
  dangerouslyAllowMutability: true,
});

/** The page remembers settings of other models; the engine gets only those of the chosen one. */
function inUse({ meanReturn, volatility, degreesOfFreedom, blockYears, ...rest }: Scenario): Scenario {
  if (rest.model === 'historical') return rest;
  if (rest.model === 'bootstrap') return { ...rest, blockYears };
  return { ...rest, meanReturn, volatility, ...(rest.model === 'student-t' && { degreesOfFreedom }) };
}

export const requestState = derived<ForecastRequest | null>('forecast/request', (get) => {
  const loaded = get(sourceState);
  if (!loaded) return null;
  const scenario = inUse(get(scenarioState));
  return {
    source: loaded.source,
    scenario: { ...scenario, weights: scenario.weights ?? loaded.summary.weights },
  };
});

export const presentationState = derived<Presentation | null>('forecast/presentation', (get) => {
  const outcome = get(outcomeState);
  return (
    outcome &&
    present(outcome.result, get(viewState).money === 'real' ? (outcome.scenario.inflation ?? 0) : 0)
  );
});

export const historyReturnState = derived(
  'forecast/historyReturn',
  (get) => get(outcomeState)?.result.history?.meanReturn ?? null,
);
export const historyVolatilityState = derived(
  'forecast/historyVolatility',
  (get) => get(outcomeState)?.result.history?.volatility ?? null,
);

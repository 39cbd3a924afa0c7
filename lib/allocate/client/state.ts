import { portfolioState } from '../../portfolios/client/state';
import { holdable } from '../../portfolios/price-index';
import { sourceKey } from '../../portfolios/source';
import { atom, derived } from '../../state/recoil';
import { DEFAULTS, type Plan } from '../schema';
import type { Comparison } from '../worker/comparison';
import type { Chosen, PlanRequest, Solved } from '../worker/worker';
import { withoutTest, withWindow } from './edits';

const { method, min, max, riskFree, shrinkage } = DEFAULTS;
export const FIRST_PLAN: Plan = { method, min, max, riskFree, shrinkage };

export const TABS = { frontier: 'Frontier', backtest: 'Backtest' };
export type Tab = keyof typeof TABS;

export interface Outcome extends Omit<Solved, 'chosen'> {
  request: PlanRequest;
  /** Undefined until a method has chosen among these assets. */
  chosen?: Chosen;
  /** Where the mix on show is an earlier one: the plan's is still being found, or there is none for this reason. */
  lapse?: { refusal?: string };
}

export type Compared = Comparison & { request: PlanRequest };

export const planState = atom<Plan>({ key: 'allocate/plan', default: FIRST_PLAN });
/** The source that the plan was last fitted to. Null where the plan is to be taken as it is, with the next source. */
export const fittedState = atom<{ key: string; names: string[] } | null>({
  key: 'allocate/fitted',
  default: null,
});
export const tabState = atom<Tab>({ key: 'allocate/tab', default: 'frontier' });
/** The asset whose limits are open for editing: a new object each time that it is asked for. */
export const editedAssetState = atom<{ name: string } | null>({ key: 'allocate/editedAsset', default: null });
/** The last frontier that could be drawn, which stays while a newer one is computed or refused. */
export const outcomeState = atom<Outcome | null>({
  key: 'allocate/outcome',
  default: null,
  dangerouslyAllowMutability: true,
});
export const comparisonState = atom<Compared | null>({
  key: 'allocate/comparison',
  default: null,
  dangerouslyAllowMutability: true,
});

export function nextOutcome(
  last: Outcome | null,
  { chosen, ...solved }: Solved,
  request: PlanRequest,
): Outcome {
  const curve = last?.curve.id === solved.curve.id ? last.curve : solved.curve;
  if (chosen?.value) return { ...solved, curve, request, chosen: chosen.value };
  const comparable =
    last &&
    sourceKey(last.request.source) === sourceKey(request.source) &&
    String(last.curve.names) === String(curve.names);
  return {
    ...solved,
    curve,
    request,
    chosen: comparable ? last.chosen : undefined,
    lapse: { refusal: chosen?.refusal },
  };
}

export const curveState = derived('allocate/curve', (get) => get(outcomeState)?.curve);

/** The portfolio's assets that a plan may hold. */
export const namesState = derived('allocate/names', (get) =>
  Object.keys(holdable(get(portfolioState)?.ownWeights ?? {})),
);

const presentState = derived('allocate/present', (get) =>
  Object.fromEntries(Object.entries(get(portfolioState)?.weights ?? {}).filter(([, weight]) => weight !== 0)),
);

const untestedState = derived('allocate/untested', (get) => withoutTest(get(planState)));

export const requestState = derived<PlanRequest | null>('allocate/request', (get) => {
  const { source, value, currency } = get(portfolioState) ?? {};
  if (!source || get(fittedState)?.key !== sourceKey(source)) return null;
  return { source, plan: get(untestedState), present: get(presentState), value, currency };
});

/** A number, so that what follows from it stays as it is while only the frontier moves. */
const windowState = derived('allocate/window', (get) => {
  const [outcome, request] = [get(outcomeState), get(requestState)];
  if (!outcome || !request || sourceKey(outcome.request.source) !== sourceKey(request.source)) return null;
  return withWindow(get(planState), outcome.curve.span).window;
});

/** With the backtest's window filled in. Null until the history's length is known. */
export const backtestRequestState = derived<PlanRequest | null>('allocate/backtestRequest', (get) => {
  const [request, window] = [get(requestState), get(windowState)];
  return request && window !== null ? { ...request, plan: { ...get(planState), window } } : null;
});

import type { Scenario, Unknown } from './schema';
import type { OpenQuestion, Target } from './simulation';

/** What the solver, the map and the tornado may ask about variations of one scenario, all on the same draws. */
export interface Oracle {
  chance(scenario: Scenario): Promise<number>;
  /** Null where there is no short cut, and each value needs a run of its own. */
  leaveOpen(scenario: Scenario, unknown: Unknown): Promise<OpenQuestion | null>;
}

export function targetOf({ goal }: Scenario): Target {
  return { amount: goal?.target ?? 0, real: goal?.real ?? true };
}

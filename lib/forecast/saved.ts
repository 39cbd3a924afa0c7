import { Shelf } from '../state/shelf';
import { parseDraft } from './parse';
import { FORMAT_VERSION, type Scenario } from './schema';

export type Stored = Scenario & { version: typeof FORMAT_VERSION };

export const stored = (scenario: Scenario): Stored => ({ version: FORMAT_VERSION, ...scenario });

export const savedScenarios = new Shelf<Stored>('scenario', FORMAT_VERSION, (value) =>
  stored(parseDraft(value)),
);

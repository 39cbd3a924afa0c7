import { InputError, isInputError } from '../errors';
import { describeLimit, isWithin } from '../format/limit';
import { inputLimit, inputName, whyIdle, withInput } from './inputs';
import type { Oracle } from './questions';
import type { DecisionMap } from './result';
import { PART_DEFAULTS, UNKNOWNS, type Axis, type Scenario, type Unknown } from './schema';

const isUnknown = (field: string): field is Unknown => UNKNOWNS.includes(field as Unknown);

function withValues(scenario: Scenario, axis: Axis): DecisionMap['x'] {
  const { from, to, steps = PART_DEFAULTS.mapSteps } = axis;
  const limit = inputLimit(axis);
  const idle = whyIdle(scenario, axis);
  if (idle) throw new InputError(`The map cannot vary "${inputName(axis)}": ${idle}.`, 'map');
  if (!isWithin(from, limit) || !isWithin(to, limit) || from >= to) {
    throw new InputError(
      `The map's "${inputName(axis)}" must rise from one end to the other, each ${describeLimit(limit)}.`,
      'map',
    );
  }
  const values = Array.from({ length: steps }, (_, step) =>
    Number((from + ((to - from) * step) / (steps - 1)).toPrecision(12)),
  );
  return { ...axis, values: limit.whole ? [...new Set(values.map(Math.round))] : values };
}

/** The chance of meeting the goal over two inputs. `onLine` sees it fill in, a row or a column at a time. */
export async function decisionMap(
  scenario: Scenario,
  oracle: Oracle,
  onLine?: (map: DecisionMap) => void,
): Promise<DecisionMap> {
  const { paths = PART_DEFAULTS.mapPaths, ...axes } = scenario.map!;
  const [x, y] = [withValues(scenario, axes.x), withValues(scenario, axes.y)];
  if (inputName(x) === inputName(y)) throw new InputError('The map needs two different inputs.', 'map');
  const map: DecisionMap = { x, y, paths, chances: y.values.map(() => x.values.map(() => null)) };

  // One pass can answer a whole line along an amount of money, so such an axis goes innermost.
  const [outer, inner] = isUnknown(y.field) && !isUnknown(x.field) ? [x, y] : [y, x];
  let refusal: unknown;
  const unlessRefused = <T>(work: Promise<T>): Promise<T | null> =>
    work.catch((error: unknown) => {
      if (!isInputError(error)) throw error;
      refusal = error;
      return null;
    });
  for (const [line, outerValue] of outer.values.entries()) {
    const varied = withInput({ ...scenario, paths }, outer, outerValue);
    const open = isUnknown(inner.field) ? await unlessRefused(oracle.leaveOpen(varied, inner.field)) : null;
    for (const [cell, value] of inner.values.entries()) {
      const chance = open
        ? open.chanceAt(value)
        : await unlessRefused(oracle.chance(withInput(varied, inner, value)));
      if (outer === y) map.chances[line][cell] = chance;
      else map.chances[cell][line] = chance;
    }
    onLine?.(map);
  }
  if (map.chances.flat().every((chance) => chance === null)) throw refusal;
  return map;
}

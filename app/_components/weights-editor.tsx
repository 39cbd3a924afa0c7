import type { ReactElement } from 'react';
import { formatRate } from '@/lib/format/numbers';
import {
  equalWeights,
  scaledToOne,
  sixtyForty,
  totalWeight,
  WEIGHT_LIMIT,
  weightsSumToOne,
  withWeight,
  type Weights,
} from '@/lib/portfolios/weights';
import { NumberField } from './number-field';
import { Disclosure } from './panel';

interface WeightsProps {
  weights: Weights;
  onChange(weights: Weights): void;
}

const SLIDER = { min: 0, max: 1, step: 0.01 };

export function WeightFields({ weights, onChange }: WeightsProps): ReactElement {
  const names = Object.keys(weights);
  const classic = sixtyForty(names);
  return (
    <>
      <div className="row">
        <span className="small">Set to</span>
        <button className="link-button" onClick={() => onChange(equalWeights(names))}>
          equal
        </button>
        {classic && (
          <button className="link-button" onClick={() => onChange(classic)}>
            60/40
          </button>
        )}
      </div>
      {names.map((name) => (
        <NumberField
          key={name}
          label={name}
          value={weights[name]}
          limit={WEIGHT_LIMIT}
          slider={SLIDER}
          onSlide={(weight) => onChange(withWeight(weights, name, weight))}
          onChange={(weight) => onChange({ ...weights, [name]: weight })}
        />
      ))}
    </>
  );
}

/** Sliding one weight moves the others to keep 100%; typing one leaves the others alone. */
export function WeightsEditor({
  weights,
  onChange,
  startOpen,
}: WeightsProps & { startOpen: boolean }): ReactElement | null {
  const held = Object.entries(weights).filter(([, weight]) => weight !== 0);
  const total = totalWeight(weights);
  if (Object.keys(weights).length < 2 && weightsSumToOne(total)) return null;
  const gist = held
    .slice(0, 4)
    .map(([name, weight]) => `${formatRate(weight, 0)} ${name}`)
    .join(', ');
  return (
    <>
      <Disclosure title="Weights" gist={gist} startOpen={startOpen}>
        <WeightFields weights={weights} onChange={onChange} />
      </Disclosure>
      {!weightsSumToOne(total) && (
        <p className="problem" role="alert">
          The weights add up to {formatRate(total)}.{' '}
          <button className="link-button" onClick={() => onChange(scaledToOne(weights))}>
            Scale to 100%
          </button>
        </p>
      )}
    </>
  );
}

import { memo, useDeferredValue, type ReactElement } from 'react';
import { presentationState } from '@/lib/forecast/state';
import { formatChance, formatCompactMoney, formatMoney } from '@/lib/format/numbers';
import { useRecoilValue } from '@/lib/state/recoil';
import { ChartFrame } from '../_components/chart';
import { Histogram } from '../_components/histogram';
import { Panel } from '../_components/panel';

export const EndingsPanel = memo(function EndingsPanel(): ReactElement {
  // The fan is drawn first; this follows when there is time.
  const shown = useDeferredValue(useRecoilValue(presentationState));
  const last = shown?.years.at(-1);
  const endings = shown?.endings;
  const notDrawn =
    last &&
    endings &&
    [
      last.ranOut > 0 && `${formatChance(last.ranOut)} ran out`,
      endings.below > 0 && `${formatChance(endings.below)} end lower`,
      endings.above > 0 && `${formatChance(endings.above)} end higher`,
    ]
      .filter(Boolean)
      .join(', ');
  return (
    <Panel title="Ending values" tools={notDrawn && <span className="small">Not drawn: {notDrawn}</span>}>
      <ChartFrame empty={last && `At least nine paths in ten end at ${formatMoney(last.balances[50])}.`}>
        {endings &&
          ((size) => (
            <Histogram
              {...size}
              label="Histogram of ending values"
              bars={endings.bars}
              formatTick={formatCompactMoney}
              formatValue={formatMoney}
            />
          ))}
      </ChartFrame>
    </Panel>
  );
});

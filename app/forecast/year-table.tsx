import { memo, useDeferredValue, type ReactElement } from 'react';
import type { YearRow } from '@/lib/forecast/present';
import { PERCENTILES } from '@/lib/forecast/schema';
import { presentationState } from '@/lib/forecast/state';
import { formatChance, formatMoney } from '@/lib/format/numbers';
import { useRecoilValue } from '@/lib/state/recoil';
import { Panel, Scroller } from '../_components/panel';
import styles from './forecast.module.css';

const Rows = memo(function Rows({ years }: { years?: YearRow[] }): ReactElement {
  return (
    <tbody>
      {years?.map(({ year, balances, ranOut }) => (
        <tr key={year}>
          <th scope="row">{year}</th>
          {PERCENTILES.map((percent) => (
            <td key={percent}>{formatMoney(balances[percent])}</td>
          ))}
          <td>{formatChance(ranOut)}</td>
        </tr>
      ))}
    </tbody>
  );
});

export const YearTable = memo(function YearTable(): ReactElement {
  const years = useDeferredValue(useRecoilValue(presentationState))?.years;
  return (
    <Panel title="Percentiles by year">
      <Scroller label="Table of percentiles by year">
        <table className={styles.years}>
          <thead>
            <tr>
              <th scope="col">Year</th>
              {PERCENTILES.map((percent) => (
                <th key={percent} scope="col">
                  {percent === 50 ? 'Median' : `${percent}th`}
                </th>
              ))}
              <th scope="col">Ran out</th>
            </tr>
          </thead>
          <Rows years={years} />
        </table>
      </Scroller>
    </Panel>
  );
});

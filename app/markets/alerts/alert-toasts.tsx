import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { useState, type ReactElement } from 'react';
import { fragmentOfSymbol } from '@/lib/markets/client/address';
import { describeAlert, describeFiring } from '@/lib/markets/client/alert-words';
import { savedAlerts, type Fired, type SavedAlert } from '@/lib/markets/client/saved';
import { chosenState, shownState } from '@/lib/markets/client/state';
import { useSetRecoilState } from '@/lib/state/recoil';
import { Notice } from '@/app/_components/status/notice';
import styles from './alerts.module.css';

/** More would cover the page's controls. */
const SHOWN_AT_FIRST = 3;

export interface FiredAlert {
  id: string;
  alert: SavedAlert;
  firing: Fired;
}

/** Over the page's corner, so that nothing moves under the pointer. An alert stays until it is dismissed. */
export function AlertToasts({ fired, problem }: { fired: FiredAlert[]; problem?: string }): ReactElement {
  const [choose, setShown] = [useSetRecoilState(chosenState), useSetRecoilState(shownState)];
  // That page says what is wrong with the connection itself.
  const isMarkets = usePathname() === '/markets';
  const [showsAll, setShowsAll] = useState(false);
  if (showsAll && fired.length <= SHOWN_AT_FIRST) setShowsAll(false);
  return (
    <aside className={styles.toasts} aria-label="Fired alerts" aria-live="assertive">
      {fired.length > 1 && (
        <p className={styles.ofAll}>
          {fired.length > SHOWN_AT_FIRST && (
            <button aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
              {showsAll ? 'Show the latest' : `Show ${fired.length - SHOWN_AT_FIRST} earlier`}
            </button>
          )}
          <button onClick={() => fired.forEach(({ id }) => savedAlerts.remove(id))}>
            Dismiss all {fired.length}
          </button>
        </p>
      )}
      {problem && !isMarkets && <Notice tone="bad">Price alerts are not being checked. {problem}</Notice>}
      {fired.slice(0, showsAll ? undefined : SHOWN_AT_FIRST).map(({ id, alert, firing }) => (
        <Notice
          key={id}
          tone="caution"
          action={<button onClick={() => savedAlerts.remove(id)}>Dismiss</button>}
        >
          <Link
            href={`/markets${fragmentOfSymbol(alert.symbol)}`}
            prefetch={false}
            scroll={!isMarkets}
            onClick={() => (choose(alert.symbol), setShown('market'))}
          >
            {describeAlert(alert)}
          </Link>{' '}
          {describeFiring(alert, firing)}
        </Notice>
      ))}
    </aside>
  );
}

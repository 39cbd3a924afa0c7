import { useEffect, useEffectEvent, useRef, useState, type ReactElement } from 'react';
import { messageOf } from '@/lib/errors';
import { Notice } from '../status/notice';

interface AddressSyncProps {
  /** What the address should hold. Null leaves it alone. */
  fragment: string | null;
  /** Takes up the settings in a fragment, if it has any. Throws where they cannot be opened. */
  open(fragment: string): void;
}

/** Safari refuses more than 100 changes of address in 30 s. */
const WRITE_AFTER_MS = 310;
/** In this tab's storage: the fragment that a page was left with, and the addresses that a reload may have taken. Spaces part them. */
const UNWRITTEN = 'fanline/unwritten-address/1';

const write = (fragment: string): void => history.replaceState(history.state, '', fragment);

/** A reload or a step back goes on from where the page was left. A link opens as it is. */
function catchUp(): void {
  try {
    const [fragment, ...addresses] = sessionStorage.getItem(UNWRITTEN)?.split(' ') ?? [];
    const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    sessionStorage.removeItem(UNWRITTEN);
    if (addresses.includes(location.href) && arrival.type !== 'navigate') write(fragment);
  } catch {
    // Storage is blocked.
  }
}

/** Opens the settings in the address, and then keeps the address up to date. A link that cannot be opened is left in place. */
export function AddressSync({ fragment, open }: AddressSyncProps): ReactElement | null {
  const [problem, setProblem] = useState<string>();
  // Following a link within the page replaces the fragment, which must then be written again.
  const [followed, setFollowed] = useState('');
  const take = useEffectEvent(open);

  useEffect(() => {
    function read(): void {
      try {
        take(location.hash);
        setFollowed(location.hash);
        setProblem(undefined);
      } catch (error) {
        setProblem(messageOf(error));
      }
    }
    catchUp();
    read();
    window.addEventListener('hashchange', read);
    return () => window.removeEventListener('hashchange', read);
  }, []);

  const replaced = useRef('');
  useEffect(() => {
    if (problem || fragment === null) return;
    const timer = setTimeout(() => {
      replaced.current = location.href;
      write(fragment);
    }, WRITE_AFTER_MS);
    // By then a reload has taken the address: this one, or the one before it if the timer fired meanwhile.
    function leave(): void {
      try {
        sessionStorage.setItem(UNWRITTEN, `${fragment} ${location.href} ${replaced.current}`);
      } catch {
        // Storage is full or blocked.
      }
    }
    window.addEventListener('pagehide', leave);
    return () => {
      clearTimeout(timer);
      window.removeEventListener('pagehide', leave);
    };
  }, [fragment, problem, followed]);

  if (!problem) return null;
  return (
    <Notice tone="bad" action={<button onClick={() => setProblem(undefined)}>Discard the link</button>}>
      This link could not be opened, so what you see is not what it holds. {problem}
    </Notice>
  );
}

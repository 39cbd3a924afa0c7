// Runs as the page's code loads, so that the day is on its way while React hydrates.
import type { FeedRoute } from '@/lib/feed/schema';
import { symbolInFragment } from '@/lib/markets/client/address';
import { marketsWorker } from '@/lib/markets/client/bridge';
import { requestOpening } from '@/lib/markets/client/opening';
import { FIRST_SIGHT, WINDOWS } from '@/lib/markets/schema';

/** A warehouse that is waking up holds back the server's view, and must not hold back the stream. */
const OPENING_WAIT_MS = 500;

const metaNamed = (name: string): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name=${name}]`)?.content;

/** The stream's snapshot is many times the size of the server's view, so it goes second. */
async function start(): Promise<void> {
  const linked = symbolInFragment(location.hash);
  const mode = metaNamed('feed-mode') as FeedRoute['mode'] | undefined;
  const opening = metaNamed('kept-day') ? requestOpening(linked) : undefined;
  marketsWorker.warm();
  import('./symbol/candle-chart').catch(() => {});
  const late = new Promise<null>((resolve) => setTimeout(resolve, OPENING_WAIT_MS, null));
  const shown = (await Promise.race([opening, late]))?.view.chosen?.symbol;
  const first = { symbol: shown ?? linked, windowSeconds: WINDOWS[FIRST_SIGHT.window] };
  marketsWorker.notify((worker) => worker.connect(mode, first));
}

/** Another page may load this code ahead of a visit. Any failure is met again, and shown, by the page itself. */
export const started =
  typeof Worker !== 'undefined' && location.pathname === '/markets' ? start() : undefined;

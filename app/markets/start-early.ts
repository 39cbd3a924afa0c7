// Runs as the page's code loads, so that the day is on its way while React hydrates.
import { succeedsWithin } from '@/lib/abort';
import type { FeedRoute } from '@/lib/feed/schema';
import { symbolInFragment } from '@/lib/markets/client/address';
import { marketsWorker } from '@/lib/markets/client/bridge';
import { requestOpening } from '@/lib/markets/client/opening';
import { FIRST_SIGHT, WINDOWS } from '@/lib/markets/schema';

/** A warehouse that is waking up holds back the server's view, and must not hold back the stream. */
const OPENING_WAIT_MS = 500;
const DRAWING_WAIT_MS = 400;

const metaNamed = (name: string): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name=${name}]`)?.content;

/** The worker and its snapshot cost many times what the server's view does, so they wait until that is drawn. */
async function start(): Promise<void> {
  const linked = symbolInFragment(location.hash);
  const mode = metaNamed('feed-mode') as FeedRoute['mode'] | undefined;
  const opening = metaNamed('kept-day') ? requestOpening(linked) : undefined;
  import('./symbol/candle-chart').catch(() => {});
  const hasCome = opening && (await succeedsWithin(OPENING_WAIT_MS, opening));
  const view = hasCome ? (await opening)?.view : undefined;
  if (view)
    await new Promise(
      (resolve) => window.requestIdleCallback?.(resolve, { timeout: DRAWING_WAIT_MS }) ?? resolve(0),
    );
  marketsWorker.warm();
  const first = { symbol: view?.chosen?.symbol ?? linked, windowSeconds: WINDOWS[FIRST_SIGHT.window] };
  marketsWorker.notify((worker) => worker.connect(mode, first));
}

/** Another page may load this code ahead of a visit. Any failure is met again, and shown, by the page itself. */
export const started =
  typeof Worker !== 'undefined' && location.pathname === '/markets' ? start() : undefined;

// Runs as the page's code loads, so that the day is on its way while React hydrates.
import type { FeedRoute } from '@/lib/feed/schema';
import { symbolInFragment } from '@/lib/markets/client/address';
import { marketsWorker } from '@/lib/markets/client/bridge';
import { FIRST_WINDOW } from '@/lib/markets/client/state';
import { WINDOWS } from '@/lib/markets/schema';

// Another page may load this code ahead of a visit. Any failure is met again, and shown, by the page itself.
if (typeof Worker !== 'undefined' && location.pathname === '/markets') {
  const mode = document.querySelector<HTMLMetaElement>('meta[name=feed-mode]')?.content;
  const opening = { symbol: symbolInFragment(location.hash), windowSeconds: WINDOWS[FIRST_WINDOW] };
  marketsWorker.warm();
  marketsWorker.notify((worker) => worker.connect(mode as FeedRoute['mode'] | undefined, opening));
  import('./symbol/candle-chart').catch(() => {});
}

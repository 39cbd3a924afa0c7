// Runs as the page's code loads, so that the day is on its way while React hydrates.
import { startTransition, useEffect, useState } from 'react';
import type { FeedRoute } from '@/lib/feed/schema';
import { symbolInFragment } from '@/lib/markets/client/address';
import { marketsWorker } from '@/lib/markets/client/bridge';
import { fetchOpening, isStarting } from '@/lib/markets/client/opening';
import { FIRST_SIGHT, WINDOWS } from '@/lib/markets/schema';
import type { MarketView } from '@/lib/markets/worker/market-view';

/** A warehouse that is waking up holds back the server's view, and must not hold back the stream. */
const OPENING_WAIT_MS = 500;

const metaNamed = (name: string): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name=${name}]`)?.content;

let opening: Promise<MarketView | null> | undefined;

/** The stream's snapshot is many times the size of the server's view, so it goes second. */
async function start(): Promise<void> {
  const linked = symbolInFragment(location.hash);
  const mode = metaNamed('feed-mode') as FeedRoute['mode'] | undefined;
  opening = metaNamed('kept-day') ? fetchOpening(linked) : undefined;
  marketsWorker.warm();
  import('./symbol/candle-chart').catch(() => {});
  const late = new Promise<null>((resolve) => setTimeout(resolve, OPENING_WAIT_MS, null));
  const shown = (await Promise.race([opening, late]))?.chosen?.symbol;
  const first = { symbol: shown ?? linked, shown, windowSeconds: WINDOWS[FIRST_SIGHT.window] };
  marketsWorker.notify((worker) => worker.connect(mode, first));
}

/** Another page may load this code ahead of a visit. Any failure is met again, and shown, by the page itself. */
export const started =
  typeof Worker !== 'undefined' && location.pathname === '/markets' ? start() : undefined;

/** The server's view until the worker has a better one, and the worker's from then on. */
export function useOpening(polled: { view?: MarketView; error?: Error }): MarketView | undefined {
  const [held, setHeld] = useState<MarketView | null>();
  useEffect(() => {
    void opening?.then((view) => startTransition(() => setHeld((old) => (old === null ? old : view))));
    opening = undefined;
  }, []);
  const isOver = polled.error !== undefined || (polled.view !== undefined && !isStarting(polled.view));
  if (isOver && held !== null) setHeld(null);
  return (!isOver && held) || polled.view;
}

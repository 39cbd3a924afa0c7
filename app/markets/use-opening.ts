import { startTransition, useEffect, useState } from 'react';
import { fitsOpening, startingStage, takeOpening, type Opening } from '@/lib/markets/client/opening';
import type { MarketView } from '@/lib/markets/worker/market-view';
import type { MarketRequest } from '@/lib/markets/worker/worker';

/** Once ticks come, the rest of the worker's view is waited for no longer. */
const REST_WAIT_MS = 1500;

/** The server's view once it has come, and a function that lets it go for good. */
export function useOpening(): [Opening | undefined, () => void] {
  const [held, setHeld] = useState<Opening | null>();
  useEffect(() => {
    void takeOpening()?.then((opening) =>
      startTransition(() => setHeld((old) => (old === null ? old : opening))),
    );
  }, []);
  return [held ?? undefined, () => held !== null && setHeld(null)];
}

/** The server's view while it is what was asked for and the worker has no better one, and the worker's from then on. */
export function useBestView(
  [opening, letGo]: ReturnType<typeof useOpening>,
  request: MarketRequest,
  { view, error }: { view?: MarketView; error?: Error },
): MarketView | undefined {
  const stage = view ? startingStage(view) : 'empty';
  const [tickingSince, setTickingSince] = useState<number>();
  if (stage === 'partial' && tickingSince === undefined) setTickingSince(view!.at);
  const isLate = tickingSince !== undefined && view!.at - tickingSince > REST_WAIT_MS;
  const isOver = error || stage === 'settled' || isLate || (opening && !fitsOpening(request, opening));
  if (isOver) letGo();
  return (!isOver && opening?.view) || view;
}

// The first view as the server has it. It is only a short cut, so a failure is left to the stream to report.
import { readBinaryJson } from '../engine/day/binary-json';
import { FIRST_SIGHT } from '../schema';
import type { MarketView } from '../worker/market-view';
import type { MarketRequest } from '../worker/worker';

export interface Opening {
  view: MarketView;
  /** The symbol in the address, as it is spelt there. */
  linked: string | null;
}

let requested: Promise<Opening | null> | undefined;

async function fetchOpening(linked: string | null): Promise<Opening | null> {
  const response = await fetch(
    `/api/markets/opening?${new URLSearchParams(linked ? { symbol: linked } : {})}`,
  );
  const view = response.ok && (await readBinaryJson<MarketView | null>(response));
  return view ? { view: { ...view, at: Date.now() }, linked } : null;
}

export function requestOpening(linked: string | null): Promise<Opening | null> {
  return (requested = fetchOpening(linked).catch(() => null));
}

/** Once only, as it would be old on a later visit. */
export function takeOpening(): Promise<Opening | null> | undefined {
  const taken = requested;
  requested = undefined;
  return taken;
}

/** False once the user has asked for anything else. */
export function fitsOpening(request: MarketRequest, { view, linked }: Opening): boolean {
  const isFirstSight = (['window', 'query', 'beside'] as const).every(
    (part) => request[part] === FIRST_SIGHT[part],
  );
  const isChanged = request.paused || request.file || request.candles;
  return isFirstSight && !isChanged && [null, linked, view.chosen?.symbol].includes(request.chosen);
}

/** How far the worker's view has come. A failure is `settled`, so that it is shown. */
export function startingStage(view: MarketView): 'empty' | 'partial' | 'settled' {
  if (view.stream.state === 'refused' || view.stream.state === 'reconnecting') return 'settled';
  if (view.newest === 0) return 'empty';
  return view.listingsPending || view.series?.state === 'loading' ? 'partial' : 'settled';
}

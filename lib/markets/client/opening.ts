import { decodeBinaryJson } from '../engine/day/binary-json';
import type { MarketView } from '../worker/market-view';

/** The first view as the server has it, or null. It is only a short cut, so a failure is left to the stream to report. */
export async function fetchOpening(symbol: string | null): Promise<MarketView | null> {
  try {
    const response = await fetch(`/api/markets/opening?${new URLSearchParams(symbol ? { symbol } : {})}`);
    if (!response.ok) return null;
    const view = decodeBinaryJson<MarketView | null>(new Uint8Array(await response.arrayBuffer()));
    return view && { ...view, at: Date.now() };
  } catch {
    return null;
  }
}

/** Whether the worker's view still lacks the day, and has no failure to tell of. */
export function isStarting({ playback, stream, newest, series }: MarketView): boolean {
  if (playback || stream.state === 'refused' || stream.state === 'reconnecting') return false;
  return newest === 0 || series?.state === 'loading';
}

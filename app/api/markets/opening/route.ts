import { askRelay } from '@/lib/feed/server/ask-relay';
import { decodeBinaryJson } from '@/lib/markets/engine/day/binary-json';
import { binaryResponse, keptDayOf } from '@/lib/markets/server/market';
import { unlistedOpening, withListings, type UnlistedOpening } from '@/lib/markets/server/opening-view';
import { listListings } from '@/lib/markets/server/queries';
import { respond } from '@/lib/server/respond';
import { sharedWarehouse } from '@/lib/warehouse/connect';

async function openingOfDay(chosen: string | null, signal: AbortSignal): Promise<UnlistedOpening | null> {
  if (process.env.RELAY_URL) {
    const route = `/api/markets/day?${new URLSearchParams({ opening: chosen ?? '' })}`;
    const body = new Response(await askRelay(process.env, route, signal));
    return decodeBinaryJson(new Uint8Array(await body.arrayBuffer()));
  }
  const keeper = await keptDayOf(process.env);
  return keeper ? unlistedOpening(keeper, chosen) : null;
}

export function GET(request: Request): Promise<Response> {
  return respond(request, async (signal) => {
    const chosen = new URL(request.url).searchParams.get('symbol') || null;
    // The changes depend on the listings, so without them there is no view. The page then says why.
    const listings = await listListings(sharedWarehouse(), signal).catch(() => undefined);
    const opening = listings && (await openingOfDay(chosen, signal));
    return binaryResponse(opening ? withListings(opening, listings, chosen) : null, { keepsNaN: true });
  });
}

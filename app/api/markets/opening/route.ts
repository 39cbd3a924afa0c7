import { askRelay } from '@/lib/feed/server/ask-relay';
import { readBinaryJson } from '@/lib/markets/engine/day/binary-json';
import { binaryResponse, keptOpening } from '@/lib/markets/server/market';
import { withListings, type UnlistedOpening } from '@/lib/markets/server/opening-view';
import { listListings } from '@/lib/markets/server/queries';
import { respond } from '@/lib/server/respond';
import { sharedWarehouse } from '@/lib/warehouse/connect';

async function openingOfDay(chosen: string | null, signal: AbortSignal): Promise<UnlistedOpening | null> {
  if (!process.env.RELAY_URL) return keptOpening(process.env, chosen);
  const route = `/api/markets/day?${new URLSearchParams({ opening: chosen ?? '' })}`;
  return readBinaryJson(new Response(await askRelay(process.env, route, signal)));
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

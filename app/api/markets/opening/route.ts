import { STREAM_HEADERS } from '@/lib/feed/server/relay';
import { encodeBinaryJson } from '@/lib/markets/engine/day/binary-json';
import { keptDayOf } from '@/lib/markets/server/market';
import { openingView } from '@/lib/markets/server/opening-view';
import { listListings } from '@/lib/markets/server/queries';
import { respond } from '@/lib/server/respond';
import { sharedWarehouse } from '@/lib/warehouse/connect';

export function GET(request: Request): Promise<Response> {
  return respond(request, async (signal) => {
    const keeper = await keptDayOf(process.env);
    const chosen = new URL(request.url).searchParams.get('symbol');
    const view = keeper ? await openingView(keeper, listListings(sharedWarehouse(), signal), chosen) : null;
    const body = encodeBinaryJson(view, { keepsNaN: true });
    return new Response(body as Uint8Array<ArrayBuffer>, { headers: STREAM_HEADERS });
  });
}

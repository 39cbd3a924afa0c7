import { respondOrRelay } from '@/lib/feed/server/front';
import { binaryResponse, keptDayOf, sharedMarket } from '@/lib/markets/server/market';
import { unlistedOpening } from '@/lib/markets/server/opening-view';

export function GET(request: Request): Promise<Response> {
  return respondOrRelay(request, async () => {
    const chosen = new URL(request.url).searchParams.get('opening');
    if (chosen === null) return (await sharedMarket(process.env)).answer(request);
    const keeper = await keptDayOf(process.env);
    return binaryResponse(keeper ? await unlistedOpening(keeper, chosen || null) : null, { keepsNaN: true });
  });
}

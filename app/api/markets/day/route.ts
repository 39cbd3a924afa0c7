import { respondOrRelay } from '@/lib/feed/server/front';
import { binaryResponse, keptOpening, sharedMarket } from '@/lib/markets/server/market';

export function GET(request: Request): Promise<Response> {
  return respondOrRelay(request, async () => {
    const chosen = new URL(request.url).searchParams.get('opening');
    if (chosen === null) return (await sharedMarket(process.env)).answer(request);
    return binaryResponse(await keptOpening(process.env, chosen || null), { keepsNaN: true });
  });
}

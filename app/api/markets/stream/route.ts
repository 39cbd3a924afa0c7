import { sharedRelay } from '@/lib/feed/shared-relay.server';
import { tickSource } from '@/lib/markets/source.server';
import { respond } from '@/lib/server/respond';

export function GET(request: Request): Promise<Response> {
  return respond(request, async (signal) =>
    sharedRelay('markets', (kernel) => tickSource(process.env, kernel)).serve(request, signal),
  );
}

import { sharedRelay } from '@/lib/feed/shared-relay.server';
import { logSource } from '@/lib/logs/source.server';
import { respond } from '@/lib/server/respond';

export function GET(request: Request): Promise<Response> {
  return respond(request, async (signal) =>
    sharedRelay('logs', (kernel) => logSource(process.env, kernel)).serve(request, signal),
  );
}

import { feedRoute } from '@/lib/feed/settings.server';
import { respond } from '@/lib/server/respond';

export function GET(request: Request): Promise<Response> {
  return respond(request, async () => feedRoute(process.env));
}

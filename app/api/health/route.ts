export const dynamic = 'force-dynamic';

/** Says only that the server is up: asking the warehouse here would keep it awake, at a cost. */
export function GET(): Response {
  return Response.json({ status: 'ok' }, { headers: { 'cache-control': 'no-store' } });
}

import type { Metadata } from 'next';
import { keepsDay } from '@/lib/feed/server/day-settings';
import { directFeedOrigin } from '@/lib/feed/server/settings';
import { listListings } from '@/lib/markets/server/queries';
import type { Listings } from '@/lib/markets/schema';
import { sharedWarehouse } from '@/lib/warehouse/connect';
import { guarded } from '@/app/_components/server/guard';
import { MarketsPage } from './markets-page';

export const metadata: Metadata = { title: 'Markets' };

const FIRST_ROWS = 40;
/** A warehouse that is waking up must not hold back the prices. */
const WAIT_MS = 1500;

/** The worker loads all listings, and reports any failure; these are only for the first paint. */
async function firstListings(): Promise<Listings | null> {
  try {
    const first = await listListings(sharedWarehouse(), AbortSignal.timeout(WAIT_MS), FIRST_ROWS);
    return first.simulated && (process.env.FEED_URL || process.env.RELAY_URL) ? null : first;
  } catch {
    return null;
  }
}

export default guarded(async () => {
  const mode = directFeedOrigin(process.env) ? 'direct' : 'relay';
  const hasKeptDay = process.env.RELAY_URL || (process.env.FEED_URL && keepsDay(process.env));
  return (
    <>
      {/* For start-early.ts, which runs before any props are read. */}
      <meta name="feed-mode" content={mode} />
      {hasKeptDay && <meta name="kept-day" content="yes" />}
      <MarketsPage first={await firstListings()} mode={mode} />
    </>
  );
});

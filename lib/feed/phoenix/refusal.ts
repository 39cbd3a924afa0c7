import type { PhoenixAddress } from '../schema';
import { hideSecrets, secretsAmong } from '../secrets';

const LONGEST_REASON = 200;
const REASON_KEYS = ['reason', 'error', 'message'];

function reasonIn(response: unknown): string {
  if (typeof response !== 'object' || response === null) return String(response ?? '');
  const key = REASON_KEYS.find((name) => name in response);
  if (key) return reasonIn((response as Record<string, unknown>)[key]);
  return Object.keys(response).length > 0 ? JSON.stringify(response) : '';
}

/** Text from the feed, or a topic, without what it may quote of our credentials. */
export function withoutCredentials(text: string, { params, join, authToken }: PhoenixAddress): string {
  return hideSecrets(text, secretsAmong({ params, join, authToken }));
}

/** Supabase Realtime accepts any join, and says afterwards, in a "system" event, whether it could subscribe. */
export function systemNotice(payload: unknown, address: PhoenixAddress): { error?: string } | undefined {
  const { extension, status } = Object(payload);
  if (!extension) return undefined;
  if (status !== 'error') return {};
  const reason = withoutCredentials(reasonIn(payload), address).slice(0, LONGEST_REASON);
  return { error: `The feed took the join, and then reported an error (${reason}). Check FEED_JOIN.` };
}

/** Why a join was refused, in the server's own words. */
export function refusalOf(response: unknown, topic: string, address: PhoenixAddress): string {
  const reason = withoutCredentials(reasonIn(response), address).slice(0, LONGEST_REASON);
  const settings = reason === 'unmatched topic' ? 'FEED_TOPIC' : 'FEED_TOPIC, FEED_JOIN and FEED_TOKEN';
  const name = hideSecrets(topic, [address.params.token, address.authToken ?? '']);
  return `The feed refused to join "${name}" (${reason || 'no reason given'}). Check ${settings}.`;
}

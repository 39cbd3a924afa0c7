export const FEED_LIMITS = {
  messageBytes: 32 * 2 ** 20,
  /** What a relay keeps for viewers that are slow or reconnecting. All of them share it. */
  backlogBytes: 32 * 2 ** 20,
  topics: 1000,
  /** Of a key in FEED_FIELDS, as assembly/shared/json/keys.ts states it. */
  keyBytes: 24,
};

export type ConnectionState = 'connecting' | 'live' | 'stale' | 'reconnecting' | 'refused';

export interface ConnectionStatus {
  state: ConnectionState;
  /** Why it is not live, in words that are safe to show. */
  reason?: string;
  /** What is not arriving although the link works, such as one topic of several. */
  missing?: string;
  simulated: boolean;
}

/** A time, in epoch milliseconds, for which records may be missing. */
export interface Gap {
  from: number;
  to: number;
  /** How many, where that is known. */
  missed: number | null;
}

export interface LinkEvents<Message> {
  /** False once the attempt is over, after which its events are ignored. */
  isCurrent(): boolean;
  opened(simulated: boolean): void;
  message(message: Message, topic?: string): void;
  /** Sets or clears the status's `missing`. */
  lacks(missing: string | undefined): void;
  /** The link works, though it may have nothing to carry. A relay adds how its own source is. */
  beat(upstream?: ConnectionStatus): void;
  gap(gap: Gap): void;
  dropped(reason: string): void;
  /** Trying again at once would not help. One that `mayPass`, as a refused join may, is tried more often. */
  refused(reason: string, mayPass?: boolean): void;
}

/** One attempt to connect. It never retries; the machine does. */
export interface Link<Message> {
  /** Returns a function that closes it. */
  open(events: LinkEvents<Message>): () => void;
  /** It picks up where it left off, and reports its own gaps. Otherwise every break is a gap. */
  resumes?: boolean;
  /** How long it may carry nothing before it is replaced, if not the usual time. */
  silentMs?: number;
}

/** JSON text, as a socket gives it. */
export type RawMessage = Uint8Array | string;

export const TICK_ROLES = ['symbol', 'price', 'volume', 'timestamp'] as const;
export type TickRole = (typeof TICK_ROLES)[number];
export const FEED_ROLES = [...TICK_ROLES, 'side', 'maker_side', 'conditions', 'list'] as const;
export type FeedRole = (typeof FEED_ROLES)[number];
/** These state values, not keys: how the feed writes each side, and KEY:VALUE of the messages that are trades. */
export const FEED_VALUES = ['buy', 'sell', 'only'] as const;
/** The key that holds each part of a tick, and the list of ticks, where it is not a usual one. */
export type FeedFields = Partial<Record<FeedRole | (typeof FEED_VALUES)[number], string>>;
/** The wrappers that `list` names: one within another as `a.b`, or side by side as `a|b`. */
export const wrappersIn = (list: string): string[] => list.split(/[.|]/);
/** In place of the side's key: a negative size is a sale. */
export const FROM_SIGN = '@sign';

export interface PhoenixAddress {
  /** Ends in the socket's path, such as /socket. */
  url: string;
  /** Tried if there is no socket at `url`. */
  otherUrl?: string;
  /** Each may be a list with commas. */
  topic: string;
  event: string;
  /** Sent when connecting; they hold the token. */
  params: Record<string, string>;
  /** Phoenix 1.8's token, which goes in a header. */
  authToken?: string;
  /** The payload of every join. */
  join?: object;
  /** Of the frames; 2 unless set. */
  version?: 1 | 2;
  fields?: FeedFields;
  /** If set, heartbeats are no sign of life, and a feed without data for this long is joined again. */
  silentMs?: number;
}

export const namesIn = (list: string): string[] => [
  ...new Set(list.split(',').flatMap((name) => name.trim() || [])),
];

/** How the browser reaches the tick feed. */
export type FeedRoute = { mode: 'relay' } | ({ mode: 'direct' } & PhoenixAddress);

export const FEED_LIMITS = {
  messageBytes: 32 * 2 ** 20,
  /** What a relay keeps for viewers that are slow or reconnecting. All of them share it. */
  backlogBytes: 32 * 2 ** 20,
};

export type ConnectionState = 'connecting' | 'live' | 'stale' | 'reconnecting' | 'refused';

export interface ConnectionStatus {
  state: ConnectionState;
  /** Why it is not live, in words that are safe to show. */
  reason?: string;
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
  message(message: Message): void;
  /** The link works, though it may have nothing to carry. A relay adds how its own source is. */
  beat(upstream?: ConnectionStatus): void;
  gap(gap: Gap): void;
  dropped(reason: string): void;
  /** Trying again at once would not help. */
  refused(reason: string): void;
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

export interface PhoenixAddress {
  /** Ends in the socket's path, such as /socket. */
  url: string;
  topic: string;
  event: string;
  /** Sent when connecting; they hold the token. */
  params: Record<string, string>;
  silentMs?: number;
}

/** How the browser reaches the tick feed. */
export type FeedRoute = { mode: 'relay' } | ({ mode: 'direct' } & PhoenixAddress);

import { Socket, type SocketConnectOption } from 'phoenix';
import {
  FEED_LIMITS,
  namesIn,
  type Link,
  type LinkEvents,
  type PhoenixAddress,
  type RawMessage,
} from '../schema';
import { causeOf, reportSocketError, TOO_LARGE } from '../socket-errors';
import { BINARY, isControl, payloadOf, readFrame, type Frame } from './frames';
import { Memberships } from './memberships';
import { systemNotice, withoutCredentials } from './refusal';

const HEARTBEAT_MS = 4000;
/** The machine judges silence and does the retrying, so the client's own timers must never come due. */
const NEVER_MS = 2 ** 30;
const LONGEST_EVENT = 60;

export interface PhoenixOptions {
  /** Node has no WebSocket that will do. */
  transport?: SocketConnectOption['transport'];
  /** Is told of each frame of data on our topics, whatever its event, and so judges those itself. */
  overhear?(frame: Frame): void;
}

function reportFailure(error: unknown, address: PhoenixAddress, events: LinkEvents<RawMessage>): void {
  // `ws` has no code for this.
  if (causeOf(error).message?.includes('subprotocol'))
    return events.refused(
      'The feed does not take FEED_AUTH_TOKEN, which needs Phoenix 1.8 with auth_token: true. Try FEED_TOKEN.',
    );
  const token = address.authToken ? 'FEED_AUTH_TOKEN' : 'FEED_TOKEN';
  reportSocketError(error, events, 'The feed', `Check FEED_URL and ${token}.`);
}

/** One socket. `onUnopened` takes over if it fails before it opens. Returns a function that closes it. */
function connect(
  address: PhoenixAddress,
  { transport, overhear }: PhoenixOptions,
  events: LinkEvents<RawMessage>,
  onUnopened: (error: unknown) => void,
): () => void {
  const wanted = new Set(namesIn(address.event));
  let [isOpen, isOver, hasData] = [false, false, false];
  let otherEvent: string | undefined;
  /** By topic, until it reports success or brings data. */
  const errors = new Map<string, string>();

  function tellMissing(): void {
    const wrongEvent =
      otherEvent && !hasData && !overhear
        ? `The feed sends "${otherEvent}", and so far no "${address.event}". Check FEED_EVENT.`
        : undefined;
    events.lacks(memberships.missing ?? [...errors.values()][0] ?? wrongEvent);
  }

  function takeData(frame: Frame): void {
    const notice = frame.event === 'system' && systemNotice(payloadOf(frame.raw), address);
    if (notice) {
      if (notice.error) errors.set(frame.topic, notice.error);
      else errors.delete(frame.topic);
      return tellMissing();
    }
    overhear?.(frame);
    memberships.heard(frame.topic);
    if (wanted.has(frame.event)) {
      if (frame.raw.length > FEED_LIMITS.messageBytes) return events.dropped(TOO_LARGE);
      const isFirst = !hasData;
      hasData = true;
      if (errors.delete(frame.topic) || isFirst) tellMissing();
      events.message(frame.raw, frame.topic);
    } else if (!otherEvent && !frame.event.startsWith('presence_')) {
      otherEvent = withoutCredentials(frame.event, address).slice(0, LONGEST_EVENT);
      tellMissing();
    }
  }

  const socket = new Socket(address.url, {
    transport,
    params: address.params,
    authToken: address.authToken,
    heartbeatIntervalMs: NEVER_MS,
    reconnectAfterMs: () => NEVER_MS,
    rejoinAfterMs: () => NEVER_MS,
    ...(address.version === 1 && {
      vsn: '1.0.0',
      encode: (message, send) => send(JSON.stringify(message)),
    }),
    // Only Phoenix's own events go on to the client. Data is handed on unparsed.
    decode: (data: RawMessage | ArrayBuffer, deliver) => {
      if (isOver) return;
      const frame = readFrame(data);
      if (!frame) events.message(data instanceof ArrayBuffer ? BINARY : 'not a frame');
      else if (frame.topic === 'phoenix') {
        if (memberships.opened && !address.silentMs) events.beat();
      } else if (isControl(frame.event)) deliver({ ...frame, payload: frame.payload ?? {} } as never);
      else if (memberships.topics.has(frame.topic)) takeData(frame);
    },
  });
  socket.onOpen(() => void (isOpen = true));
  socket.onError((error) => {
    if (isOver) return;
    if (isOpen) reportFailure(error, address, events);
    else onUnopened(error);
  });
  socket.onClose(() => void (isOver || events.dropped('The connection to the feed was lost.')));
  const memberships = new Memberships(socket, address, events, tellMissing);
  const heartbeats = setInterval(() => {
    if (socket.isConnected())
      socket.push({ topic: 'phoenix', event: 'heartbeat', payload: {}, ref: socket.makeRef() });
  }, HEARTBEAT_MS);
  try {
    socket.connect();
  } catch {
    events.refused(
      address.authToken && btoa(encodeURI(address.authToken)).includes('/')
        ? "Phoenix's client cannot send this FEED_AUTH_TOKEN, as its Base64 has a slash. Issue another."
        : 'The address in FEED_URL cannot be opened from here. An https page needs a wss:// address.',
    );
  }
  return () => {
    isOver = true;
    clearInterval(heartbeats);
    memberships.close();
  };
}

/** Joins a feed's topics with the official client, in a worker or in Node. */
export function phoenixLink(address: PhoenixAddress, options: PhoenixOptions = {}): Link<RawMessage> {
  return {
    silentMs: address.silentMs,
    open(events) {
      let close = connect(address, options, events, (error) => {
        const { status, code } = causeOf(error);
        // A browser is not told that the path was the trouble, so it tries the other after any failure.
        if (!address.otherUrl || code || (status ?? 404) !== 404)
          return reportFailure(error, address, events);
        close();
        close = connect({ ...address, url: address.otherUrl }, options, events, (second) =>
          reportFailure(second, address, events),
        );
      });
      return () => close();
    },
  };
}

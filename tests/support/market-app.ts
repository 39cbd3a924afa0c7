import { createServer } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import { listen } from '../../lib/cli/listen';

/** How a market app built on Phoenix may differ from `fanline feed`. */
export interface Habits {
  /** Where the socket is mounted. */
  path?: string;
  /** The only frame version that it speaks. */
  version?: 1 | 2;
  authToken?: string;
  /** As `check_origin`: a connection without an Origin always passes. */
  origins?: string[];
  /** Returns the response with which to refuse a join, if any. */
  refuse?(topic: string, payload: Record<string, unknown>): unknown;
  /** Pushed after every join. */
  cached?(topic: string): object | undefined;
}

/** A stand-in, written from recorded traffic and sharing no code with the client under test. */
export async function startMarketApp(habits: Habits = {}) {
  const { path = '/socket', version = 2, authToken, origins } = habits;
  const members = new Map<WebSocket, Map<string, unknown>>();
  const seen = { joins: [] as string[], heartbeats: 0, sockets: 0 };
  const sockets = new WebSocketServer({
    noServer: true,
    handleProtocols: () => (authToken ? 'phoenix' : false),
  });
  const write = (socket: WebSocket, ...[joinRef, ref, topic, event, payload]: unknown[]) =>
    socket.send(
      JSON.stringify(version === 2 ? [joinRef, ref, topic, event, payload] : { event, payload, ref, topic }),
    );

  function answer(socket: WebSocket, text: string) {
    const frame = JSON.parse(text);
    if (Array.isArray(frame) !== (version === 2)) return socket.close(1011);
    const [joinRef, ref, topic, event, payload] =
      version === 2 ? frame : [frame.ref, frame.ref, frame.topic, frame.event, frame.payload];
    const refusal = event === 'phx_join' ? habits.refuse?.(topic, payload) : undefined;
    const status = refusal === undefined ? 'ok' : 'error';
    write(socket, joinRef, ref, topic, 'phx_reply', { response: refusal ?? {}, status });
    if (event === 'heartbeat') seen.heartbeats++;
    if (event === 'phx_leave') members.get(socket)?.delete(topic);
    if (event !== 'phx_join' || refusal !== undefined) return;
    seen.joins.push(topic);
    members.get(socket)?.set(topic, joinRef);
    const cached = habits.cached?.(topic);
    if (cached) write(socket, joinRef, null, topic, 'new_data', cached);
  }

  const http = createServer().on('upgrade', (request, stream, head) => {
    const url = new URL(request.url!, 'http://localhost');
    const { origin, 'sec-websocket-protocol': protocols } = request.headers;
    const allowed =
      url.searchParams.get('vsn') === `${version}.0.0` &&
      (!origin || !origins || origins.includes(origin)) &&
      (!authToken || protocols?.endsWith(`base64url.bearer.phx.${btoa(authToken).replaceAll('=', '')}`));
    const status = url.pathname !== `${path}/websocket` ? '404 Not Found' : !allowed && '403 Forbidden';
    if (status) return stream.on('error', () => {}).end(`HTTP/1.1 ${status}\r\ncontent-length: 0\r\n\r\n`);
    sockets.handleUpgrade(request, stream, head, (socket) => {
      seen.sockets++;
      members.set(socket, new Map());
      socket.on('message', (data) => answer(socket, String(data)));
      socket.on('error', () => socket.terminate()).on('close', () => members.delete(socket));
    });
  });
  const { authority } = await listen(http, { port: '0', host: '127.0.0.1' });
  const inTopic = (topic: string) => [...members].filter(([, topics]) => topics.has(topic));
  const cut = () => sockets.clients.forEach((socket) => socket.terminate());
  return {
    seen,
    host: `ws://${authority}`,
    url: `ws://${authority}${path}`,
    joined: () => [...members.values()].flatMap((topics) => [...topics.keys()]).sort(),
    broadcast(payload: object, topic = 'market:data', event = 'new_data') {
      for (const [socket] of inTopic(topic)) write(socket, null, null, topic, event, payload);
    },
    broadcastBinary(payload: Uint8Array, topic = 'market:data', event = 'new_data') {
      const head = Buffer.from([2, topic.length, event.length, ...Buffer.from(topic + event)]);
      for (const [socket] of inTopic(topic)) socket.send(Buffer.concat([head, payload]));
    },
    /** As Supabase Realtime passes on a client's broadcast in version 2. */
    broadcastOfUser(event: string, payload: string, encoding = 1, topic = 'market:data') {
      const head = Buffer.from([4, topic.length, event.length, 2, encoding]);
      for (const [socket] of inTopic(topic))
        socket.send(Buffer.concat([head, Buffer.from(`${topic}${event}{}${payload}`)]));
    },
    crash(topic = 'market:data') {
      for (const [socket, topics] of inTopic(topic)) {
        write(socket, topics.get(topic), topics.get(topic), topic, 'phx_error', {});
        topics.delete(topic);
      }
    },
    cut,
    close: () => (cut(), new Promise((resolve) => http.close(resolve))),
  };
}

import { fromUtf8 } from '../../ingest/formats/json/scanner';
import type { RawMessage } from '../schema';

const HEAD_BYTES = 1024;
const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const REF = String.raw`null|\d+|${STRING}`;
const FRAME_HEAD = new RegExp(
  String.raw`^\s*\[${[REF, REF, STRING, STRING].map((part) => String.raw`\s*(${part})\s*,`).join('')}`,
);
/** By a binary frame's first byte (a push, a reply, a broadcast): how many names follow, ending in topic and event. */
const BINARY_NAMES = [3, 4, 2];
/** The first byte of Supabase Realtime's own kind of binary frame. */
const USER_BROADCAST = 4;

/** Stands for a payload of bytes that are not JSON. The scanner counts it as one unreadable message. */
export const BINARY = 'binary';

export interface Frame {
  join_ref?: unknown;
  ref?: unknown;
  topic: string;
  event: string;
  /** Parsed only for Phoenix's own events. */
  payload?: unknown;
  /** What the scanner is given: the whole of a text frame, or a binary frame's payload. */
  raw: RawMessage;
}

export const textOf = (raw: RawMessage): string => (typeof raw === 'string' ? raw : fromUtf8.decode(raw));
export const isControl = (event: string): boolean => event.startsWith('phx_');

function readText(raw: RawMessage): Frame | undefined {
  const head = FRAME_HEAD.exec(
    textOf(typeof raw === 'string' ? raw.slice(0, HEAD_BYTES) : raw.subarray(0, HEAD_BYTES)),
  );
  if (head) {
    const [join_ref, ref, topic, event] = head.slice(1).map((part) => JSON.parse(part));
    const payload = isControl(event) ? JSON.parse(textOf(raw))[4] : undefined;
    return { join_ref, ref, topic, event, payload, raw };
  }
  // Version 1 is an object, whose topic may come last.
  const { ref, topic, event, payload } = JSON.parse(textOf(raw));
  return typeof topic === 'string' && typeof event === 'string'
    ? { ref, topic, event, payload, raw }
    : undefined;
}

/** Three lengths and an encoding, then the topic, the sender's event, metadata and the payload. */
function readUserBroadcast(bytes: Uint8Array): Frame | undefined {
  let at = 5;
  const [topic, event] = Array.from(bytes.subarray(1, 4), (length) =>
    textOf(bytes.subarray(at, (at += length))),
  );
  if (at > bytes.length) return undefined;
  // As Supabase sends the same broadcast in text, so that one setting reads both.
  const raw = `{"event":${JSON.stringify(event)},"payload":${textOf(bytes.subarray(at))}}`;
  return { topic, event: 'broadcast', raw: bytes[4] === 1 ? raw : BINARY };
}

function readBinary(bytes: Uint8Array): Frame | undefined {
  if (bytes[0] === USER_BROADCAST) return readUserBroadcast(bytes);
  const count = BINARY_NAMES[bytes[0]];
  if (!count) return readText(bytes);
  let at = 1 + count;
  const names = Array.from(bytes.subarray(1, at), (length) => textOf(bytes.subarray(at, (at += length))));
  if (at > bytes.length) return undefined;
  const [topic, event] = names.slice(-2);
  const isJson = /^\s*[[{]/.test(textOf(bytes.subarray(at, at + HEAD_BYTES)));
  return { topic, event: count === 4 ? 'phx_reply' : event, raw: isJson ? bytes.subarray(at) : BINARY };
}

/** Reads a frame of either version, or a binary one. Of version 2's data it reads only the head. */
export function readFrame(data: RawMessage | ArrayBuffer): Frame | undefined {
  try {
    return data instanceof ArrayBuffer ? readBinary(new Uint8Array(data)) : readText(data);
  } catch {
    return undefined;
  }
}

/** What a frame's `raw` carries, parsed; undefined if it is not JSON. */
export function payloadOf(raw: RawMessage): unknown {
  try {
    const parsed = JSON.parse(textOf(raw));
    if (Array.isArray(parsed)) return typeof parsed[3] === 'string' ? parsed[4] : parsed;
    return 'topic' in parsed && 'payload' in parsed ? parsed.payload : parsed;
  } catch {
    return undefined;
  }
}

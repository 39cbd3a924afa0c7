import { utf8 } from '../../ingest/formats/json/scanner';
import { FLAGS, LEVELS, LOG_LIMITS, type LogBatch } from '../schema';
import type { Entry } from './entry';

const MOST_BYTES_A_CHARACTER = 3;

/** Usable entries as columns. Those without a score are flagged, for `LogScanner.score`. */
export function batchOfEntries(entries: Pick<Entry, 'at' | 'level' | 'message' | 'score'>[]): LogBatch {
  const count = entries.length;
  const { messageBytes } = LOG_LIMITS;
  const [seconds, scores, ends] = [new Uint32Array(count), new Float32Array(count), new Uint32Array(count)];
  const [millis, flags, steps] = [new Uint16Array(count), new Uint8Array(count), new Uint8Array(count)];
  // Nearly all logs are ASCII, and encoding messages together is several times quicker than one by one.
  const all = entries.map(({ message = '' }) => message.slice(0, messageBytes)).join('');
  let text = utf8.encode(all);
  const isAscii = text.length === all.length;
  if (!isAscii) text = new Uint8Array(text.length + count * MOST_BYTES_A_CHARACTER);
  let end = 0;
  entries.forEach(({ at, level = 'other', message = '', score }, row) => {
    let read = Math.min(message.length, messageBytes);
    let written = read;
    if (!isAscii) ({ read, written } = utf8.encodeInto(message, text.subarray(end, end + messageBytes)));
    ends[row] = end += written;
    seconds[row] = at / 1000;
    millis[row] = at % 1000;
    flags[row] =
      LEVELS.indexOf(level) |
      (read < message.length ? FLAGS.cut : 0) |
      (Number.isNaN(score) ? FLAGS.ownScore : 0);
    scores[row] = score;
    const nearby = Math.round(score * 100);
    steps[row] = Math.min(101, Math.max(0, nearby + Number(score > nearby / 100)));
  });
  return {
    seconds,
    scores,
    ends,
    millis,
    flags,
    steps,
    text: text.subarray(0, end),
    rejected: 0,
    unreadable: 0,
    ownScores: 0,
  };
}

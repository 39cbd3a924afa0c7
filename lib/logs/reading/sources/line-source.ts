// A log with an entry to a line, as JSON, logfmt or text, in any mixture.
import { UNDECODED, withPlainLineEnds } from '../../../ingest/bytes/decode';
import { wholeLines } from '../../../ingest/bytes/lines';
import type { Peeked } from '../../../ingest/bytes/source';
import { fromUtf8 } from '../../../ingest/formats/json/scanner';
import { tryParseJson } from '../../../ingest/formats/json/values';
import { DOUBTS } from '../../engine/scanner';
import { FLAGS } from '../../schema';
import { batchOfEntries } from '../batch';
import { isUsable, type Entry } from '../entry';
import type { EntryReader } from '../entry-reader';
import type { EntrySource, Reading } from './source';
import { EPOCH, HEAD_CHARACTERS } from '../text-line';
import { w3cEntry } from '../w3c';
import { entriesIn } from '../wrappers';

const LINE_FEED = 10;
const SAMPLE_LINES = 300;
const SAMPLE_BYTES = 128 * 1024;
/** Small, so that one odd line sends few others the slow way, and what is made of a piece dies young. */
const PIECE_BYTES = 64 * 1024;
export const OPENS_JSON = /^\s*(\{\s*(["}]|$)|\[\s*([[{"\]]|null|$))/;

/** Blank, the heading of a W3C log, or journalctl's own remarks. */
const FILLER =
  /^(\s*$|#(Software|Version|Date|Fields):|-- (Logs begin|Journal begins|Reboot|Boot|No entries)\b)/;

/** Firehose writes objects one after another, with nothing between them. */
function runOfObjects(line: string): unknown {
  if (!/\}\s*\{/.test(line)) return undefined;
  return tryParseJson(
    `[${line.replace(/("[^"\\]*(?:\\.[^"\\]*)*"?)|\}\s*(?=\{)/g, (_, text?: string) => text ?? '},')}]`,
  );
}

function entriesOfLine(line: string, reader: EntryReader): Entry[] {
  const value = OPENS_JSON.test(line) ? (tryParseJson(line) ?? runOfObjects(line)) : undefined;
  if (value !== undefined) return entriesIn(value, reader);
  if (/^\{"/.test(line)) return [{ at: NaN, score: NaN, message: line, format: 'JSON' }];
  if (line.startsWith('#Fields:')) reader.w3cFields = line.trim().split(/\s+/).slice(1);
  return FILLER.test(line) ? [] : [(reader.w3cFields && w3cEntry(line, reader)) ?? reader.fromLine(line)];
}

function* piecesOf(chunk: Uint8Array, size: number): Generator<Uint8Array> {
  for (let from = 0; from < chunk.length;) {
    const to = chunk.indexOf(LINE_FEED, from + size) + 1 || chunk.length;
    yield chunk.subarray(from, to);
    from = to;
  }
}

const linesOf = (text: string): string[] => withPlainLineEnds(text).replace(/\n$/, '').split('\n');

/** The doubts that the scanner may pass over, or nothing if it reads the sample otherwise than the entry reader does. */
function harmlessDoubts(lines: string[], { reader, scanner, isPlain }: Reading): number | undefined {
  // The scanner does not open Vercel's envelopes.
  if (!isPlain || lines.some((line) => line.includes('"deploymentId"'))) return undefined;
  const allowed = reader.hasNumberedLevels ? DOUBTS.numberedLevel : 0;
  const plain = lines.filter((line) => {
    if (!OPENS_JSON.test(line)) return false;
    const { rejected, unreadable, doubts } = scanner.read(line);
    return rejected + unreadable === 0 && (doubts & ~allowed) === 0;
  });
  if (plain.length * 2 <= lines.length) return undefined;
  const slow = batchOfEntries(plain.flatMap((line) => entriesOfLine(line, reader)).filter(isUsable));
  const fast = scanner.read(plain.join('\n'));
  const isSame = (['seconds', 'flags', 'text'] as const).every(
    (name) =>
      slow[name].length === fast[name].length && slow[name].every((value, at) => value === fast[name][at]),
  );
  return isSame ? allowed : undefined;
}

export function lineSource({ head, chunks }: Peeked): EntrySource {
  const [start = head] = piecesOf(head, SAMPLE_BYTES);
  const lines = linesOf(fromUtf8.decode(start))
    .filter((line) => /\S/.test(line))
    .slice(0, SAMPLE_LINES);
  const hasEpochs =
    lines.filter((line) => EPOCH.test(line.slice(0, HEAD_CHARACTERS))).length * 2 > lines.length;
  const warnings: string[] = [];
  return {
    unit: 'line',
    warnings,
    sample(reader) {
      reader.hasEpochs = hasEpochs;
      return lines.flatMap((line) => entriesOfLine(line, reader));
    },
    async read(reading) {
      const { reader, collector, scanner } = reading;
      const allowed = harmlessDoubts(lines, reading);
      let passed = 0;

      /** The scorer learns only from a piece that was read in full. */
      function scan(piece: Uint8Array): boolean {
        if (allowed === undefined || collector.isOpen) return false;
        const batch = scanner.read(piece);
        if (batch.rejected + batch.unreadable > 0 || (batch.doubts & ~allowed) !== 0) return false;
        // The result has to name the field that scores came from.
        if (reader.used.score.size === 0 && !batch.flags.every((flag) => flag & FLAGS.ownScore)) return false;
        passed += scanner.countLines();
        reading.takeScanned(batch);
        return true;
      }

      for await (const chunk of wholeLines(chunks))
        for (const piece of piecesOf(chunk, PIECE_BYTES)) {
          if (scan(piece)) continue;
          const text = fromUtf8.decode(piece);
          if (warnings.length === 0 && text.includes('\ufffd')) warnings.push(UNDECODED);
          for (const line of linesOf(text)) {
            passed++;
            for (const entry of entriesOfLine(line, reader)) collector.add(entry, passed);
          }
          reading.flush();
        }
    },
  };
}

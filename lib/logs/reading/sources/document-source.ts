// A log that is one JSON list or wrapper, or records that each take several lines.
import type { Peeked } from '../../../ingest/bytes/source';
import { fromUtf8 } from '../../../ingest/formats/json/scanner';
import { sampleValues, streamRecords } from '../../../ingest/formats/json/table';
import { isObject, tryParseJson } from '../../../ingest/formats/json/values';
import { OPENS_JSON } from './line-source';
import type { EntrySource } from './source';
import { entriesIn, layoutOfEntries } from '../wrappers';

/** Not where the first line is a whole value, or is a cut one before whole ones. */
export function isDocument({ head, isWhole }: Peeked): boolean {
  if (!OPENS_JSON.test(fromUtf8.decode(head.subarray(0, 4096)))) return false;
  const [first, second] = fromUtf8
    .decode(head)
    .trim()
    .split(/[\r\n]+/, 2);
  if (second === undefined) return true;
  if (tryParseJson(first) !== undefined) return false;
  return !(
    first[0] === '{' &&
    !/[[{]\s*$/.test(first) &&
    (isObject(tryParseJson(second)) || (isWhole && /^\{"/.test(second)))
  );
}

export function documentSource(content: Peeked, kernel: WebAssembly.Module): EntrySource {
  const whole = content.isWhole ? tryParseJson(fromUtf8.decode(content.head)) : undefined;
  const values = whole === undefined ? sampleValues(content) : [whole];
  const warnings: string[] = [];
  return {
    unit: 'record',
    warnings,
    sample: (reader) => values.flatMap((value) => entriesIn(value, reader)),
    async read({ reader, collector, flush }) {
      let passed = 0;
      const add = (value: unknown): void =>
        entriesIn(value, reader).forEach((entry) => collector.add(entry, ++passed));
      if (whole !== undefined) return add(whole);
      const damage = { warnings, damagedLines: 0 };
      for await (const found of streamRecords(
        kernel,
        content.chunks,
        layoutOfEntries(values, reader),
        damage,
      )) {
        for (const { record } of found) add(record);
        flush();
      }
      collector.rejected += damage.damagedLines;
    },
  };
}

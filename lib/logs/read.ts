import { formatCount, plural } from '../format/numbers';
import type { ByteSource } from '../ingest/bytes/source';
import { previewOf, sampleOf, type Sample } from '../ingest/columns/sample';
import { findLayout } from '../ingest/formats/json/layout';
import { rowsOf } from '../ingest/formats/json/records';
import { sampleValues } from '../ingest/formats/json/table';
import { openContent, tableOf, type Content } from '../ingest/open';
import { withPreview } from '../ingest/questions';
import { recall } from '../ingest/remembered';
import { FILE_LIMITS, type RecordPreview } from '../ingest/schema';
import { HEAD_ROWS, tableOfRows, type RecordTable } from '../ingest/table';
import { InputError } from '../errors';
import { LogScanner } from './engine/scanner';
import { batchOfEntries } from './reading/batch';
import { EntryCollector } from './reading/collector';
import { documentSource, isDocument } from './reading/sources/document-source';
import { formatOf, isUsable, type Entry } from './reading/entry';
import { EntryReader } from './reading/entry-reader';
import { lineSource } from './reading/sources/line-source';
import { findRoles } from './reading/roles';
import type { EntrySource } from './reading/sources/source';
import { findHeader, isLogHeader, separatorOfHeader, tableSource } from './reading/sources/table-source';
import { FLAGS, LEVELS, LOG_LIMITS, type LogBatch, type LogOptions, type LogsResult } from './schema';

export interface LogKernels {
  ingest: WebAssembly.Module;
  logs: WebAssembly.Module;
}

/** What is known of a log once all of it has been read. */
export interface LogFile extends Pick<
  LogsResult,
  'entries' | 'rejected' | 'format' | 'columns' | 'warnings'
> {
  preview: RecordPreview;
}

/** The batch lasts only for the call. */
export type LogSink = (batch: LogBatch) => void;

/** A first look, by names alone. It asks nothing, since what was answered before is not known yet. */
function firstLook(source: EntrySource): { entries: Entry[]; reader: EntryReader } {
  const reader = new EntryReader({ dateOrder: 'dmy' });
  let entries: Entry[] = [];
  reader.times.learn(() => (entries = source.sample(reader)));
  return { entries, reader };
}

async function sourceOf(
  content: Content,
  kernel: WebAssembly.Module,
  options: LogOptions,
): Promise<EntrySource> {
  const open = (separator?: string): Promise<RecordTable> =>
    tableOf(content, kernel, {
      ...options,
      separator,
      isWanted: (rows) => rows.slice(0, 20).some(isLogHeader),
    });
  const asTable = (table: RecordTable): EntrySource => tableSource(table, findHeader(table));
  if (content.kind !== 'text' || content.format === 'markup') return asTable(await open());
  const source = isDocument(content) ? documentSource(content, kernel) : lineSource(content);
  if (content.warning) source.warnings.push(content.warning);
  if (source.unit === 'record') {
    if (firstLook(source).entries.some(isUsable)) return source;
    // Rows under a list of names, or columns that lie apart.
    const values = sampleValues(content);
    const layout = findLayout(values);
    return values.length > 0 && (!layout || layout.positions) ? asTable(await open()) : source;
  }
  if (content.format === 'json') return source;
  // A header of unknown names is believed only where the first line starts no entry.
  const separator = separatorOfHeader(content.head);
  if (!separator && firstLook(source).entries.slice(0, 1).every(isUsable)) return source;
  const table = await open(separator);
  return findHeader(table) >= 0 ? asTable(table) : source;
}

function commonest(names: string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The first records as a table. Text has no columns, so it shows what was made of its lines. */
function columnsOf(entries: Entry[]): { table: RecordTable; sample: Sample; isText?: boolean } {
  const usable = entries.filter(isUsable);
  const shown = (usable.length > 0 ? usable : entries).slice(0, HEAD_ROWS);
  const found = shown.flatMap(({ record }) => (record ? [{ record, around: {} }] : []));
  const isText = found.length * 2 < shown.length;
  const rows = isText
    ? [
        ['timestamp', 'level', 'message'],
        ...shown.map(({ at, level = '', message = '' }) => [
          Number.isNaN(at) ? '' : new Date(at).toISOString(),
          level,
          message,
        ]),
      ]
    : rowsOf(found, { path: [] }, FILE_LIMITS.columns);
  const table = tableOfRows(rows, {
    format: commonest(shown.map(formatOf)) ?? 'JSON',
    isNamed: true,
    separator: '',
  });
  return { table, sample: sampleOf(table, 0), isText };
}

async function streamLog(
  kernels: LogKernels,
  bytes: ByteSource,
  given: LogOptions,
  take: LogSink,
): Promise<LogFile> {
  const content = await openContent(bytes, given, { passesStrays: true });
  const source = await sourceOf(content, kernels.ingest, given);
  const look = firstLook(source);
  const { table, sample, isText }: ReturnType<typeof columnsOf> = source.columns ?? columnsOf(look.entries);
  const describe = ({ used, times }: EntryReader, shown = { table, sample }): RecordPreview => {
    const preview = previewOf(
      shown.table,
      shown.sample,
      {},
      { dateOrder: used === look.reader.used ? undefined : times.order },
    );
    for (const column of preview.columns)
      column.role = isText
        ? column.name
        : Object.entries(used).find(([, names]) =>
            [...names].some((name) => `${column.name}.`.startsWith(`${name}.`)),
          )?.[0];
    return { ...preview, isText, encoding: content.kind === 'text' ? content.encoding : undefined };
  };
  let preview = describe(look.reader);
  try {
    // All plain text has the same three columns, so an answer for one file is none for the next.
    const options = isText ? given : recall(given, sample.columns);
    if (isText && Object.entries(options.roles ?? {}).some(([name, role]) => name !== role))
      throw new InputError('This log is plain text, which has no columns to give roles to.');
    const roles = isText ? {} : findRoles(sample, options, look.reader.used);
    const reader = new EntryReader({ ...options, roles });
    reader.times.learn(() => source.sample(reader));
    preview = describe(
      reader,
      isText
        ? columnsOf(source.sample(new EntryReader({ ...options, dateOrder: reader.times.order })))
        : undefined,
    );

    const [scanner, collector] = [new LogScanner(kernels.logs), new EntryCollector(source.unit)];
    let cut = 0;
    let hasLevels = false;
    const pass = (batch: LogBatch): void => {
      for (let row = 0; row < batch.flags.length; row++) if (batch.flags[row] & FLAGS.cut) cut++;
      hasLevels ||= batch.flags.some((flags) => LEVELS[flags & FLAGS.level] !== 'other');
      take(batch);
    };
    const flush = (isEnd = false): void => {
      const entries = collector.take(isEnd);
      if (entries.length > 0) pass(scanner.score(batchOfEntries(entries)));
    };
    await source.read({
      reader,
      collector,
      scanner,
      names: Object.keys(roles),
      isPlain: Object.keys(roles).length === 0 && !options.zone && !options.levels,
      flush,
      takeScanned(batch) {
        collector.accepted += batch.seconds.length;
        pass(scanner.scoreRead(batch));
      },
    });
    flush(true);

    const warnings = [...source.warnings, ...collector.warnings(), ...reader.warnings()];
    const namesLevels = hasLevels || collector.hasLevels || (!isText && reader.used.level.size > 0);
    if (collector.accepted > 0 && !namesLevels && reader.used.score.size === 0)
      warnings.push(
        `No ${isText ? 'line' : 'entry'} has a level that Fanline knows, so none counts as an error or a warning.`,
      );
    if (cut > 0)
      warnings.push(`Cut ${plural(cut, 'message')} at ${formatCount(LOG_LIMITS.messageBytes)} bytes.`);
    const used = Object.entries(reader.used).filter(([, names]) => names.size > 0);
    const columns = Object.fromEntries(
      used.map(([role, names]) => [role, [...names].slice(0, 5).join(', ')]),
    );
    return {
      entries: collector.accepted,
      rejected: collector.rejected,
      format: table.format,
      columns,
      preview,
      warnings,
    };
  } catch (error) {
    throw withPreview(error, preview);
  }
}

/** Streams a log, in any format, into `take`. A refusal carries the preview so far. */
export async function readLog(...args: Parameters<typeof streamLog>): Promise<LogFile> {
  try {
    return await streamLog(...args);
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/i.test(error.message))) throw error;
    throw new InputError('An entry is nested too deeply, or has too long a value, to be read.');
  }
}

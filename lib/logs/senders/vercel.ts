// Vercel's record is an envelope. Its level tells only which stream was written to, and its message may be a whole invocation.
import { isObject, type JsonObject } from '../../ingest/formats/json/values';
import type { Entry } from '../reading/entry';
import type { EntryReader } from '../reading/entry-reader';
import { levelOfName, levelOfStatus, withoutColour } from '../reading/levels';
import type { Level } from '../schema';

interface Output {
  /** Set where the program named one. */
  level?: Level;
  message: string;
}

/** As `statusCode`. As `proxy.statusCode` it means a revalidation in the background. */
const CRASHED = -1;
const SEVERITY: Record<Level, number> = { other: 0, info: 1, warn: 2, error: 3 };
const REQUEST_TYPES = ['middleware-invocation', 'edge-function-invocation', 'report'];
const STREAM_LEVELS = new Map<unknown, Level>([
  ['stdout', 'info'],
  ['stderr', 'error'],
  ['fatal', 'error'],
]);

const INVOCATION = /^(START|END|REPORT) RequestId: /m;
const START_OR_END = /^(START|END) RequestId: \S+( Version: \S+)?\s*$/;
const REPORT = /^REPORT RequestId: /;
/** The time and request id that the runtime puts before each line. */
const STAMP = /\d{4}-\d\d-\d\dT[\d:.]+Z[\t ][\da-f-]{36}[\t ]/;
const RUNTIME_FAILURE =
  /^Task timed out after |^RequestId: \S+ (Error: Runtime |Process exited )|^Vercel Runtime( \w+)? Error/;
/** It starts with a time or a level in capitals, where a sentence may only mention one. */
const LOG_LINE = /^\W{0,2}(\d|[A-Z]{4,8}\b)/;
const LEVEL_NAME = /level|severity|lvl/i;

const severityOf = (level?: Level): number => (level ? SEVERITY[level] : -1);
const worseOf = (a?: Level, b?: Level): Level | undefined => (severityOf(b) > severityOf(a) ? b : a);

export const isVercelRecord = (record: JsonObject): boolean => 'deploymentId' in record && 'source' in record;

function readOutput(text: string, reader: EntryReader): Output {
  if (RUNTIME_FAILURE.test(text)) return { level: 'error', message: text };
  const { level, message, record } = reader.fromLine(text, 1);
  if (!record) return level && LOG_LINE.test(text) ? { level, message: message || text } : { message: text };
  return {
    level: Object.keys(record).some((name) => LEVEL_NAME.test(name)) ? level : undefined,
    // The record stays below its message, since it has the details.
    message: message && message !== text && text[0] === '{' ? `${message}\n${text}` : text,
  };
}

/** By its route, so that a query does not make a pattern of each request. */
function describeRequest(record: JsonObject, proxy: JsonObject, status: unknown): string {
  const path = [record.path, proxy.path].find((each) => typeof each === 'string')?.split('?')[0];
  return [proxy.method, path, status === CRASHED ? 'crashed' : status]
    .filter((part) => typeof part === 'string' || (typeof part === 'number' && part > 0))
    .join(' ');
}

/** One entry, led by its worst line, since the first line makes the pattern. */
function readInvocation(text: string, request: Output, reader: EntryReader): Output {
  const lines = (text.includes('\n') ? text : text.replaceAll('\\n', '\n'))
    .split('\n')
    .filter((line) => line.trim() !== '' && !START_OR_END.test(line))
    .map((line) => line.replace(STAMP, ''));
  const outputs = lines.map((line) =>
    /^\s/.test(line) || REPORT.test(line) ? undefined : readOutput(line, reader),
  );
  let worst = -1;
  outputs.forEach((output, at) => {
    if (output && (worst < 0 || severityOf(output.level) > severityOf(outputs[worst]!.level))) worst = at;
  });
  const own = outputs[worst];
  const hasFailed = severityOf(request.level) > Math.max(SEVERITY.info, severityOf(own?.level));
  const lead = own && !hasFailed ? own : request;
  const rest = lead === own && worst === 0 ? lines.slice(1) : lines;
  return { level: worseOf(request.level, own?.level), message: [lead.message, ...rest].join('\n').trim() };
}

/** Gives the entry of a Vercel record the level and the first line that say what happened. */
export function openVercelEntry(entry: Entry, record: JsonObject, reader: EntryReader): Entry {
  const proxy = isObject(record.proxy) ? record.proxy : {};
  const text = typeof record.message === 'string' ? withoutColour(record.message).trim() : '';
  const stated =
    (typeof record.level === 'string' ? levelOfName(record.level) : undefined) ??
    STREAM_LEVELS.get(record.type);
  const status = record.statusCode ?? (proxy.statusCode === CRASHED ? undefined : proxy.statusCode);
  const request: Output = {
    level: status === CRASHED ? 'error' : levelOfStatus(Number(status)),
    message: describeRequest(record, proxy, status),
  };
  if (text === '')
    return {
      ...entry,
      level: worseOf(stated, request.level),
      message: isObject(record.message) ? entry.message : request.message || entry.message,
    };
  if (INVOCATION.test(text)) {
    const { level, message } = readInvocation(text, request, reader);
    return { ...entry, level: worseOf(stated, level), message };
  }
  if (REQUEST_TYPES.includes(record.type as string))
    return { ...entry, level: worseOf(stated, request.level), message: text };
  // A line keeps its own level, however its request ended.
  const { level, message } = readOutput(text, reader);
  const isFatal = record.level === 'fatal' || record.type === 'fatal';
  return { ...entry, level: isFatal ? 'error' : (level ?? stated ?? entry.level), message };
}

// Chooses the time, level and message of one record or one line, whichever logger wrote it. It knows nothing of files.
import { InputError } from '../../errors';
import { parseNumberCell } from '../../ingest/cells/number';
import { cellOf, isObject, type JsonObject } from '../../ingest/formats/json/values';
import { NUMBERINGS, type LogOptions, type LogRole } from '../schema';
import type { Entry } from './entry';
import { FieldFinder, type Candidate, type Candidates } from './fields';
import { LevelNumbers, levelOfName, levelOfStatus, withoutColour } from './levels';
import { LOGFMT, parseLogfmt } from './logfmt';
import { parseTextLine, splitLevel } from './text-line';
import { epochMillis, LogTimes } from './times';
import { objectIn, offsetIn, textOf, timeWithin } from './values';

/** 1973. A smaller number is a duration, unless its name says timestamp. */
const EARLIEST_MS = 1e11;
const DEEPEST = 3;
/** As docker compose and kubectl --prefix write them, and the priority before Fortinet's fields. */
const SOURCE_PREFIX =
  /^(?:(?!(?:info|warn|warning|error|debug) )[a-z][\w.-]* +\| ?|\[pod\/[^\]]+\] |<\d{1,3}>(?=date=|logver=))/;
const NUMBER = /^-?\d+(\.\d+)?$/;
const DOCKER_LINE_CHARACTERS = 16_000;

export class EntryReader {
  readonly times: LogTimes;
  /** The names that each role has been read from. */
  readonly used: Record<LogRole, Set<string>> = {
    timestamp: new Set(),
    date: new Set(),
    level: new Set(),
    message: new Set(),
    score: new Set(),
    status: new Set(),
  };
  hasNumberedLevels = false;
  /** Lines of text are dated by epoch. */
  hasEpochs = false;
  /** From the latest #Fields line of a W3C log. */
  w3cFields?: string[];
  /** The user has said which field is the level or the message. */
  readonly hasChosenContents: boolean;
  private outputReader?: EntryReader;
  private readonly numbers: LevelNumbers;
  private readonly fields: FieldFinder;
  private readonly innerFields = new FieldFinder();
  private badScores = 0;

  /** @param options Its roles go by exact name. */
  constructor(options: LogOptions = {}) {
    if (options.levels !== undefined && !Object.hasOwn(NUMBERINGS, options.levels))
      throw new InputError(
        `"${options.levels}" is not a numbering of levels. They are ${Object.keys(NUMBERINGS).join(', ')}.`,
      );
    this.times = new LogTimes(options);
    this.numbers = new LevelNumbers(options.levels);
    this.fields = new FieldFinder(options.roles);
    this.hasChosenContents = Object.values(options.roles ?? {}).some(
      (role) => role === 'level' || role === 'message',
    );
  }

  /** For what a program wrote within a record, whose fields and times are not the file's. */
  get ofOutput(): EntryReader {
    return (this.outputReader ??= new EntryReader({ dateOrder: 'dmy' }));
  }

  /** @param depth How many envelopes it lies within. Their time stands, so its own is not read. */
  fromRecord(record: JsonObject, depth = 0): Entry {
    const found = (depth > 0 ? this.innerFields : this.fields).find(record);
    const entry: Entry = {
      at: NaN,
      level: undefined,
      message: undefined,
      score: NaN,
      format: 'JSON',
      record,
    };
    if (depth === 0) this.readTime(found, entry);
    // Vercel writes a dash for a request that logged nothing.
    const said = found.message?.[0].value === '-' && found.status ? undefined : found.message?.[0];
    const isNamed = this.readLevel(found, entry, record);
    if (said) {
      this.used.message.add(said.member.name);
      entry.message = textOf(said.value);
      const isEnvelope = entry.level === undefined || (!isNamed && said.member.name === 'MESSAGE');
      if (isEnvelope && depth < DEEPEST) this.lookInside(entry, entry.message, depth);
      if (said.member.name === 'log' && 'stream' in record) {
        const line = textOf(said.value);
        entry.format = 'Docker';
        entry.isPartial = line.length > DOCKER_LINE_CHARACTERS && !line.endsWith('\n');
      } else entry.isStamped = entry.isText = false;
    }
    // An OpenTelemetry event may have a name, and no body or an empty one.
    if (
      typeof record.eventName === 'string' &&
      'observedTimeUnixNano' in record &&
      (!said || entry.message === '{}')
    )
      entry.message = record.eventName;
    if (entry.level === undefined || !said) this.readStatus(found, entry);
    // Serilog leaves the level out when it is information.
    if ('@mt' in record) entry.level ??= 'info';
    if (found.score) this.readScore(found.score[0], entry);
    if (entry.level !== undefined || found.level || found.score) entry.message ??= '';
    return entry;
  }

  fromLine(whole: string, depth = 0): Entry {
    const plain = withoutColour(whole).trimEnd();
    const prefix = SOURCE_PREFIX.exec(plain)?.[0];
    const line = prefix ? plain.slice(prefix.length) : plain;
    if (LOGFMT.test(line)) {
      const entry = this.fromRecord(parseLogfmt(line), depth);
      if (depth > 0 || !Number.isNaN(entry.at) || entry.badTime) {
        entry.format = 'logfmt';
        entry.isText = true;
        entry.message ||= line;
        return entry;
      }
    }
    const object = objectIn(line);
    const text = parseTextLine(object ? line.slice(0, object.index) : line, this.hasEpochs);
    // An object after a sentence is that entry's detail, and not the entry.
    if (
      object &&
      (text.level === undefined || text.isNumbered) &&
      !/[a-z]{2} [a-z]+\b(?!\[|:)/i.test(text.time ? text.message : '')
    ) {
      const entry = this.fromRecord(object.record, depth);
      if (Number.isNaN(entry.at) && text.time && depth === 0) this.readStamp(text.time, entry);
      entry.level ??= text.level;
      if (text.time || depth > 0) entry.message ??= line.slice(object.index);
      if (object.index > 0 || prefix) entry.format = 'JSON after a prefix';
      return entry;
    }
    const message = object
      ? (text.time ? text.message : line.slice(0, object.index)) + line.slice(object.index)
      : text.message;
    const entry: Entry = {
      at: NaN,
      level: text.level,
      message,
      score: NaN,
      format: text.format,
      isText: text.format !== 'Access log',
      isPartial: text.isPartial,
    };
    if (!text.time) {
      entry.isStamped = true;
      return depth > 0 && !/^\s/.test(message) ? Object.assign(entry, splitLevel(message)) : entry;
    }
    if (depth === 0) this.readStamp(text.time, entry);
    if (text.level === undefined && depth < DEEPEST) this.lookInside(entry, message, depth);
    return entry;
  }

  private readStamp(time: string, entry: Entry): void {
    entry.at = this.hasEpochs && NUMBER.test(time) ? epochMillis(time) : this.times.parse(time);
    entry.badTime = Number.isNaN(entry.at) ? time : undefined;
  }

  /** A message may be a whole record or line of the program's own. */
  private lookInside(entry: Entry, message: string, depth: number): void {
    const inner = this.fromLine(message, depth + 1);
    if (entry.level !== undefined && !inner.record) return;
    entry.level = inner.level ?? entry.level;
    entry.message = inner.message || message;
    entry.score = inner.score;
    entry.isText = inner.isText;
    entry.isStamped = inner.isStamped && inner.level === undefined;
  }

  private readTime({ timestamp = [], date, zone }: Candidates, entry: Entry): void {
    let early: Candidate | undefined;
    for (const candidate of timestamp) {
      const { member } = candidate;
      const value = isObject(candidate.value) ? timeWithin(candidate.value) : candidate.value;
      if (typeof value !== 'number' && typeof value !== 'string') continue;
      const isEpoch = typeof value === 'number' || (NUMBER.test(value) && !/^20\d{12}$/.test(value));
      // A date alone would put the entry at midnight, in place of a time that could not be read.
      if (entry.badTime !== undefined && !isEpoch && !value.includes(':')) continue;
      const day = !isEpoch && date && /^\d\d?:\d\d/.test(value) ? date[0] : undefined;
      const at = isEpoch
        ? epochMillis(value)
        : this.times.parse(
            day ? `${cellOf(day.value)} ${value}` : value,
            /utc/i.test(member.name) ? 0 : offsetIn(zone?.[0].value),
          );
      if (isEpoch && at < EARLIEST_MS && (member.isGiven || /timestamp/i.test(member.name)))
        early ??= { member, value: at };
      if (Number.isNaN(at) || (isEpoch && at < EARLIEST_MS)) {
        entry.badTime ??= String(value);
        continue;
      }
      if (day) this.used.date.add(day.member.name);
      this.used.timestamp.add(member.name);
      [entry.at, entry.badTime] = [at, undefined];
      return;
    }
    if (!early) return;
    this.used.timestamp.add(early.member.name);
    [entry.at, entry.badTime] = [early.value as number, undefined];
  }

  /** Returns whether the level had a name, which beats any number. */
  private readLevel({ level: candidates }: Candidates, entry: Entry, record: JsonObject): boolean {
    if (!candidates) return false;
    let numbered: Candidate | undefined;
    let unknown: string | undefined;
    for (const { member, value: written } of candidates) {
      const value = isObject(written) ? written.name : written;
      entry.level = typeof value === 'string' ? levelOfName(value) : undefined;
      if (entry.level) return Boolean(this.used.level.add(member.name));
      // Outside journald, a priority is a job's or a ticket's.
      if (!member.isGiven && /[pP]riority$/.test(member.name)) continue;
      // OpenTelemetry's 0 says that no severity was set.
      if (value === 0 && /severity_?number$/i.test(member.name)) continue;
      if (typeof value === 'number' || (typeof value === 'string' && NUMBER.test(value)))
        numbered ??= { member, value };
      else if (typeof value === 'string' && !/^(default|-)$|unspecified/i.test(value)) unknown ??= value;
    }
    if (numbered) {
      this.hasNumberedLevels = true;
      this.used.level.add(numbered.member.name);
      entry.level = this.numbers.read(Number(numbered.value), numbered.member.name, record);
    } else if (unknown) this.numbers.noteUnknown(unknown);
    return false;
  }

  private readStatus({ status = [], method, path }: Candidates, entry: Entry): void {
    for (const { member, value } of status) {
      const code = typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;
      // Datadog keeps the level's name here.
      const level =
        levelOfStatus(code) ??
        (typeof value === 'string' && /^(info|warn|warning|error|critical|debug)$/i.test(value)
          ? levelOfName(value)
          : undefined);
      if (!level) continue;
      if (entry.level === undefined) this.used.status.add(member.name);
      entry.level ??= level;
      entry.message ??= [method?.[0].value, path?.[0].value, value].map(cellOf).filter(Boolean).join(' ');
      return;
    }
  }

  private readScore({ member, value }: Candidate, entry: Entry): void {
    this.used.score.add(member.name);
    const text = cellOf(value);
    const score =
      typeof value === 'number' ? value : parseNumberCell(text, text.includes(',') ? 'comma' : 'point');
    if (Number.isFinite(score)) entry.score = score;
    else this.badScores++;
  }

  /** What had to be assumed in all that it has read. */
  warnings(): string[] {
    const scores =
      this.badScores > 0 ? ["Some scores are not numbers, and those entries got Fanline's own."] : [];
    return [...this.times.warnings(), ...this.numbers.warnings(), ...scores];
  }
}

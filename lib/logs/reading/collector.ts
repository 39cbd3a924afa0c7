// Gathers entries in their order: joins the lines that continue one, and counts what is no entry.
import { InputError } from '../../errors';
import { formatCount, plural } from '../../format/numbers';
import { quoteAll } from '../../ingest/columns/sample';
import { ENTRY_NEEDS } from '../describe';
import { LOG_LIMITS } from '../schema';
import { isUsable, type Entry } from './entry';
import { levelOfName, levelOfStatus } from './levels';

const EXAMPLES = 3;
/** For lines that a container runtime has dated, each by itself. */
const TRACE = /^(\s|Caused by|Traceback \(|goroutine \d|([\w$]+\.)+\w*(Exception|Error)\b)/;

export function faultOf({ at, badTime, record, message }: Entry): string {
  if (badTime !== undefined) return `the time "${badTime.slice(0, 40)}"`;
  const lack = Number.isNaN(at) ? 'no time' : 'no level, message or score';
  if (record)
    return Object.keys(record).length > 0 ? `${lack} among ${quoteAll(Object.keys(record), 6)}` : lack;
  if (message === undefined) return 'no record';
  return `${/^\s*\[?\{/.test(message) ? 'JSON that is not valid' : lack} (${JSON.stringify(message.slice(0, 40))})`;
}

export class EntryCollector {
  accepted = 0;
  rejected = 0;
  /** Some entry that has been taken names its level. */
  hasLevels = false;
  private joined = 0;
  private entries: Entry[] = [];
  /** The last entry, while lines may still be added to it. */
  private open?: Entry;
  private readonly examples: string[] = [];

  /** @param unit What messages call a place in the file: a line, a row or a record. */
  constructor(private readonly unit: string) {}

  get isOpen(): boolean {
    return this.open !== undefined;
  }

  add(entry: Entry, number: number): void {
    const { open } = this;
    const usable = isUsable(entry);
    if (
      open &&
      (usable
        ? open.isPartial || (entry.isStamped && TRACE.test(entry.message!))
        : entry.badTime === undefined || entry.record)
    )
      return this.join(open, entry);
    if (!usable) return this.reject(number, () => faultOf(entry));
    this.accepted++;
    this.entries.push(entry);
    this.open = entry.isText || entry.isPartial ? entry : undefined;
  }

  reject(number: number, fault: () => string): void {
    this.open = undefined;
    if (this.rejected++ < EXAMPLES) this.examples.push(`${this.unit} ${formatCount(number)} has ${fault()}`);
  }

  private join(open: Entry, entry: Entry): void {
    const line = entry.message || JSON.stringify(entry.record ?? '').replace(/^""$/, '');
    this.joined++;
    // Rails gives the status last, and java.util.logging the level on a second line.
    if (open.format === 'Rails')
      open.level = levelOfStatus(Number(/^Completed (\d{3}) /.exec(line)?.[1])) ?? open.level;
    else if (!open.level && !open.message!.includes('\n'))
      open.level = levelOfName(/^([A-Z]{4,8}): /.exec(line)?.[1] ?? '');
    if (open.message!.length <= LOG_LIMITS.messageBytes) open.message += (open.isPartial ? '' : '\n') + line;
    open.isPartial = entry.isPartial;
  }

  /** The entries that are complete, which at the end is all of them. */
  take(isEnd = false): Entry[] {
    const { entries } = this;
    this.entries = this.open && !isEnd ? entries.splice(-1) : [];
    this.hasLevels ||= entries.some(({ level }) => level !== undefined);
    return entries;
  }

  /** Refuses a file that has records, none of them usable. */
  warnings(): string[] {
    const { accepted, rejected, joined } = this;
    const more = rejected > EXAMPLES ? `, and ${formatCount(rejected - EXAMPLES)} more` : '';
    const reasons = `${this.examples.join('; ')}${more}. ${ENTRY_NEEDS}`;
    if (accepted === 0 && rejected > 0)
      throw new InputError(
        `None of the file's ${plural(rejected, this.unit)} is a usable log entry: ${reasons}`,
      );
    return [
      accepted === 0 && 'The file has no records.',
      rejected > 0 &&
        `Rejected ${formatCount(rejected)} of ${formatCount(rejected + accepted)} entries: ${reasons}`,
      joined > 0 && `Joined ${plural(joined, 'line')}, such as those of stack traces, to the entry before.`,
    ].filter((warning) => warning !== false);
  }
}

// The W3C's extended format, as IIS and CloudFront write it: a #Fields line names the values of the lines after it.
import type { Entry } from './entry';
import type { EntryReader } from './entry-reader';
import { levelOfStatus } from './levels';

const SAID = ['cs-method', 'cs-uri-stem', 'cs-uri', 'sc-status'];

/** Nothing for a line that does not fit the fields, which is then read as text. */
export function w3cEntry(line: string, { w3cFields: fields = [], times }: EntryReader): Entry | undefined {
  const values = line.trim().split(line.includes('\t') ? '\t' : ' ');
  const valueOf = (name: string): string | undefined => values[fields.indexOf(name)];
  if (values.length !== fields.length) return undefined;
  // The format's times are in UTC.
  const at = times.parse(`${valueOf('date')} ${valueOf('time')}`, 0);
  const level = levelOfStatus(Number(valueOf('sc-status')));
  if (Number.isNaN(at) || !fields.includes('sc-status')) return undefined;
  return {
    at,
    level,
    message: SAID.flatMap((name) => valueOf(name) ?? []).join(' '),
    score: NaN,
    format: 'W3C',
  };
}

// The US tape repeats each market's official open and close as if they were trades. It adds neither to the day's volume.
import type { SampleColumn } from '../../ingest/columns/sample';

const TAQ_NAME = /^(sale[ _]?condition|tr_scond|cond)$/i;
/** Official close, official open and corrected close: as the tape's letters, and as Polygon's numbers. */
const LETTERS = /^(?=[@A-Z\d ]{1,4}$).*[MQ9]|["'][MQ9]["']/;
const NUMBERS = /\b(15|16|38)\b/;

/** One of a feed's conditions, which is Polygon's if it is a number. */
export const isOfficialCondition = (condition: unknown): boolean =>
  typeof condition === 'number'
    ? NUMBERS.test(String(condition))
    : typeof condition === 'string' && LETTERS.test(condition);

const has = (columns: SampleColumn[], name: RegExp): boolean =>
  columns.some((column) => name.test(column.name));

export function findConditions(free: SampleColumn[]): SampleColumn | undefined {
  const isFromTape = has(free, /^(tape|z)$/);
  return free.find(({ name }) => TAQ_NAME.test(name) || (isFromTape && /^(conditions|c)$/.test(name)));
}

export function isOfficialPrice(columns: SampleColumn[]): (conditions: string) => boolean {
  const pattern = has(columns, /^sip_timestamp$/) ? NUMBERS : LETTERS;
  return (conditions) => pattern.test(conditions);
}

// Seeded files of the shapes that users bring, written a block at a time.
import { closeSync, openSync, writeSync } from 'node:fs';
import { isoDate, isWeekend } from '../../lib/calendar';
import { seededUniform } from '../../lib/stats/seeded';

const START_MS = Date.UTC(2025, 2, 3);
const BLOCK_ROWS = 10_000;

export type Rows = { header: string; row(at: number): string };

/** Stops after the block in which the file reaches `bytes`, or at `count` rows. */
export function writeRows(
  path: string,
  { header, row }: Rows,
  { bytes = Infinity, count = Infinity, between = '\n', end = '\n' },
): string {
  const file = openSync(path, 'w');
  let size = writeSync(file, header);
  for (let at = 0; size < bytes && at < count; at += BLOCK_ROWS) {
    const block = Array.from({ length: Math.min(BLOCK_ROWS, count - at) }, (_, within) => row(at + within));
    size += writeSync(file, (at > 0 ? between : '') + block.join(between));
  }
  writeSync(file, end);
  closeSync(file);
  return path;
}

function trades(
  write: (symbol: string, price: string, volume: number, at: number) => string,
  header: string,
): Rows {
  const random = seededUniform(1);
  return {
    header,
    row(at) {
      const symbol = Math.floor(random() ** 2 * 500);
      return write(`S${symbol}`, (20 + symbol + random()).toFixed(2), Math.ceil(random() * 900), at);
    },
  };
}

export const tradeRows = (): Rows =>
  trades(
    (symbol, price, volume, at) => `${START_MS + Math.floor(at / 3)},${symbol},${price},${volume}`,
    'timestamp,symbol,price,volume\n',
  );

export const jsonTicks = (): Rows =>
  trades(
    (symbol, price, volume, at) =>
      `{"symbol":"${symbol}","price":${price},"volume":${volume},"timestamp":${START_MS + at}}`,
    '[',
  );

export function pointRows(): Rows {
  const random = seededUniform(2);
  return {
    header: 'latitude,longitude,amount\n',
    row: () =>
      `${(25 + random() * 24).toFixed(5)},${(-124 + random() * 57).toFixed(5)},${(random() * 200).toFixed(2)}`,
  };
}

function logEntries(write: (time: number, level: string, message: string) => string, everyMs = 1): Rows {
  const random = seededUniform(3);
  const levels = ['info', 'info', 'info', 'warn', 'error'];
  return {
    header: '',
    row: (at) =>
      write(
        START_MS + at * everyMs,
        levels[Math.floor(random() * 5)],
        `Payment ${Math.floor(random() * 1e7)} authorised in ${Math.ceil(random() * 200)} ms`,
      ),
  };
}

export const logRows = (everyMs?: number): Rows =>
  logEntries(
    (time, level, message) => `{"timestamp":${time},"level":"${level}","message":"${message}"}`,
    everyMs,
  );

const STACK_TRACE = '\n    at charge (billing.js:41:9)\n    at handle (server.js:120:3)';

export const textLogRows = (): Rows =>
  logEntries(
    (time, level, message) =>
      `${new Date(time).toISOString()} ${level.toUpperCase()} ${message}${level === 'error' ? STACK_TRACE : ''}`,
  );

export function priceRows(assets: number): Rows {
  const random = seededUniform(4);
  const prices = new Array<number>(assets).fill(100);
  let day = 12_780;
  return {
    header: `Date,${prices.map((_, at) => `Asset ${at + 1}`).join()}\n`,
    row() {
      while (isWeekend(++day));
      return `${isoDate(day)},${prices.map((_, at) => (prices[at] *= 1.0003 + (random() - 0.5) * 0.04).toFixed(4)).join()}`;
    },
  };
}

import type { JsonObject } from '../../ingest/formats/json/values';
import type { Level } from '../schema';

export interface Entry {
  /** Epoch milliseconds; NaN where it has no usable time. */
  at: number;
  /** Its time as written, where that could not be read. */
  badTime?: string;
  level?: Level;
  /** Absent where the record says nothing at all. */
  message?: string;
  /** NaN where it came with none. */
  score: number;
  format: string;
  /** It was free text, so lines without a time may follow and belong to it. */
  isText?: boolean;
  /** A container runtime dated this line, and the program that wrote it did not. */
  isStamped?: boolean;
  isPartial?: boolean;
  /** The record or the line's own members. */
  record?: JsonObject;
}

const FORMATS = Object.entries({
  __REALTIME_TIMESTAMP: 'journald',
  timeUnixNano: 'OpenTelemetry',
  time_unix_nano: 'OpenTelemetry',
  observedTimeUnixNano: 'OpenTelemetry',
  timestampInMs: 'Vercel',
  deploymentId: 'Vercel',
  ingestionTime: 'CloudWatch',
  insertId: 'Google Cloud',
  short_message: 'GELF',
});

/** Names the product that wrote a record, where its members show it. */
export const formatOf = ({ format, record }: Entry): string =>
  (format === 'JSON' && record && FORMATS.find(([key]) => key in record)?.[1]) || format;

export const isUsable = ({ at, message }: Entry): boolean => !Number.isNaN(at) && message !== undefined;

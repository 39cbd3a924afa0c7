import type { Entry } from '../reading/entry';
import type { EntryReader } from '../reading/entry-reader';
import { isOpenTelemetryRecord, openOpenTelemetryEntry } from './open-telemetry';
import { isVercelRecord, openVercelEntry } from './vercel';

/** Reads an entry by what its sender's fields mean, which their names alone do not tell. The user's roles come first. */
export function openEnvelope(entry: Entry, reader: EntryReader): Entry {
  const { record } = entry;
  if (!record || reader.hasChosenContents) return entry;
  if (isVercelRecord(record)) return openVercelEntry(entry, record, reader.ofOutput);
  return isOpenTelemetryRecord(record) ? openOpenTelemetryEntry(entry, record, reader.ofOutput) : entry;
}

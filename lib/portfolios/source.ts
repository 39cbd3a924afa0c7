import type { Choices } from '../files/schema';
import type { Portfolio } from './schema';

/** Where a page's history comes from. A worker reads it, so a file's contents stay off the main thread. */
export type Source =
  { kind: 'portfolio'; portfolio: Portfolio } | { kind: 'file'; id: number; file: File; choices: Choices };

export interface SourceSummary {
  /** Every asset, with the weight that it starts at. */
  weights: Record<string, number>;
  /** For a file: what was worked out, or given. */
  reading: Choices;
}

export function sourceName(source: Source): string {
  return source.kind === 'file' ? source.file.name : source.portfolio.name;
}

export function sourceKey(source: Source): string {
  return JSON.stringify(source.kind === 'file' ? [source.id, source.choices] : source.portfolio.id);
}

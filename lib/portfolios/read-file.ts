import { checksum } from '../checksum';
import { InputError } from '../errors';
import { bytesOf } from '../files/browser-file';
import { readSeries } from '../files/read-series';
import type { SeriesFile } from '../files/schema';
import type { Source, SourceSummary } from './source';
import { equalWeights, sixtyForty } from './weights';

export async function readFileSource(
  source: Exclude<Source, { kind: 'portfolio' }>,
): Promise<{ file: SeriesFile; summary: SourceSummary }> {
  if (source.kind === 'absent-file') {
    throw new InputError(
      'This scenario needs that file, which links and saved scenarios do not hold. Drop it on the page.',
    );
  }
  const bytes = await bytesOf(source.file);
  const file = await readSeries(bytes, source.choices);
  const names = file.series.map((series) => series.name);
  return {
    file,
    summary: {
      weights: sixtyForty(names) ?? equalWeights(names),
      file: { checksum: checksum(bytes), preview: file.preview },
    },
  };
}

// The decoder trusts every size and count in a page, and a spoiled one can keep it looping or filling the memory.
// So each page is checked first. Layouts are those of the Parquet format's PageHeader and Encodings.
import type { ColumnMetaData, PageHeader } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { readVarInt } from 'hyparquet/src/thrift.js';

type Reader = Parameters<typeof readVarInt>[0];

/** The highest repetition and definition levels of a column. A page stores none of a kind whose highest is 0. */
export type Levels = [repetition: number, definition: number];

/** Writers pad a last run, though never by this much. */
const MOST_PADDING = 2 ** 16;
const CRC_POLYNOMIAL = 0xedb88320;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? CRC_POLYNOMIAL ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

function check(holds: boolean, fault: string): asserts holds {
  if (!holds) throw new Error(`a page ${fault}`);
}

const isCount = (count: number, most: number): boolean =>
  Number.isInteger(count) && count >= 0 && count <= most;
const bitsFor = (highest: number): number => 32 - Math.clz32(highest);
const readerOf = ({ buffer, byteOffset, length }: Uint8Array, offset = 0): Reader => ({
  view: new DataView(buffer, byteOffset, length),
  offset,
});

/** Of the run-length and bit-packed hybrid. */
function checkRuns({ view, offset }: Reader, width: number, values: number): void {
  check(width <= 32, 'has impossibly wide values');
  const reader = { view, offset };
  for (let seen = 0; seen < values && reader.offset < view.byteLength;) {
    const header = readVarInt(reader) >>> 0;
    const [length, isPacked] = [header >>> 1, header & 1];
    seen += isPacked ? length * 8 : length;
    check(seen <= values + MOST_PADDING, 'has a run that is longer than itself');
    reader.offset += isPacked ? Math.max(1, length * width) : Math.ceil(width / 8);
  }
}

function checkValues(reader: Reader, encoding: string, { type }: ColumnMetaData, values: number): void {
  if (reader.offset >= reader.view.byteLength) return;
  if (encoding.startsWith('DELTA'))
    check(readVarInt(reader) > 0 && readVarInt(reader) > 0, 'has blocks of no size');
  else if (encoding === 'RLE' || encoding.endsWith('DICTIONARY')) {
    const width = type === 'BOOLEAN' ? 1 : reader.view.getUint8(reader.offset++);
    checkRuns({ ...reader, offset: reader.offset + (type === 'BOOLEAN' ? 4 : 0) }, width, values);
  }
}

/** Checks the pages of one column of a row group, and keeps what it had to decompress. */
export class CheckedChunk {
  /** By the place in the chunk of their compressed bytes. */
  readonly pages = new Map<number, Uint8Array>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly column: ColumnMetaData,
    private readonly levels: Levels,
  ) {}

  /** Throws at the first fault in the pages that hold the first `wanted` values. */
  check(wanted: number): void {
    const reader = readerOf(this.bytes);
    for (let seen = 0; seen < wanted;) {
      check(reader.offset < this.bytes.length, 'is missing');
      const header = parquetHeader(reader);
      check(isCount(header.compressed_page_size, this.bytes.length - reader.offset), 'runs past its column');
      const page = this.bytes.subarray(reader.offset, (reader.offset += header.compressed_page_size));
      check(header.crc === undefined || header.crc === crc32(page), 'fails its checksum');
      seen += this.checkPage(header, page, Number(this.column.num_values) - seen);
    }
  }

  /** Returns the count of its values. */
  private checkPage(header: PageHeader, page: Uint8Array, mostValues: number): number {
    const { type, uncompressed_page_size: size, data_page_header, data_page_header_v2 } = header;
    if (type === 'DICTIONARY_PAGE') {
      const bits = 8 * this.decompressed(page, size).length;
      check(
        isCount(header.dictionary_page_header?.num_values ?? NaN, bits),
        'has more entries than fit in it',
      );
      return 0;
    }
    const second = type === 'DATA_PAGE_V2' ? data_page_header_v2 : undefined;
    const { num_values: values = NaN, encoding = '' } =
      (type === 'DATA_PAGE' ? data_page_header : second) ?? {};
    check(isCount(values, mostValues), 'has more values than its column');
    const reader = readerOf(second ? page : this.decompressed(page, size));
    const lengths = second && [second.repetition_levels_byte_length, second.definition_levels_byte_length];
    this.levels.forEach((highest, at) => {
      if (!lengths && highest === 0) return;
      const length = lengths ? lengths[at] : reader.view.getUint32((reader.offset += 4) - 4, true);
      check(isCount(length, reader.view.byteLength - reader.offset), 'has levels that run past it');
      if (highest > 0) checkRuns(reader, bitsFor(highest), values);
      reader.offset += length;
    });
    if (!second) checkValues(reader, encoding, this.column, values);
    else {
      check(isCount(second.num_nulls, values) && isCount(second.num_rows, values), 'miscounts its rows');
      const [rest, restSize] = [page.subarray(reader.offset), size - reader.offset];
      const plain = second.is_compressed && restSize !== 0 ? this.decompressed(rest, restSize) : rest;
      checkValues(readerOf(plain), encoding, this.column, values - second.num_nulls);
    }
    return values;
  }

  private decompressed(bytes: Uint8Array, size: number): Uint8Array {
    const { codec } = this.column;
    // Snappy writes as much as its own preamble says.
    const isSized =
      isCount(size, Infinity) &&
      (codec !== 'SNAPPY' || bytes.length === 0 || readVarInt(readerOf(bytes)) === size);
    check(isSized, 'has the wrong size');
    const page = decompressPage(bytes, size, codec, compressors);
    this.pages.set(bytes.byteOffset - this.bytes.byteOffset, page);
    return page;
  }
}

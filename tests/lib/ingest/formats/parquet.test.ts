import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { isInputError } from '@/lib/errors';
import { sourceOfBytes } from '@/lib/ingest/bytes/source';
import { parquetTable } from '@/lib/ingest/formats/parquet';
import { CheckedChunk } from '@/lib/ingest/formats/parquet-pages';

const SYMBOLS = Array.from({ length: 30 }, (_, at) => (at % 5 ? ['AB', 'CD'][Number(at > 20)] : null));

test.each(['SNAPPY', 'UNCOMPRESSED'] as const)(
  'a page spoiled at any byte is read or refused, and never keeps the decoder looping: %s',
  async (codec) => {
    const columnData = [{ name: 'symbol', data: SYMBOLS, type: 'STRING' as const }];
    const whole = new Uint8Array(parquetWriteBuffer({ codec, columnData }));
    const { head } = await parquetTable(sourceOfBytes(whole));
    expect(head.flat()).toEqual(['symbol', ...SYMBOLS.map((symbol) => symbol ?? '')]);
    const refusals = new Set<string>();
    const footer = whole.length - 8 - Buffer.from(whole).readUInt32LE(whole.length - 8);
    for (let at = 0; at < footer; at++)
      for (const spoiler of [[0], [whole[at] ^ 0x10], [0xfe, 0xff, 0xff, 0xff, 0x07]]) {
        const spoiled = whole.map((byte, place) => spoiler[place - at] ?? byte);
        await parquetTable(sourceOfBytes(spoiled)).catch((error) => {
          if (!isInputError(error)) throw error;
          refusals.add(error.message);
        });
      }
    for (const fault of ['has a run that is longer than itself', 'runs past its column'])
      expect([...refusals].join()).toContain(`in the column "symbol", a page ${fault}`);
  },
);

test('geometries are read, and a negative count of fields in the footer is refused', async () => {
  const point = Buffer.concat([Buffer.of(1, 1, 0, 0, 0), Buffer.from(Float64Array.of(8.5, 50).buffer)]);
  const whole = Buffer.from(
    parquetWriteBuffer({
      columnData: [{ name: 'place', data: [point], type: 'BYTE_ARRAY' }],
      kvMetadata: [{ key: 'geo', value: JSON.stringify({ columns: { place: { encoding: 'WKB' } } }) }],
    }),
  );
  expect((await parquetTable(sourceOfBytes(whole))).head).toEqual([['place'], ['POINT (8.5 50)']]);
  // In Thrift, the field after a column's name is its count of fields; 1 is the zigzag of −1.
  const at = whole.indexOf('place') + 'place'.length;
  const spoiled = Buffer.concat([whole.subarray(0, at), Buffer.of(0x15, 1), whole.subarray(at)]);
  spoiled.writeUInt32LE(whole.readUInt32LE(whole.length - 8) + 2, spoiled.length - 8);
  await expect(parquetTable(sourceOfBytes(spoiled))).rejects.toThrow('impossible count of fields');
});

test('a page that has a checksum is held to it', () => {
  const values = Buffer.from(Int32Array.of(7, 8).buffer);
  // A gzip stream ends with the CRC-32 of its contents, and their length.
  const zipped = gzipSync(values);
  const crc = zipped.readInt32LE(zipped.length - 8);
  const zigzag = ((crc << 1) ^ (crc >> 31)) >>> 0;
  const varint = [0, 7, 14, 21, 28].map((shift) => ((zigzag >>> shift) & 127) | (shift < 28 ? 128 : 0));
  // In Thrift: a data page, of 8 bytes before and after compression, its CRC, and 2 plain values.
  const header = [0x15, 0, 0x15, 16, 0x15, 16, 0x15, ...varint, 0x1c, 0x15, 4, 0x15, 0, 0, 0];
  const chunk = Uint8Array.from([...header, ...values]);
  const column = { type: 'INT32', codec: 'UNCOMPRESSED', num_values: 2n } as never;
  const check = () => new CheckedChunk(chunk, column, [0, 0]).check(2);
  expect(check).not.toThrow();
  chunk[header.length] = 9;
  expect(check).toThrow('fails its checksum');
});

// JSON that may hold typed arrays: a u32 length, the JSON, and then each array's bytes from a multiple of 8.
// In the JSON, an array is {"$": [its type, its offset among those bytes, its length]}.
import { fromUtf8, utf8 } from '../../../ingest/formats/json/scanner';

const TYPES = { Float64Array, Uint32Array, Int32Array, Uint16Array, Int8Array };
type Column = InstanceType<(typeof TYPES)[keyof typeof TYPES]>;

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** JSON writes NaN as null, unless it is kept, as {"$": "NaN"}. */
export function encodeBinaryJson(value: unknown, { keepsNaN = false } = {}): Uint8Array {
  const columns: [offset: number, column: Column][] = [];
  let size = 0;
  const text = JSON.stringify(value, (_, part) => {
    if (keepsNaN && Number.isNaN(part)) return { $: 'NaN' };
    if (!ArrayBuffer.isView(part)) return part;
    const [offset, column] = [size, part as Column];
    columns.push([offset, column]);
    size += aligned(column.byteLength);
    return { $: [column[Symbol.toStringTag], offset, column.length] };
  });
  const json = utf8.encode(text);
  const start = aligned(4 + json.length);
  const bytes = new Uint8Array(start + size);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  bytes.set(json, 4);
  for (const [offset, { buffer, byteOffset, byteLength }] of columns)
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), start + offset);
  return bytes;
}

/** Its arrays are views of the bytes, where those are aligned. */
export function decodeBinaryJson<Value>(given: Uint8Array): Value {
  const bytes = given.byteOffset % 8 === 0 ? given : new Uint8Array(given);
  const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const start = bytes.byteOffset + aligned(4 + length);
  return JSON.parse(fromUtf8.decode(bytes.subarray(4, 4 + length)), (_, part) => {
    if (part?.$ === 'NaN') return NaN;
    if (!Array.isArray(part?.$)) return part;
    const [type, offset, count] = part.$ as [keyof typeof TYPES, number, number];
    return new TYPES[type](bytes.buffer as ArrayBuffer, start + offset, count);
  });
}

export async function readBinaryJson<Value>(response: Response): Promise<Value> {
  return decodeBinaryJson(new Uint8Array(await response.arrayBuffer()));
}

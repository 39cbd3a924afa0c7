const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** 32-bit FNV-1a, in hex. It notices accidents, and is no defence against intent. */
export function checksum(bytes: Uint8Array): string {
  let hash = FNV_OFFSET;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

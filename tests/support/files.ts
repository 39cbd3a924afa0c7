import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** A folder for one test file; pass `remove` to afterAll. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'fanline-'));
  return {
    path: (name: string) => path.join(folder, name),
    write(name: string, contents: string | Uint8Array | object) {
      const raw = typeof contents === 'string' || contents instanceof Uint8Array;
      writeFileSync(path.join(folder, name), raw ? contents : JSON.stringify(contents));
      return path.join(folder, name);
    },
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

export const utf8 = (text: string) => new TextEncoder().encode(text);

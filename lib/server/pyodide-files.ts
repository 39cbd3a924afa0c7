import { createReadStream, existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { Readable } from 'node:stream';
import { errorResponse } from './respond';

const TYPES: Record<string, string> = {
  '.mjs': 'text/javascript',
  '.js': 'text/javascript',
  '.wasm': 'application/wasm',
  '.json': 'application/json',
  '.zip': 'application/zip',
  '.whl': 'application/zip',
};

/** The setting, or else the npm package: in our own node_modules or, where Fanline is itself installed, in one above. */
export function pyodideFolder(env = process.env): string {
  if (env.PYODIDE_PATH) return env.PYODIDE_PATH;
  for (let folder = env.FANLINE_HOME ?? process.cwd(); ; folder = path.dirname(folder)) {
    const candidate = path.join(/* turbopackIgnore: true */ folder, 'node_modules', 'pyodide');
    if (existsSync(/* turbopackIgnore: true */ candidate) || folder === path.dirname(folder))
      return candidate;
  }
}

export async function pyodideFile(request: Request, name: string): Promise<Response> {
  const type = /^\w[\w.+-]*$/.test(name) ? TYPES[path.extname(name)] : undefined;
  const file = path.join(/* turbopackIgnore: true */ pyodideFolder(), name);
  const found = type && (await stat(/* turbopackIgnore: true */ file).catch(() => null));
  if (!found || !found.isFile())
    return errorResponse('not_found', 'The Python distribution has no such file.');
  const etag = `"${found.size}-${found.mtimeMs}"`;
  // Compression hides the content length, which the page needs for its progress bar.
  const headers = {
    'content-type': type,
    'cache-control': 'no-cache',
    etag,
    'x-file-size': String(found.size),
  };
  if (request.headers.get('if-none-match')?.includes(etag))
    return new Response(null, { status: 304, headers });
  return new Response(Readable.toWeb(createReadStream(/* turbopackIgnore: true */ file)) as ReadableStream, {
    headers,
  });
}

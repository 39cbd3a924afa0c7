// Next routes and gzips a built file anew for each request, which costs a new browser more than all of a page's data.
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { SECURITY_HEADERS } from '../../next.config.mjs';
import { contentPolicy, newNonce } from './content-policy';

const TYPES: Record<string, string> = {
  '.js': 'application/javascript; charset=UTF-8',
  '.css': 'text/css; charset=UTF-8',
  '.wasm': 'application/wasm',
};
/** As proxy.ts matches them. A worker takes its content policy from its own script's response. */
const WORKER_SCRIPT = /worker.*\.js$/;
const TAKES_GZIP = /(?:^|,)\s*gzip\s*(?:,|$)/;

interface BuiltFile {
  path: string;
  gzipped?: Promise<Buffer>;
}

/** Gives false, and leaves the response untouched, for a request that Next must answer. */
type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

/** Serves a build's scripts, styles and kernels from memory. Each is gzipped once, when it is first asked for. */
export function builtFiles(home: string): Handler {
  const folder = path.join(home, '.next', 'static');
  const files = new Map<string | undefined, BuiltFile>();
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    if (path.extname(name) in TYPES)
      files.set(`/_next/static/${name.replaceAll(path.sep, '/')}`, { path: path.join(folder, name) });

  return async ({ method, url, headers }, response) => {
    const file = files.get(url);
    if (!file || method !== 'GET' || !TAKES_GZIP.test(String(headers['accept-encoding']))) return false;
    const body = await (file.gzipped ??= readFile(file.path).then(promisify(gzip))).catch(() => undefined);
    if (!body) return false;
    response.writeHead(200, {
      ...SECURITY_HEADERS,
      ...(WORKER_SCRIPT.test(url!) && { 'content-security-policy': contentPolicy(newNonce()) }),
      'content-type': TYPES[path.extname(file.path)],
      'content-encoding': 'gzip',
      'content-length': body.length,
      'cache-control': 'public, max-age=31536000, immutable',
      vary: 'Accept-Encoding',
    });
    response.end(body);
    return true;
  };
}

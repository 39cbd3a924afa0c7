import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { listen, type ListenFlags } from './listen';

export async function serve(home: URL, flags: ListenFlags): Promise<void> {
  if (!existsSync(new URL('.next/BUILD_ID', home)))
    throw new Error('The dashboard is not built. Run npm run build.');
  const dir = fileURLToPath(home);
  Object.assign(process.env, { NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1', FANLINE_HOME: dir });

  const server = createServer();
  const { authority, port } = await listen(server, flags);
  const ready = import('next').then(async ({ default: next }) => {
    const app = next({ dir, hostname: flags.host, port });
    await app.prepare();
    return app.getRequestHandler();
  });
  server.on('request', (request, response) => void ready.then((handle) => handle(request, response)));
  await ready.catch((error: unknown) => {
    server.close();
    throw error;
  });
  console.log(`Fanline is at http://${authority}`);
}

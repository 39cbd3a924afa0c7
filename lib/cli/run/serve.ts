import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import { builtFiles } from '../../server/built-files';
import { log } from '../../server/log';
import { finishWork } from '../../server/process-state';
import { closeSharedWarehouse } from '../../warehouse/shared';
import { listen, type ListenFlags } from '../listen';

const GRACE_MS = 10_000;
const IDLE_CHECK_MS = 100;

/** Lets requests in hand finish. The server's own start-up code ends the streams. */
function stopOnSignal(server: Server): void {
  const exit = (): void =>
    void Promise.allSettled([closeSharedWarehouse(), finishWork()]).finally(() => process.exit(0));
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      server.close(exit);
      setInterval(() => server.closeIdleConnections(), IDLE_CHECK_MS);
      setTimeout(() => server.closeAllConnections(), GRACE_MS);
    });
  }
}

export async function serve(home: URL, flags: ListenFlags): Promise<void> {
  if (!existsSync(new URL('.next/BUILD_ID', home)))
    throw new Error('The dashboard is not built. Run npm run build.');
  const dir = fileURLToPath(home);
  Object.assign(process.env, {
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    FANLINE_LISTENING_ON: flags.host,
  });

  const server = createServer();
  const { authority, port } = await listen(server, flags);
  const ready = import('next').then(async ({ default: next }) => {
    const app = next({ dir, hostname: flags.host, port });
    await app.prepare();
    return app.getRequestHandler();
  });
  const sendBuilt = builtFiles(dir);
  server.on('request', (request, response) => {
    // Only once Next is ready has it read the settings in .env.
    void ready.then(async (handle) => (await sendBuilt(request, response)) || handle(request, response));
  });
  await ready.catch((error: unknown) => {
    server.close();
    throw error;
  });
  stopOnSignal(server);
  if (process.stdout.isTTY) console.log(`Fanline is at http://${authority}`);
  else log('info', 'Fanline is listening', { url: `http://${authority}` });
}

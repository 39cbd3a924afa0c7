import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError, messageOf } from '../errors';

export interface ListenFlags {
  port: string;
  host: string;
}

/** Returns the address as a URL writes it, with the port that was really taken. */
export async function listen(
  server: Server,
  { port, host }: ListenFlags,
): Promise<{ authority: string; port: number }> {
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535) {
    throw new InputError(`--port must be a whole number from 0 to 65535, not "${port}".`);
  }
  try {
    await once(server.listen(Number(port), host), 'listening');
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(
      taken
        ? `Port ${port} is in use. Choose another with --port.`
        : `Cannot listen on --host ${host}: ${messageOf(error)}`,
    );
  }
  const bound = (server.address() as AddressInfo).port;
  return { authority: `${host.includes(':') ? `[${host}]` : host}:${bound}`, port: bound };
}

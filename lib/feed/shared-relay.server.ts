import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Relay, type RelaySource } from './relay.server';

// On globalThis, because Next gives each route, and each reload in development, its own copy of a module.
const shared = globalThis as { fanlineRelays?: Record<string, Relay<unknown>> };

/** The process's one relay for a feature, whose kernel has the same name. */
export function sharedRelay<Batch>(
  feature: string,
  source: (kernel: WebAssembly.Module) => RelaySource<Batch>,
): Relay<unknown> {
  const relays = (shared.fanlineRelays ??= {});
  if (!relays[feature]) {
    const home = process.env.FANLINE_HOME ?? process.cwd();
    const file = path.join(/* turbopackIgnore: true */ home, 'dist', 'kernels', `${feature}.wasm`);
    relays[feature] = new Relay<unknown>(source(new WebAssembly.Module(readFileSync(file))));
  }
  return relays[feature];
}

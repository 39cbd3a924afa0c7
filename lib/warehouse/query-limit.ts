import { SourceError } from '../errors';
import type { Backend } from './warehouse';

/** Refuses at once, where waiting in a queue would only end at the deadline. */
export function withQueryLimit(backend: Backend, most: number): Backend {
  let running = 0;
  return {
    close: () => backend.close(),
    async *stream(query, signal) {
      if (running >= most)
        throw new SourceError(
          'busy',
          `The warehouse is running its limit of ${most} queries. Try again shortly.`,
        );
      running++;
      let released = false;
      // A cancelled stream may never be read again, and so never reach its `finally`.
      const release = (): void => void (released || ((released = true), running--));
      signal.addEventListener('abort', release);
      try {
        yield* backend.stream(query, signal);
      } finally {
        signal.removeEventListener('abort', release);
        release();
      }
    },
  };
}

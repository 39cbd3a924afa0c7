import { wrap, type Endpoint, type Remote } from 'comlink';
import { untilAborted } from '../abort';
import { cancellation, isCancellation, isInputError, isSourceError } from '../errors';
import type { Pingable } from './expose';

/** A started worker, in the browser or in Node. */
export interface Thread {
  endpoint: Endpoint;
  onCrash(listener: (error: Error) => void): void;
  terminate(): void;
}

export function browserThread(worker: Worker): Thread {
  return {
    endpoint: worker,
    onCrash: (listener) =>
      worker.addEventListener('error', (event) => {
        event.preventDefault();
        listener(new Error(event.message || 'The worker could not be loaded.'));
      }),
    terminate: () => worker.terminate(),
  };
}

const PING_MS = 1000;
/** A killed or stuck worker sends no event, so silence this long counts as a crash. */
const MOST_MISSED_PINGS = 30;

interface Running<Api> {
  thread: Thread;
  remote: Remote<Api>;
  stopped: AbortController;
}

/** Owns one worker: starts it on first use, and replaces it when it crashes. */
export class WorkerBridge<Api> {
  private running?: Running<Api>;

  constructor(private readonly spawn: () => Thread) {}

  /** `use` must be safe to repeat: after a crash it runs once more, on a new worker. */
  async call<T>(use: (remote: Remote<Api>) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const attempt = (): Promise<T> => (signal ? untilAborted(this.attempt(use), signal) : this.attempt(use));
    try {
      return await attempt();
    } catch (error) {
      if (signal?.aborted || !isCrash(error)) throw error;
      return attempt();
    }
  }

  /** Sends a message whose answer does not matter, and never starts a worker for it. */
  notify(use: (remote: Remote<Api>) => Promise<unknown>): void {
    if (this.running) use(this.running.remote).catch(() => {});
  }

  warm(): void {
    this.running ??= this.start();
  }

  close(): void {
    if (this.running) this.stop(this.running, cancellation());
  }

  private async attempt<T>(use: (remote: Remote<Api>) => Promise<T>): Promise<T> {
    const running = (this.running ??= this.start());
    const watchdog = this.watch(running);
    try {
      return await untilAborted(use(running.remote), running.stopped.signal);
    } catch (error) {
      // After a trap or a failed allocation the worker's memory is not to be trusted.
      if (isCrash(error)) this.stop(running, error);
      throw error;
    } finally {
      clearInterval(watchdog);
    }
  }

  private start(): Running<Api> {
    const thread = this.spawn();
    const running = { thread, remote: wrap<Api>(thread.endpoint), stopped: new AbortController() };
    thread.onCrash((error) => this.stop(running, error));
    return running;
  }

  private watch(running: Running<Api>): ReturnType<typeof setInterval> {
    let missed = 0;
    return setInterval(() => {
      if (++missed > MOST_MISSED_PINGS) this.stop(running, new Error('The worker stopped answering.'));
      else void (running.remote as unknown as Remote<Pingable>).ping().then(() => (missed = 0));
    }, PING_MS);
  }

  private stop(running: Running<Api>, reason?: unknown): void {
    running.thread.terminate();
    running.stopped.abort(reason);
    if (this.running === running) this.running = undefined;
  }
}

function isCrash(error: unknown): boolean {
  return !isInputError(error) && !isSourceError(error) && !isCancellation(error);
}

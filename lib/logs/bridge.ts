import { browserThread, WorkerBridge } from '../compute/worker-bridge';
import type { LogsWorker } from './worker';

export const logsWorker = new WorkerBridge<LogsWorker>(() =>
  browserThread(new Worker(new URL('./worker.ts', import.meta.url))),
);

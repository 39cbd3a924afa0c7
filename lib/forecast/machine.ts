import { proxy } from 'comlink';
import { browserThread, WorkerBridge } from '../compute/worker-bridge';
import type { Work } from '../state/request-machine';
import { DEFAULTS } from './schema';
import type { ForecastAnswer, ForecastRequest, ForecastWorker } from './worker';

export const forecastWorker = new WorkerBridge<ForecastWorker>(() =>
  browserThread(new Worker(new URL('./worker.ts', import.meta.url))),
);

/** A result, with the inputs that it answers. */
export interface Outcome extends ForecastAnswer, ForecastRequest {
  preview: boolean;
}

async function run(
  request: ForecastRequest,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<Outcome> {
  signal.addEventListener('abort', () => forecastWorker.notify((worker) => worker.cancel()));
  const preview = !onProgress;
  const answer = await forecastWorker.call(
    (worker) => worker.run(request, preview, onProgress && proxy(onProgress)),
    signal,
  );
  const { model, paths = DEFAULTS.paths } = request.scenario;
  return { ...request, ...answer, preview: model !== 'historical' && answer.result.paths < paths };
}

/** A large run is first answered from its first paths, and in full once the input rests. */
export const FORECAST_WORK: Omit<Work<ForecastRequest, Outcome>, 'onResult'> = {
  onNewRequest: 'finish',
  run: (request, signal) => run(request, signal),
  refine: { isNeeded: (outcome) => outcome.preview, run },
};

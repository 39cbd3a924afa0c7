/** Settles as `work` does, or rejects with the signal's reason as soon as it aborts. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** False if `work` fails or takes longer. It is not stopped. */
export const succeedsWithin = (milliseconds: number, work: Promise<unknown>): Promise<boolean> =>
  untilAborted(work, AbortSignal.timeout(milliseconds)).then(
    () => true,
    () => false,
  );

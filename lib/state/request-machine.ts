import { assign, fromPromise, setup, type ActorRefFrom } from 'xstate';

type Run<Request, Result> = (
  request: Request,
  signal: AbortSignal,
  onProgress: (share: number) => void,
) => Promise<Result>;

export interface Work<Request, Result> {
  run: Run<Request, Result>;
  /**
   * What a new request does to one that is running. Slow work is interrupted. Quick work finishes and is shown,
   * so that a drag never starves the chart; its worker must use `newestOnly`, so that it never queues up either.
   */
  onNewRequest: 'interrupt' | 'finish';
  /** The slow follow-up to a result that is only a preview. It waits for a pause, and is always interrupted. */
  refine?: { isNeeded(result: Result): boolean; run: Run<Request, Result> };
  onResult(result: Result, request: Request): void;
}

interface Context<Request, Result> {
  work: Work<Request, Result>;
  request?: Request;
  progress: number;
  /** The last failure, until a result replaces it. */
  error?: Error;
}

type Event<Request> =
  | { type: 'request'; request: Request }
  | { type: 'progress'; share: number }
  | { type: 'cancel' }
  | { type: 'retry' };

interface Job<Request, Result> {
  context: Context<Request, Result>;
  refining: boolean;
  send(event: Event<Request>): void;
}

const REFINE_AFTER_MS = 120;

async function perform<Request, Result>(
  { context: { work, request }, refining, send }: Job<Request, Result>,
  signal: AbortSignal,
): Promise<Result> {
  const stop = refining || work.onNewRequest === 'interrupt' ? signal : new AbortController().signal;
  const result = await (refining ? work.refine! : work).run(request!, stop, (share) =>
    send({ type: 'progress', share }),
  );
  if (!stop.aborted) work.onResult(result, request!);
  return result;
}

/** Loading, progress, failure, cancelling and retry for any work where the newest request wins. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- XState's machine type cannot be written by hand
export function requestMachine<Request, Result>() {
  return setup({
    types: {
      context: {} as Context<Request, Result>,
      events: {} as Event<Request>,
      input: {} as Work<Request, Result>,
    },
    actors: { job: fromPromise<Result, Job<Request, Result>>(({ input, signal }) => perform(input, signal)) },
    actions: { keepError: assign({ error: ({ event }) => (event as { error?: Error }).error }) },
  }).createMachine({
    context: ({ input }) => ({ work: input, progress: 0 }),
    initial: 'idle',
    on: {
      request: {
        target: '.running',
        actions: assign({ request: ({ event }) => event.request, progress: 0 }),
      },
      progress: { actions: assign({ progress: ({ event }) => event.share }) },
    },
    states: {
      idle: {},
      running: {
        invoke: {
          src: 'job',
          input: ({ context, self }) => ({ context, refining: false, send: self.send }),
          onDone: [
            {
              guard: ({ context, event }) => context.work.refine?.isNeeded(event.output) ?? false,
              target: 'previewed',
            },
            { target: 'done' },
          ],
          onError: 'failed',
        },
        on: { cancel: 'cancelled' },
      },
      previewed: {
        entry: 'keepError',
        after: { [REFINE_AFTER_MS]: 'refining' },
        on: { cancel: 'cancelled' },
      },
      refining: {
        invoke: {
          src: 'job',
          input: ({ context, self }) => ({ context, refining: true, send: self.send }),
          onDone: 'done',
          onError: 'failed',
        },
        on: { cancel: 'cancelled' },
      },
      done: { entry: 'keepError' },
      cancelled: { on: { retry: 'running' } },
      failed: { entry: 'keepError', on: { retry: 'running' } },
    },
  });
}

export type RequestActor<Request, Result> = ActorRefFrom<ReturnType<typeof requestMachine<Request, Result>>>;

import { assign, fromPromise, setup, type ActorRefFrom } from 'xstate';

export interface Work<Request, Result> {
  run(request: Request, signal: AbortSignal, onProgress: (share: number) => void): Promise<Result>;
  /**
   * What a new request does to one that is running. Slow work is interrupted. Quick work finishes and is
   * shown, and then only the newest request runs, so that a drag neither queues work nor starves the chart.
   */
  onNewRequest: 'interrupt' | 'finish';
  /** The slow follow-up to a result that is only a preview. It waits for a pause, and is always interrupted. */
  refine?: { isNeeded(result: Result): boolean; run: Work<Request, Result>['run'] };
  onResult(result: Result, request: Request): void;
}

interface Context<Request, Result> {
  work: Work<Request, Result>;
  newest?: Request;
  running?: Request;
  progress: number;
  error?: Error;
}

type Event<Request> =
  | { type: 'request'; request: Request }
  | { type: 'progress'; share: number }
  | { type: 'cancel' }
  | { type: 'retry' };

const REFINE_AFTER_MS = 120;

/** Loading, progress, failure, cancelling and retry for any work where the newest request wins. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- XState's machine type cannot be written by hand
export function requestMachine<Request, Result>() {
  type Job = { run: Work<Request, Result>['run']; request: Request; onProgress(share: number): void };
  const base = setup({
    types: {
      context: {} as Context<Request, Result>,
      events: {} as Event<Request>,
      input: {} as Work<Request, Result>,
    },
    actors: {
      job: fromPromise<Result, Job>(({ input, signal }) =>
        input.run(input.request, signal, input.onProgress),
      ),
    },
    actions: {
      remember: assign({
        newest: ({ context, event }) => (event.type === 'request' ? event.request : context.newest),
      }),
      begin: assign({ running: ({ context }) => context.newest, progress: 0 }),
      deliver: ({ context }, result: Result) => context.work.onResult(result, context.running!),
      keepError: assign({ error: (_, error: unknown) => error as Error | undefined }),
    },
    guards: { superseded: ({ context }) => context.newest !== context.running },
  });
  const delivery = [
    { type: 'deliver', params: ({ event }: { event: { output: Result } }) => event.output },
    { type: 'keepError', params: undefined },
  ] as const;
  const failure = {
    target: 'failed',
    actions: { type: 'keepError', params: ({ event }: { event: { error: unknown } }) => event.error },
  } as const;
  const job = (run: Job['run'], request: Request, self: { send(event: Event<Request>): void }): Job => ({
    run,
    request,
    onProgress: (share) => self.send({ type: 'progress', share }),
  });

  return base.createMachine({
    context: ({ input }) => ({ work: input, progress: 0 }),
    initial: 'idle',
    on: {
      request: { target: '.running', actions: 'remember' },
      progress: { actions: assign({ progress: ({ event }) => event.share }) },
    },
    states: {
      idle: {},
      running: {
        entry: 'begin',
        invoke: {
          src: 'job',
          input: ({ context, self }) => job(context.work.run, context.running!, self),
          onDone: [
            { guard: 'superseded', target: 'running', reenter: true, actions: delivery },
            {
              guard: ({ context, event }) => context.work.refine?.isNeeded(event.output) ?? false,
              target: 'previewed',
              actions: delivery,
            },
            { target: 'done', actions: delivery },
          ],
          onError: [{ guard: 'superseded', target: 'running', reenter: true }, failure],
        },
        on: {
          request: [
            { guard: ({ context }) => context.work.onNewRequest === 'finish', actions: 'remember' },
            { target: 'running', reenter: true, actions: 'remember' },
          ],
          cancel: 'cancelled',
        },
      },
      previewed: { after: { [REFINE_AFTER_MS]: 'refining' }, on: { cancel: 'cancelled' } },
      refining: {
        invoke: {
          src: 'job',
          input: ({ context, self }) => job(context.work.refine!.run, context.running!, self),
          onDone: { target: 'done', actions: delivery },
          onError: failure,
        },
        on: { cancel: 'cancelled' },
      },
      done: {},
      cancelled: { on: { retry: 'running' } },
      failed: { on: { retry: 'running' } },
    },
  });
}

export type RequestActor<Request, Result> = ActorRefFrom<ReturnType<typeof requestMachine<Request, Result>>>;

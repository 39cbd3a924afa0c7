import { startTransition, useEffect, useEffectEvent, useRef, useState } from 'react';
import { isCancellation } from '@/lib/errors';

const AFTER_FAILURE_MS = 3000;

/**
 * Asks again `everyMs` after each answer, and at once when the request changes. Only one question is ever open, so a
 * slow page asks less often and nothing queues. The last answer stays through a failure.
 */
export function usePolled<Request, View>(
  ask: (request: Request) => Promise<View>,
  request: Request,
  everyMs: number,
): { view?: View; error?: Error } {
  const [answer, setAnswer] = useState<{ view?: View; error?: Error }>({});
  const askNow = useEffectEvent(() => ask(request));
  const hurry = useRef<() => void>(undefined);
  useEffect(() => {
    let [open, changed, stopped] = [false, false, false];
    let timer: ReturnType<typeof setTimeout>;
    async function poll(): Promise<void> {
      clearTimeout(timer);
      [open, changed] = [true, false];
      let wait = everyMs;
      try {
        const view = await askNow();
        // As a transition, React draws it in slices that leave room for the user's input.
        startTransition(() => setAnswer({ view }));
      } catch (error) {
        if (!isCancellation(error)) setAnswer(({ view }) => ({ view, error: error as Error }));
        wait = AFTER_FAILURE_MS;
      }
      open = false;
      if (!stopped) timer = setTimeout(poll, changed ? 0 : wait);
    }
    hurry.current = () => (open ? (changed = true) : void poll());
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, [everyMs]);
  useEffect(() => void hurry.current?.(), [request, everyMs]);
  return answer;
}

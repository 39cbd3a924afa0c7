import type { Link, RawMessage } from './schema';

const STEP_MS = 100;
/** After a longer stall, the time that was missed is skipped. */
const LONGEST_STEP_MS = 1000;

/** Writes `count` records as JSON, dated within (from, to] in epoch milliseconds. */
export type Simulate = (count: number, from: number, to: number) => string;

/** Ten times a second, asks for the records that are due at `rate` a second. Returns a function that stops it. */
export function pace(rate: number, emit: (count: number, from: number, to: number) => void): () => void {
  let [last, owed] = [Date.now(), 0];
  const timer = setInterval(() => {
    const now = Date.now();
    const from = Math.min(now, Math.max(last, now - LONGEST_STEP_MS));
    owed += (rate * (now - from)) / 1000;
    last = now;
    const count = Math.floor(owed);
    owed -= count;
    if (count > 0) emit(count, from, now);
  }, STEP_MS);
  return () => clearInterval(timer);
}

/** Each opening starts a simulation of its own. */
export function simulatedLink(rate: number, start: () => Simulate): Link<RawMessage> {
  return {
    open(events) {
      const simulate = start();
      events.opened(true);
      return pace(rate, (...due) => events.message(simulate(...due)));
    },
  };
}

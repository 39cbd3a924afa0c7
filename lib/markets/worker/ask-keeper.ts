import { readBinaryJson } from '../engine/day/binary-json';
import type { DayQuestions } from '../engine/day/schema';

const ANSWER_MS = 20_000;
/** An answer that was asked for ahead is too old to use after this long. */
const AHEAD_MS = 1000;

/** The day's route lies beside the stream's. */
export function keeperBeside(stream: URL, keeper?: string): DayQuestions {
  async function ask<Answer>(query: Record<string, string>): Promise<Answer> {
    const url = new URL(`day?${new URLSearchParams({ ...query, ...(keeper && { keeper }) })}`, stream);
    const response = await fetch(url, { signal: AbortSignal.timeout(ANSWER_MS) });
    if (!response.ok) throw new Error(`The server answered ${response.status}.`);
    return readBinaryJson(response);
  }
  return {
    symbol: (symbol) => ask({ symbol }),
    window: (seconds) => ask({ window: String(seconds) }),
    sparks: (slots) => ask({ sparks: slots.join() }),
  };
}

/** Asks about `expected` now, and gives that answer to the first who soon asks the same. */
export function askedAhead<Subject, Answer>(
  ask: (subject: Subject) => Promise<Answer>,
  expected: Subject,
): (subject: Subject) => Promise<Answer> {
  const ahead = ask(expected);
  let goodUntil = performance.now() + AHEAD_MS;
  // A failure belongs to whoever takes the answer, and nobody may.
  ahead.catch(() => {});
  return (subject) => {
    if (subject !== expected || performance.now() > goodUntil) return ask(subject);
    goodUntil = -Infinity;
    return ahead;
  };
}

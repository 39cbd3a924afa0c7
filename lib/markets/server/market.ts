import { messageOf, SourceError } from '../../errors';
import type { Simulate } from '../../feed/pace';
import { Relay, STREAM_HEADERS } from '../../feed/server/relay';
import { feedSettings } from '../../feed/server/settings';
import { serverKernel } from '../../feed/server/shared-relay';
import type { Environment } from '../../server/environment';
import { log } from '../../server/log';
import { processState } from '../../server/process-state';
import { singleton } from '../../server/singleton';
import { MOST_SPARKS } from '../engine/day/history';
import { encodeBinaryJson } from '../engine/day/binary-json';
import { MarketEngine } from '../engine/engine';
import { simulateMarket } from '../engine/simulation/ticks';
import { WINDOWS, type TickBatch } from '../schema';
import { DayKeeper } from './keeper';
import { unlistedOpening, type UnlistedOpening } from './opening-view';
import { daySettings } from '../../feed/server/day-settings';
import { simulatedDay } from './simulated-day';
import { tickSource } from './source';

/** A server's ticks: the stream, and the day behind it. */
export interface Market {
  relay: Relay<TickBatch>;
  /** Set where it keeps a feed's day, with or without viewers. */
  keeper?: DayKeeper;
  /** Answers a viewer's question about the time before it came. */
  answer(request: Request): Promise<Response>;
  /** Saves the day, and stops following the feed. */
  close(): Promise<void>;
}

export function binaryResponse(value: unknown, options?: { keepsNaN: boolean }): Response {
  return new Response(encodeBinaryJson(value, options) as Uint8Array<ArrayBuffer>, {
    headers: STREAM_HEADERS,
  });
}

function ask(keeper: DayKeeper, query: URLSearchParams): Promise<unknown> {
  if (query.has('symbol')) return keeper.symbol(query.get('symbol')!);
  const seconds = Number(query.get('window'));
  if (Object.values<number>(WINDOWS).includes(seconds)) return keeper.window(seconds);
  const slots = query.get('sparks')?.split(',').map(Number) ?? [];
  const isSlot = (slot: number): boolean => keeper.engine.slots.names[slot] !== undefined;
  if (slots.length > 0 && slots.length <= MOST_SPARKS && slots.every(isSlot)) return keeper.sparks(slots);
  throw new SourceError(
    'bad_request',
    `Give a symbol, a window of 1, 10, 60 or 300 seconds, or sparks as up to ${MOST_SPARKS} symbols' numbers.`,
  );
}

async function answerFrom(keeper: DayKeeper | undefined, request: Request): Promise<Response> {
  if (!keeper) throw new SourceError('not_found', 'This server is keeping no day.');
  const query = new URL(request.url).searchParams;
  // Behind a load balancer, a question may reach another process than the stream did.
  if ((query.get('keeper') ?? keeper.id) !== keeper.id)
    throw new SourceError('not_found', 'The stream came from another server process, which has another day.');
  return binaryResponse(await ask(keeper, query));
}

export async function openMarket(env: Environment, kernel: WebAssembly.Module): Promise<Market> {
  const [feed, { calendar, keeps, folder }] = [feedSettings(env), daySettings(env)];
  let keeper: DayKeeper | undefined;
  const answer = (request: Request): Promise<Response> => answerFrom(keeper, request);
  const close = async (): Promise<void> => {};

  if (feed.kind === 'simulated') {
    // It runs only while it is watched, and makes up the day so far each time that it starts.
    let simulate: Simulate;
    const source = tickSource(env, kernel, () => simulate);
    function start(): DayKeeper {
      const { rate, symbols } = feed as Extract<typeof feed, { kind: 'simulated' }>;
      simulate = simulateMarket(symbols, Date.now(), { sides: true });
      keeper = simulatedDay(kernel, calendar, { rate, symbols, simulate });
      // The source's scanner outlasts each start, and does not name a symbol twice.
      keeper.engine.slots.assign(source.introduction!());
      if (env.VERCEL) keeper.engine.day.update({ basis: 'since' });
      return keeper;
    }
    return { relay: new Relay({ ...source, keeper: start }), answer, close };
  }
  if (!keeps) return { relay: new Relay(tickSource(env, kernel)), answer, close };

  keeper = new DayKeeper(new MarketEngine(kernel), calendar);
  const store = await (await import('./day-store')).DayStore.open(folder, keeper);
  const relay = new Relay({ ...tickSource(env, kernel), keeper: () => keeper!, lingerMs: 0 });
  let release: (() => void) | undefined = relay.hold();
  return {
    relay,
    keeper,
    answer,
    close() {
      release?.();
      release = undefined;
      return store.close();
    },
  };
}

export function sharedMarket(env: Environment): Promise<Market> {
  // Bad settings are refused here, so that a failure is never the one value that is kept.
  feedSettings(env);
  daySettings(env);
  return singleton('market', () => {
    const opening = openMarket(env, serverKernel('markets'));
    processState.lastWork.push(async () => (await opening).close());
    return opening;
  });
}

async function keptDayOf(env: Environment): Promise<DayKeeper | undefined> {
  return env.FEED_URL && daySettings(env).keeps ? (await sharedMarket(env)).keeper : undefined;
}

export async function keptOpening(env: Environment, chosen: string | null): Promise<UnlistedOpening | null> {
  const keeper = await keptDayOf(env);
  return keeper ? unlistedOpening(keeper, chosen) : null;
}

/** A server that keeps the day does not wait for a viewer. */
export function followFromStart(env: Environment): void {
  keptDayOf(env).catch((error: unknown) => log('error', `The feed is not followed: ${messageOf(error)}`));
}

import { RelayLink } from '../../feed/relay-link';
import type { PhoenixOptions } from '../../feed/phoenix/link';
import type { Gap, PhoenixAddress } from '../../feed/schema';
import { Viewer, type StreamStatus } from '../../feed/viewer';
import { tickCodec } from '../engine/codec';
import { decodeBinaryJson } from '../engine/day/binary-json';
import type { CountedBatch, DayQuestions } from '../engine/day/schema';
import { busiestSlot, sessionCounts } from '../engine/day/session-bars';
import { emptySnapshot, type DaySnapshot } from '../engine/day/snapshot';
import type { MarketEngine } from '../engine/engine';
import { FeedReader } from '../engine/feed/reader';
import { askedAhead, keeperBeside } from './ask-keeper';

/** What an opening page has asked for already, or is about to. */
export interface HeadStart {
  /** From `requestSnapshot`. */
  stream: Promise<Response>;
  /** Null for the busiest. */
  symbol: string | null;
  windowSeconds: number;
}

export function requestSnapshot(stream: URL): Promise<Response> {
  const response = fetch(new URL('?snapshot=1', stream));
  // The link that takes it reports a failure.
  response.catch(() => {});
  return response;
}

/** The server finds the first view's answers while the snapshot is being restored here. */
function withFirstAnswers(keeper: DayQuestions, snapshot: DaySnapshot, start: HeadStart): DayQuestions {
  const symbol = start.symbol ?? snapshot.names[busiestSlot(sessionCounts(snapshot))];
  if (!snapshot.names.includes(symbol)) return keeper;
  return {
    ...keeper,
    window: snapshot.wholeFrom > 0 ? askedAhead(keeper.window, start.windowSeconds) : keeper.window,
    symbol: askedAhead(keeper.symbol, symbol),
  };
}

/** Feeds an engine from a relay's stream, after its snapshot if it has one, or directly from Phoenix. */
export async function followFeed(
  engine: MarketEngine,
  module: WebAssembly.Module,
  source: URL | PhoenixAddress,
  { headStart, ...options }: PhoenixOptions & { headStart?: HeadStart } = {},
): Promise<Viewer<unknown>> {
  const { history } = engine;
  const take = (batch: CountedBatch): number => {
    if (history.keeper) engine.follow(batch, Date.now());
    else engine.add(batch, performance.now(), Date.now());
    return batch.prices.length;
  };
  const onGap = (gap: Gap): void => {
    engine.expectRepeats();
    engine.day.addGap(gap);
  };
  if (source instanceof URL) {
    const introduce = (batch: CountedBatch): void => {
      // The server has come back, and keeps no day now.
      if (history.keeper) engine.join(emptySnapshot(engine));
      history.keeper = undefined;
      take(batch);
    };
    const restore = (bytes: Uint8Array): void => {
      const snapshot = decodeBinaryJson<DaySnapshot>(bytes);
      const keeper = keeperBeside(source, snapshot.keeper);
      history.keeper = headStart ? withFirstAnswers(keeper, snapshot, headStart) : keeper;
      headStart = undefined;
      engine.join(snapshot);
    };
    const link = new RelayLink(source, tickCodec, introduce, restore, headStart?.stream);
    return new Viewer(link, take, onGap);
  }
  const reader = new FeedReader(module, source);
  const { phoenixLink } = await import('../../feed/phoenix/link');
  return new Viewer(
    phoenixLink(source, options),
    (message, topic) => take(reader.read(message, topic)),
    onGap,
  );
}

/** With a keeper, the figures have its past and its gaps, whatever befell this viewer's own connection. */
export function streamOf(
  { status }: Viewer<unknown>,
  { history, day, arrivals }: MarketEngine,
): StreamStatus {
  if (!history.keeper) return status;
  const { gaps, simulated } = day.status;
  return { ...status, ...arrivals, gaps, simulated: status.simulated || simulated };
}

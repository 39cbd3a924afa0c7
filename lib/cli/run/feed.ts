import { InputError } from '../../errors';
import { pace } from '../../feed/pace';
import { PhoenixServer } from '../../feed/server/phoenix-server';
import { channelSettings, SIMULATION } from '../../feed/server/settings';
import { formatCount, plural } from '../../format/numbers';
import { joinColumns } from '../../markets/engine/columns';
import { batchOfFile, TickReplay } from '../../markets/engine/replay';
import { simulateMarket } from '../../markets/engine/simulation/ticks';
import { readTicks } from '../../markets/read';
import { MARKET_LIMITS, type TickColumns, type TradeOptions } from '../../markets/schema';
import { withSource } from '../input';
import { compileKernel } from '../kernels';
import { listen, type ListenFlags } from '../listen';
import { warn } from '../output';
import { optionsOf, type RecordFlags } from '../record-flags';

interface FeedFlags extends ListenFlags, Omit<TradeOptions, 'roles'>, RecordFlags {
  rate?: string;
  symbols?: string;
}

interface Programme {
  description: string;
  /** Runs at the first join. */
  start(server: PhoenixServer): void;
}

const MESSAGE_TICKS = 50_000;
const SIDES: Record<number, string | undefined> = { 1: 'buy', [-1]: 'sell' };

function wholeFlag(name: string, text: string | undefined, most: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw new InputError(`--${name} must be a whole number from 1 to ${formatCount(most)}, not "${text}".`);
}

/** Whole milliseconds as a number; anything finer as ISO text, which loses nothing in any client. */
function timestampOf(second: number, nano: number): number | string {
  if (nano % 1e6 === 0 && second >= 1e8) return second * 1000 + nano / 1e6;
  return new Date(second * 1000).toISOString().replace('000Z', `${String(nano).padStart(9, '0')}Z`);
}

function payloadOf(
  { symbols, prices, volumes, seconds, nanos, sides }: TickColumns,
  names: string[],
): string {
  const ticks = Array.from(prices, (price, row) => ({
    price,
    side: SIDES[sides?.[row] ?? 0],
    symbol: names[symbols[row]],
    timestamp: timestampOf(seconds[row], nanos[row]),
    volume: volumes[row],
  }));
  return JSON.stringify({ ticks });
}

function simulation(symbols = SIMULATION.symbols.usual, rate = SIMULATION.tickRate.usual): Programme {
  const simulate = simulateMarket(symbols);
  return {
    description: `Simulating ${plural(symbols, 'symbol')} at ${plural(rate, 'tick')} a second`,
    start: (server) =>
      pace(rate, (count, from, to) => {
        const messages = server.members > 0 ? Math.ceil(count / MESSAGE_TICKS) : 0;
        const step = (to - from) / messages;
        for (let at = 0; at < messages; at++)
          server.broadcast(
            simulate(Math.floor((count + at) / messages), from + at * step, from + (at + 1) * step),
          );
      }),
  };
}

async function replayOf(home: URL, path: string, flags: FeedFlags, rate?: number): Promise<Programme> {
  const reader = await compileKernel(home, 'ingest');
  const parts: TickColumns[] = [];
  let count = 0;
  const file = await withSource(path, (source) =>
    readTicks(reader, source, { ...optionsOf(flags), withSides: true }, (ticks) => {
      if ((count += ticks.prices.length) > MARKET_LIMITS.replayTicks)
        throw new InputError(`A replay holds at most ${formatCount(MARKET_LIMITS.replayTicks)} ticks.`);
      parts.push(joinColumns(ticks));
    }),
  );
  const [ticks, { warnings }] = [batchOfFile(parts, file), file];
  for (const warning of warnings) warn(warning);
  const replay = new TickReplay(ticks);
  if (replay.wild > 0) console.error(`Warning: Left out ${plural(replay.wild, 'tick')} dated in the future.`);
  if (replay.done) throw new InputError(`${path}: There are no ticks to replay.`);
  return {
    description: `Replaying ${plural(replay.total, 'tick')}`,
    start(server) {
      const stop = pace(rate ?? SIMULATION.tickRate.most, (count, from, to) => {
        for (let left = count; left > 0 && !replay.done; left -= MESSAGE_TICKS) {
          const most = Math.min(left, MESSAGE_TICKS);
          const batch = rate ? replay.take(most) : replay.advance(left === count ? to - from : 0, most);
          if (batch.prices.length > 0) server.broadcast(payloadOf(batch, ticks.names));
        }
        if (!replay.done) return;
        stop();
        console.log('The replay has ended.');
      });
    },
  };
}

export async function feed(home: URL, path: string | undefined, flags: FeedFlags): Promise<void> {
  const rate = wholeFlag('rate', flags.rate, SIMULATION.tickRate.most);
  const symbols = wholeFlag('symbols', flags.symbols, SIMULATION.symbols.most);
  const programme = path === undefined ? simulation(symbols, rate) : await replayOf(home, path, flags, rate);
  const channel = channelSettings(process.env);
  let started = false;
  const server = new PhoenixServer({
    ...channel,
    welcome: path === undefined ? { simulated: true } : {},
    onJoin() {
      if (!started) programme.start(server);
      started = true;
    },
  });
  const { authority } = await listen(server.http, flags);
  console.log(`${programme.description} on "${channel.topic}" at ws://${authority}/socket`);
}

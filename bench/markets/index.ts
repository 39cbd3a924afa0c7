import { get, type ClientRequest } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { listen } from '../../lib/cli/listen';
import { PhoenixServer } from '../../lib/feed/server/phoenix-server';
import { MarketEngine } from '../../lib/markets/engine/engine';
import { FeedReader } from '../../lib/markets/engine/feed/reader';
import { simulateMarket } from '../../lib/markets/engine/simulation/ticks';
import { startDashboard } from '../../scripts/server';
import { keptDay } from './day';
import { withPage } from '../support/browser';
import { assertAgrees, elapsed, loadKernel } from '../support/measure';
import { printFigure, printTarget, printTimings } from '../support/report';
import { soakPage } from '../support/soak';
import {
  printHighestRate,
  printTrial,
  processorSeconds,
  timeInTurn,
  trafficOf,
  trial,
  warmUp,
  type Traffic,
} from '../support/streams';

const TICKS = 50_000;
const SYMBOLS = 5000;
const START = 1_700_000_000_437;

type Tick = { symbol: string; price: number; volume: number; timestamp: number };
type Figures = { vwap: number; deviation: number };

const ticksOf = (frame: Buffer): Tick[] => JSON.parse(frame.toString())[4].ticks;

function plainLoop(frame: Buffer): Map<string, Figures> {
  const sums = new Map<
    string,
    { first: number; count: number; sum: number; squares: number; volume: number; value: number }
  >();
  for (const { symbol, price, volume } of ticksOf(frame)) {
    let own = sums.get(symbol);
    if (!own) sums.set(symbol, (own = { first: price, count: 0, sum: 0, squares: 0, volume: 0, value: 0 }));
    own.count++;
    own.sum += price - own.first;
    own.squares += (price - own.first) ** 2;
    own.volume += volume;
    own.value += volume * price;
  }
  const figures = new Map<string, Figures>();
  for (const [symbol, { count, sum, squares, volume, value }] of sums)
    figures.set(symbol, { vwap: value / volume, deviation: Math.sqrt(squares / count - (sum / count) ** 2) });
  return figures;
}

/** A grouped view that is kept up to date, which is how Perspective is meant to follow a feed. */
async function startPerspective(): Promise<(frame: Buffer) => Promise<Record<string, unknown[]>>> {
  const { table } = (await import('@perspective-dev/client/node')).default;
  const ticks = await table({ symbol: 'string', price: 'float', volume: 'float', timestamp: 'float' });
  const view = await ticks.view({
    group_by: ['symbol'],
    expressions: { deviation: '"price"' },
    columns: ['price', 'volume', 'deviation', 'timestamp'],
    aggregates: {
      price: ['weighted mean', ['volume']],
      volume: 'sum',
      deviation: 'stddev',
      timestamp: 'count',
    },
  });
  return async (frame) => {
    await ticks.replace(frame.toString('utf8', frame.indexOf('[', 1), frame.length - 2), {
      format: 'json',
      port_id: null,
    });
    return (await view.to_columns()) as Record<string, unknown[]>;
  };
}

async function compareOn(symbols: number): Promise<void> {
  const simulate = simulateMarket(symbols, 1);
  const frameAt = (second: number, ticks = TICKS): Buffer =>
    Buffer.from(
      `[null,null,"market:data","new_data",${simulate(ticks, START + second * 1000, START + (second + 1) * 1000)}]`,
    );
  const module = await loadKernel('markets');
  const [init, [reader, engine]] = await elapsed(
    () => [new FeedReader(module), new MarketEngine(module)] as const,
  );
  const run = (frame: Buffer, second: number): ReturnType<MarketEngine['figures']> => {
    engine.add(reader.read(frame), second * 1000, START + (second + 1) * 1000);
    return engine.figures(1);
  };
  const opening = frameAt(0);
  const [first] = await elapsed(() => run(opening, 0));
  // Five minutes of feed come first, so that the engine is timed with its windows full.
  const filler = reader.read(frameAt(0, 15_000));
  for (let second = 1; second < 310; second++)
    engine.add({ ...filler, seconds: filler.seconds.map((at) => at + second) }, second * 1000);

  const frames = Array.from({ length: 41 }, (_, at) => frameAt(310 + at));
  const [perspectiveInit, perspective] = await elapsed(startPerspective);
  const timings = await timeInTurn(40, {
    ours: (at) => run(frames[at], 310 + at),
    plain: (at) => plainLoop(frames[at]),
    peer: (at) => perspective(frames[at]),
  });

  const symbol = engine.slots.names[0];
  const [ours, plain, grouped] = [
    engine.figures(1),
    plainLoop(frames[40]).get(symbol)!,
    await perspective(frames[40]),
  ];
  assertAgrees('The VWAP', ours.vwap[0], plain.vwap, 1e-12);
  assertAgrees('The deviation', ours.deviation[0], plain.deviation, 1e-9);
  assertAgrees(
    "Perspective's VWAP",
    ours.vwap[0],
    grouped.price[grouped.__ROW_PATH__.findIndex((path) => String(path) === symbol)] as number,
    1e-9,
  );
  printTimings(`One frame of 50,000 ticks over ${symbols} symbols`, {
    'Fanline, into every window': { ...timings.ours, init, first },
    'JSON.parse and a loop': timings.plain,
    Perspective: { ...timings.peer, init: perspectiveInit },
  });
  printTarget('against JSON.parse', timings.plain.p50 / timings.ours.p50, '×', { least: 8 });
  printTarget('against Perspective', timings.peer.p50 / timings.ours.p50, '×', { least: 40 });
}

/** With the default feed's symbols, and with ten times as many. */
export async function kernel(): Promise<void> {
  for (const symbols of [500, SYMBOLS]) await compareOn(symbols);
}

async function withFeed(
  use: (url: string, traffic: Traffic, server: PhoenixServer) => Promise<void>,
): Promise<void> {
  const server = new PhoenixServer({ topic: 'market:data', event: 'new_data', welcome: { simulated: true } });
  const { authority } = await listen(server.http, { port: '0', host: '127.0.0.1' });
  try {
    await use(
      `ws://${authority}/socket`,
      trafficOf(simulateMarket(SYMBOLS), (payload) => server.broadcast(payload)),
      server,
    );
  } finally {
    await server.close();
  }
}

function withMarkets(mode: string, use: (tab: Page, traffic: Traffic) => Promise<void>): Promise<void> {
  console.log(`\nMarkets page, ${SYMBOLS} symbols, ${mode} mode`);
  return withFeed((url, traffic, server) =>
    withPage(
      async (tab) => {
        await tab.goto('/markets');
        while (server.members === 0) await sleep(50);
        await tab.getByRole('button', { name: 'Change' }).click();
        await warmUp(tab, traffic, TICKS);
        await use(tab, traffic);
      },
      { FEED_URL: url, FEED_MODE: mode },
    ),
  );
}

export async function page(): Promise<void> {
  for (const mode of ['relay', 'direct'])
    await withMarkets(mode, async (tab, traffic) =>
      printTrial('ticks', await trial(tab, traffic, TICKS, () => sleep(20_000))),
    );
}

function dayOf(hours: number): Promise<void> {
  return withFeed((url, traffic) => keptDay(url, traffic, { rate: TICKS, symbols: SYMBOLS, hours }));
}

/** An exchange's session. */
export const day = (): Promise<void> => dayOf(6.5);

/** A market that never closes. */
export const large = (): Promise<void> => dayOf(24);

export function rate(): Promise<void> {
  return withMarkets('relay', (tab, traffic) =>
    printHighestRate(tab, traffic, [100_000, 200_000, 300_000, 400_000, 600_000, 800_000]),
  );
}

/** Viewers that only count bytes. One is held if it has had every byte within a second of the last tick. */
export function viewers(): Promise<void> {
  console.log(`\nOne relay at ${TICKS} ticks a second`);
  return withFeed(async (url, traffic) => {
    const dashboard = await startDashboard({ FEED_URL: url, FANLINE_MAX_STREAMS: '2000' });
    const requests: ClientRequest[] = [];
    const received: number[] = [];
    try {
      for (const count of [1, 100, 200, 400, 600, 800, 1200]) {
        while (requests.length < count) {
          const viewer = received.push(0) - 1;
          await new Promise((resolve, reject) =>
            requests.push(
              get(`${dashboard.url}/api/markets/stream`, (body) =>
                resolve(body.on('data', (chunk) => (received[viewer] += chunk.length)).on('error', () => {})),
              ).on('error', reject),
            ),
          );
        }
        await sleep(500);
        received.fill(0);
        const [busy, stop] = [processorSeconds(dashboard.pid), traffic(TICKS)];
        const [ms] = await elapsed(() => sleep(6000));
        const sent = stop();
        await sleep(1000);
        const held = Math.min(...received) >= sent * 23 && sent > (0.95 * TICKS * ms) / 1000;
        if (count === 1)
          printTarget('bytes a tick, with names and framing', received[0] / sent, '', { most: 24 });
        if (count === 1) printFigure('for each viewer', received[0] / ms, ' kB/s');
        printFigure(
          `${count} viewers ${held ? 'held' : 'not held'}, with the relay using`,
          ((processorSeconds(dashboard.pid) - busy) * 1e5) / ms,
          '% of a core',
        );
        if (!held) break;
      }
    } finally {
      for (const request of requests) request.destroy();
      await dashboard.stop();
    }
  });
}

export function soak(): Promise<void> {
  return withMarkets('relay', async (tab, traffic) => {
    await tab.getByRole('radio', { name: '5 min' }).check();
    await soakPage(tab, traffic, TICKS, 'ticks');
  });
}

import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { emptyTicks } from '../../lib/markets/engine/columns';
import { readBinaryJson } from '../../lib/markets/engine/day/binary-json';
import { MarketEngine } from '../../lib/markets/engine/engine';
import { TickScanner } from '../../lib/markets/engine/scanner';
import { simulateMarket } from '../../lib/markets/engine/simulation/ticks';
import { DayStore } from '../../lib/markets/server/day-store';
import { DayKeeper } from '../../lib/markets/server/keeper';
import { daySettings } from '../../lib/feed/server/day-settings';
import { seededUniform } from '../../lib/stats/seeded';
import { median } from '../../lib/stats/summary';
import { startDashboard } from '../../scripts/server';
import { withBrowser } from '../support/browser';
import { elapsed, loadKernel } from '../support/measure';
import { printFigure, printTarget } from '../support/report';
import { processorSeconds, type Traffic } from '../support/streams';

const MINUTE_MS = 60_000;
/** Of the session, for the run itself. */
const MINUTES_LEFT = 15;
const TRADES_A_BAR = 3;
const WARM_UP_MS = 2000;
const WATCHED_MS = 15_000;
const OPENINGS = 5;
const RELAY_SECRET = 'a-secret-that-both-servers-have';

export interface Load {
  rate: number;
  symbols: number;
  hours: number;
}

/**
 * Keeps the day so far, through the server's own keeper and store. What is kept of a minute does not grow with its
 * ticks, so every symbol trades in each, and only the last five minutes come at the full rate.
 */
async function keepDaySoFar(
  settings: Record<string, string>,
  open: number,
  { rate, symbols }: Load,
): Promise<void> {
  const module = await loadKernel('markets');
  const { calendar, folder } = daySettings(settings);
  const keeper = new DayKeeper(new MarketEngine(module), calendar);
  const store = await DayStore.open(folder, keeper);
  keeper.hear(open);
  const busySecond = new TickScanner(module).scan(simulateMarket(symbols, 1)(rate * 4, 0, 999));
  const random = seededUniform(1);
  const cents = Float64Array.from(busySecond.names, (_, slot) =>
    Math.ceil(100 * busySecond.prices[busySecond.symbols.indexOf(slot)]),
  );
  /** Every bar differs, so that the file compresses no better than a real one. */
  function trade(count: number, from: number, seconds: number): void {
    const ticks = emptyTicks(count);
    for (let row = 0; row < count; row++) {
      const [slot, after] = [row % cents.length, Math.floor(((row + random()) / count) * seconds * 1000)];
      cents[slot] += Math.round(6 * random() - 3);
      ticks.symbols[row] = slot;
      ticks.prices[row] = cents[slot] / 100;
      ticks.volumes[row] = Math.ceil(5000 * random());
      ticks.seconds[row] = (from + after) / 1000;
      ticks.nanos[row] = (after % 1000) * 1e6;
    }
    keeper.engine.add({ ...busySecond, ...ticks }, undefined, from);
  }
  let time = open;
  for (let minute = 1; time < Date.now() - 6 * MINUTE_MS; time += MINUTE_MS, minute++) {
    trade(TRADES_A_BAR * symbols, time, 60);
    if (minute % 25 === 0) await store.save();
  }
  for (; time < Date.now() - 1000; time += 1000) {
    trade(rate, time, 1);
    if (time % 10_000 === 0) await store.save();
  }
  keeper.hear(Date.now());
  await store.close();
}

const peakMegabytes = (pid: number): number =>
  (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) * 1024) / 1e6;

async function countedBy(url: string): Promise<number> {
  const answer = await fetch(`${url}/api/markets/day?window=1`);
  return (await readBinaryJson<{ counted: number }>(answer)).counted;
}

/** Notes the ends of the first frames in which the table and the chart have the whole day, and are live too. */
function noteComplete(): void {
  const reached = new Set<string>();
  const observer = new MutationObserver(() => {
    const line = document.querySelector('[aria-label="Quotes by symbol"] tbody path')?.getAttribute('d');
    // The snapshot's own ticks reach back two seconds at most.
    if (!document.querySelector('[data-day=ready]') || !line || line.split('L').length < 6) return;
    const isLive = document.querySelector('[data-testid=connection]')?.textContent === 'Live';
    for (const stage of isLive ? ['complete', 'live'] : ['complete']) {
      if (reached.has(stage)) continue;
      reached.add(stage);
      requestAnimationFrame(() => setTimeout(() => console.info(`${stage} ${performance.now()}`)));
    }
    if (isLive) observer.disconnect();
  });
  observer.observe(document, { subtree: true, childList: true, attributeFilter: ['data-day', 'd'] });
}

/** From the start of the navigation, by the page's own clock. */
async function openPage(tab: Page, url: string): Promise<{ complete: number; live: number }> {
  await tab.addInitScript(noteComplete);
  const times = ['complete ', 'live '].map(async (stage) => {
    const message = await tab.waitForEvent('console', (each) => each.text().startsWith(stage));
    return Number(message.text().slice(stage.length));
  });
  await tab.goto(`${url}/markets`, { waitUntil: 'commit' });
  const [complete, live] = await Promise.all(times);
  return { complete, live };
}

async function printOpenings(way: string, url: string): Promise<void> {
  const openings: { complete: number; live: number }[] = [];
  await withBrowser(async (browser) => {
    while (openings.length < OPENINGS) {
      const tab = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      openings.push(await openPage(tab, url));
      await tab.close();
    }
  });
  const [complete, live] = [openings.map((each) => each.complete), openings.map((each) => each.live)];
  console.log(
    `       table and chart ${way}, from the first viewer on: ${complete.map(Math.round).join(', ')} ms`,
  );
  printTarget(`the median of these ${OPENINGS} new browsers`, median(complete), ' ms', { most: 1500 });
  printFigure('until they are live too', median(live), ' ms');
}

export async function keptDay(feedUrl: string, traffic: Traffic, load: Load): Promise<void> {
  console.log(
    `\nLate in a day of ${load.hours} hours and ${load.symbols} symbols, at ${load.rate} ticks a second`,
  );
  const folder = mkdtempSync(path.join(tmpdir(), 'fanline-day-'));
  const close = (Math.floor(Date.now() / MINUTE_MS) + MINUTES_LEFT) * MINUTE_MS;
  const open = close - load.hours * 60 * MINUTE_MS;
  const [opens, closes] = [open, close].map((time) => new Date(time).toISOString().slice(11, 16));
  const settings = {
    FEED_URL: feedUrl,
    FEED_SESSION: `UTC ${opens}-${closes}`,
    FANLINE_DATA_DIR: folder,
    RELAY_SECRET,
  };
  try {
    const [building] = await elapsed(() => keepDaySoFar(settings, open, load));
    printFigure('writing the day so far', building / 1000, ' s');
    const [starting, server] = await elapsed(async () => {
      const started = await startDashboard(settings);
      await countedBy(started.url);
      return started;
    });
    const stop = traffic(load.rate);
    try {
      printFigure('a restart, until it answers with the day', starting / 1000, ' s');
      await sleep(WARM_UP_MS);
      const [counted, busy] = [await countedBy(server.url), processorSeconds(server.pid)];
      await sleep(WATCHED_MS);
      // By the ticks that it counted, so that a sender who falls behind does not flatter it.
      const seconds = ((await countedBy(server.url)) - counted) / load.rate;
      printTarget('keeping it', (100 * (processorSeconds(server.pid) - busy)) / seconds, '% of a core', {
        most: 50,
      });
      printFigure('peak memory before any viewer', peakMegabytes(server.pid), ' MB');
      await printOpenings('from the keeper', server.url);
      const front = await startDashboard({ RELAY_URL: server.url, RELAY_SECRET });
      await printOpenings('through RELAY_URL', front.url).finally(() => front.stop());
      printTarget("the server's peak memory", peakMegabytes(server.pid), ' MB', { most: 600 });
      const bytes = readdirSync(folder).reduce(
        (sum, name) => sum + statSync(path.join(folder, name)).size,
        0,
      );
      printFigure('on disk', bytes / 1e6, ' MB');
    } finally {
      stop();
      await server.stop();
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

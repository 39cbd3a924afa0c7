import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { WebSocketServer } from 'ws';
import { logCodec } from '../../lib/logs/engine/codec';
import { LogEngine } from '../../lib/logs/engine/engine';
import { BinCounts } from '../../lib/logs/engine/counts';
import { LogScanner } from '../../lib/logs/engine/scanner';
import { simulateLogs } from '../../lib/logs/engine/simulation/entries';
import { LogHistory } from '../../lib/logs/engine/history';
import { simulatedPast } from '../../lib/logs/engine/simulation/past';
import { Drain } from '../../lib/logs/server/drain/drain';
import { withPage } from '../support/browser';
import { assertAgrees, loadKernel } from '../support/measure';
import { printFigure, printTarget, printTimings } from '../support/report';
import { soakPage } from '../support/soak';
import {
  printHighestRate,
  printTrial,
  timeInTurn,
  trafficOf,
  trial,
  warmUp,
  type Traffic,
} from '../support/streams';

const RATE = 100_000;
const START = 1_700_000_000_437;
const RUNS = 30;
const LEVEL_PLACES: Record<string, number> = { INFO: 0, WARN: 1, ERROR: 2, FATAL: 2 };

/** By second: the four levels, then the high anomalies. */
function plainLoop(message: Buffer): Map<number, number[]> {
  const seconds = new Map<number, number[]>();
  for (const { timestamp, level, anomaly_score } of JSON.parse(message.toString())) {
    const second = Math.floor(timestamp / 1000);
    let counts = seconds.get(second);
    if (!counts) seconds.set(second, (counts = [0, 0, 0, 0, 0]));
    counts[LEVEL_PLACES[level] ?? 3]++;
    if (anomaly_score > 0.95) counts[4]++;
  }
  return seconds;
}

export async function kernel(): Promise<void> {
  const module = await loadKernel('logs');
  const simulate = simulateLogs(1);
  const messages = Array.from({ length: RUNS + 1 }, (_, at) =>
    Buffer.from(simulate(RATE, START + at * 1000, START + (at + 1) * 1000)),
  );
  const unscored = Buffer.from(messages[0].toString().replace(/,"anomaly_score":[^}]+/g, ''));
  const [scanner, engine] = [new LogScanner(module), new LogEngine(module)];
  const [counts, spare] = [0, 1].map(() => new BinCounts(module, 1, () => {}));
  const timings = await timeInTurn(RUNS, {
    'Fanline, scan and count': (at) => counts.add(scanner.scan(messages[at])),
    'JSON.parse and a loop': (at) => plainLoop(messages[at]),
    'Fanline, with messages and patterns': (at) => engine.add(scanner.scan(messages[at])),
    'Fanline, scoring every entry itself': () => spare.add(scanner.scan(unscored)),
  });

  const second = Math.floor(START / 1000) + 17;
  const expected = (place: number): number =>
    plainLoop(messages[16]).get(second)![place] + plainLoop(messages[17]).get(second)![place];
  const found = counts.read(second, 0.95);
  assertAgrees('The errors', found[2], expected(2), 0);
  assertAgrees('The anomalies', found[4] + found[5] + found[6] + found[7], expected(4), 0);
  printTimings('100,000 log entries', timings);
  const plain = timings['JSON.parse and a loop'].p50;
  printTarget('scan and count against JSON.parse', plain / timings['Fanline, scan and count'].p50, '×', {
    least: 5,
  });
  printFigure(
    'the same, with messages and patterns',
    plain / timings['Fanline, with messages and patterns'].p50,
    '×',
  );
  printFigure('bytes an entry as JSON', messages[0].length / RATE, '');
  printFigure('bytes an entry from the relay', logCodec.encode(scanner.scan(messages[0])).length / RATE, '');
}

/** What a new viewer of the simulation waits for. */
export async function history(): Promise<void> {
  const module = await loadKernel('logs');
  const past = simulatedPast(module, 2000, START, 1);
  const snapshot = past.snapshot(START);
  const timings = await timeInTurn(5, {
    'Making up the past': () => simulatedPast(module, 2000, START, 1),
    'Packing a snapshot': () => past.snapshot(START),
    'Restoring it': () => new LogHistory(module).restore(snapshot, START),
  });
  printTimings('15 minutes at 2,000 entries a second', timings);
  printFigure('the snapshot', snapshot.length / 2 ** 20, 'MB');
}

export async function drain(): Promise<void> {
  const module = await loadKernel('logs');
  const [scanner, kept] = [new LogScanner(module), new LogHistory(module)];
  const [entries, runs] = [10_000, 8];
  const receiver = new Drain('secret', (batch) => kept.take(scanner.score(batch), START));
  const bodies = Array.from({ length: runs + 1 }, (_, run) =>
    Array.from({ length: entries }, (_, at) =>
      JSON.stringify({
        id: `${run}-${at}`,
        deploymentId: 'dpl_bench',
        source: 'lambda',
        timestamp: START - at,
        level: 'info',
        message: `Served order ${at}`,
        proxy: { method: 'GET', path: `/orders/${at}`, statusCode: 200, region: 'iad1' },
      }),
    ).join('\n'),
  );
  const timings = await timeInTurn(runs, {
    'Checking, reading, scoring and counting': (at) => {
      const headers = { 'x-vercel-signature': createHmac('sha1', 'secret').update(bodies[at]).digest('hex') };
      return receiver.receive(
        new Request('http://127.0.0.1/', { method: 'POST', body: bodies[at], headers }),
      );
    },
  });
  assertAgrees('The entries', kept.engine.tally.entries, entries * bodies.length, 0);
  printTimings('A signed delivery of 10,000 entries', timings);
}

async function withLogs(use: (tab: Page, traffic: Traffic) => Promise<void>): Promise<void> {
  console.log('\nLogs page, showing 15 minutes');
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const traffic = trafficOf(simulateLogs(), (message) =>
    server.clients.forEach((client) => client.send(message)),
  );
  try {
    await withPage(
      async (tab) => {
        await tab.goto('/logs');
        while (server.clients.size === 0) await sleep(50);
        await tab.getByRole('radio', { name: '15 min' }).check();
        await warmUp(tab, traffic, RATE);
        await use(tab, traffic);
      },
      { LOGS_URL: `ws://127.0.0.1:${(server.address() as AddressInfo).port}` },
    );
  } finally {
    server.close();
  }
}

export function page(): Promise<void> {
  return withLogs(async (tab, traffic) =>
    printTrial('entries', await trial(tab, traffic, RATE, () => sleep(25_000))),
  );
}

export function rate(): Promise<void> {
  return withLogs((tab, traffic) => printHighestRate(tab, traffic, [200_000, 300_000, 400_000, 600_000]));
}

export function soak(): Promise<void> {
  return withLogs((tab, traffic) => soakPage(tab, traffic, RATE, 'entries'));
}

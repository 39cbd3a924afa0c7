// What the benchmarks of the live pages share.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { pace, type Simulate } from '../../lib/feed/pace';
import { watchLongTasks } from './browser';
import { elapsed, timingOf, type Timing } from './measure';
import { printFigure, printTarget } from './report';

const DRAIN_MS = 3000;

/** Times jobs turn about, so that a change in the machine's speed falls on all of them alike. */
export async function timeInTurn<Name extends string>(
  runs: number,
  jobs: Record<Name, (run: number) => unknown>,
): Promise<Record<Name, Timing>> {
  const entries = Object.entries<(run: number) => unknown>(jobs);
  const samples = entries.map((): number[] => []);
  for (let run = 0; run <= runs; run++)
    for (const [at, [, job]] of entries.entries()) samples[at].push((await elapsed(() => job(run)))[0]);
  return Object.fromEntries(entries.map(([name], at) => [name, timingOf(samples[at])])) as Record<
    Name,
    Timing
  >;
}

export interface Traffic {
  /** Sends at `rate` records a second until the function that it returns is called; that gives how many were sent. */
  (rate: number): () => number;
}

export function trafficOf(simulate: Simulate, send: (message: string) => void): Traffic {
  return (rate) => {
    let sent = 0;
    const stop = pace(rate, (count, from, to) => {
      sent += count;
      send(simulate(count, from, to));
    });
    return () => (stop(), sent);
  };
}

export interface Trial {
  sent: number;
  lost: number;
  /** Records a second that were really sent. */
  rate: number;
  /** How long after the last was sent the page showed it. */
  behindMs: number;
  longTasks: number[];
}

const countedOn = async (page: Page): Promise<number> =>
  Number((await page.getByTestId('counted').textContent())!.replaceAll(',', ''));

/** Sends for as long as `during` takes, and holds the page's count to the sender's. */
export async function trial(
  page: Page,
  traffic: Traffic,
  rate: number,
  during: () => Promise<unknown>,
): Promise<Trial> {
  const before = await countedOn(page);
  const longTasks = await watchLongTasks(page);
  const stop = traffic(rate);
  const [ms] = await elapsed(() => during().finally(stop));
  const sent = stop();
  const ended = performance.now();
  let lost = sent;
  while (lost !== 0 && performance.now() - ended < DRAIN_MS) {
    await sleep(100);
    lost = sent - ((await countedOn(page)) - before);
  }
  return {
    sent,
    lost,
    rate: (sent * 1000) / ms,
    behindMs: performance.now() - ended,
    longTasks: await longTasks(),
  };
}

/** The first records make the charts mount, which is part of loading and is reported apart. */
export async function warmUp(page: Page, traffic: Traffic, rate: number): Promise<void> {
  const { longTasks } = await trial(page, traffic, rate, () => sleep(3000));
  console.log(
    `       tasks over 50 ms while the page first draws: ${longTasks.map(Math.round).join(', ') || 'none'}`,
  );
}

export function printTrial(noun: string, { rate, lost, longTasks }: Trial): void {
  printFigure(`${noun} sent`, rate, '/s');
  printTarget(`${noun} not counted`, Math.abs(lost), '', { most: 0 });
  printTarget('tasks over 50 ms', longTasks.length, '', { most: 0 });
  if (longTasks.length > 0) printFigure('the longest', Math.max(...longTasks), ' ms');
}

/** Raises the rate until the page loses records or falls a second behind, or the sender cannot keep up. */
export async function printHighestRate(page: Page, traffic: Traffic, rates: number[]): Promise<void> {
  for (const rate of rates) {
    const run = await trial(page, traffic, rate, () => sleep(8000));
    const held = run.lost === 0 && run.behindMs < 1000 && run.rate > rate * 0.95;
    const facts = `${Math.round(run.rate)} sent a second, ${run.lost} lost, ${run.longTasks.length} tasks over 50 ms, shown ${Math.round(run.behindMs)} ms after the last`;
    console.log(`       ${rate}/s ${held ? 'held' : 'not held'}: ${facts}`);
    if (!held) return;
  }
}

/** Processor seconds that a process has used, where the system tells. */
export function processorSeconds(pid: number): number {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return (Number(fields[11]) + Number(fields[12])) / 100;
  } catch {
    return NaN;
  }
}

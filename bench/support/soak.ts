// Ten minutes of a live page: its counts, its memory and its long tasks.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { recordLongTasks, type LongTask } from './browser';
import { printFigure, printTarget } from './report';
import { trial, type Traffic } from './streams';

const MEGABYTE = 2 ** 20;
const SAMPLE_MS = 10;

async function rendererIds(page: Page): Promise<number[]> {
  const root = await page.context().browser()!.newBrowserCDPSession();
  const { processInfo } = await root.send('SystemInfo.getProcessInfo');
  await root.detach();
  return processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
}

/** For how long the renderers' main threads have run, where the system tells. */
function mainThreadMs(renderers: number[]): number {
  try {
    const nanoseconds = renderers.map((id) => parseInt(readFileSync(`/proc/${id}/schedstat`, 'utf8')));
    return nanoseconds.reduce((sum, each) => sum + each, 0) / 1e6;
  } catch {
    return NaN;
  }
}

/**
 * A task is long by the clock, even if it spent the time waiting for a core. `ranMs` tells the two apart: it is the
 * processor time between the samples on either side of a task, and so at least the task's own.
 */
function sampleMainThread(renderers: number[]): { ranMs(task: LongTask): number; stop(): void } {
  const samples: { at: number; ran: number }[] = [];
  const timer = setInterval(() => samples.push({ at: Date.now(), ran: mainThreadMs(renderers) }), SAMPLE_MS);
  return {
    ranMs: ({ start, ms }) =>
      (samples.find(({ at }) => at > start + ms)?.ran ?? NaN) -
      (samples.findLast(({ at }) => at < start)?.ran ?? NaN),
    stop: () => clearInterval(timer),
  };
}

/** The most private memory that any of the browser's renderers holds, where the system tells. */
function residentBytes(renderers: number[]): number {
  try {
    const kilobytes = renderers.map((id) =>
      Number(/RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))![1]),
    );
    return Math.max(...kilobytes) * 1024;
  } catch {
    return NaN;
  }
}

/** In megabytes, after a collection: the page's heap, the worker's, and their whole process with its WebAssembly. */
async function memoryOf(page: Page): Promise<{ page: number; worker: number; process: number }> {
  const session = await page.context().newCDPSession(page);
  const root = await page.context().browser()!.newBrowserCDPSession();
  const { targetInfos } = await root.send('Target.getTargets');
  const { targetId } = targetInfos.find(({ type }) => type === 'worker')!;
  const { sessionId } = await root.send('Target.attachToTarget', { targetId, flatten: false });
  const askWorker = (id: number, method: string): Promise<{ usedSize: number }> =>
    new Promise((resolve, reject) => {
      setTimeout(reject, 30_000, new Error('The worker did not answer.')).unref();
      root.on(
        'Target.receivedMessageFromTarget',
        ({ message }) => JSON.parse(message).id === id && resolve(JSON.parse(message).result),
      );
      root
        .send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id, method }) })
        .catch(reject);
    });
  await session.send('HeapProfiler.collectGarbage');
  await askWorker(1, 'HeapProfiler.collectGarbage');
  const [own, worker] = [
    await session.send('Runtime.getHeapUsage'),
    await askWorker(2, 'Runtime.getHeapUsage'),
  ];
  await Promise.all([session.detach(), root.detach()]);
  const resident = residentBytes(await rendererIds(page));
  return { page: own.usedSize / MEGABYTE, worker: worker.usedSize / MEGABYTE, process: resident / MEGABYTE };
}

/** Ten minutes. The heaps are held to their level at minute 2; the process to minute 6, when five-minute windows are full. */
export async function soakPage(page: Page, traffic: Traffic, rate: number, noun: string): Promise<void> {
  const samples: Awaited<ReturnType<typeof memoryOf>>[] = [];
  const longTasks = await recordLongTasks(page);
  const mainThread = sampleMainThread(await rendererIds(page));
  const whileWeighing: LongTask[] = [];
  const run = await trial(page, traffic, rate, async () => {
    for (let minute = 1; minute <= 10; minute++) {
      await sleep(60_000);
      const before = (await longTasks()).length;
      samples.push(await memoryOf(page));
      whileWeighing.push(...(await longTasks()).slice(before));
      const sizes = Object.entries(samples.at(-1)!).map(([name, size]) => `${name} ${size.toFixed(1)} MB`);
      console.log(`       minute ${minute}: ${sizes.join(', ')}`);
    }
  }).finally(mainThread.stop);
  printFigure(`${noun} sent`, run.rate, '/s');
  printTarget(`${noun} not counted`, Math.abs(run.lost), '', { most: 0 });
  printTarget('tasks over 50 ms', run.longTasks.length - whileWeighing.length, '', { most: 0 });
  printFigure('others, while a collection was forced', whileWeighing.length, '');
  for (const task of await longTasks()) {
    const [clock, ran] = [new Date(task.start).toISOString().slice(11, 23), mainThread.ranMs(task)];
    const cause = whileWeighing.some(({ start }) => start === task.start) ? ', in a forced collection' : '';
    console.log(`       ${clock}: ${task.ms} ms, running for at most ${Math.ceil(ran)}${cause}`);
  }
  for (const part of ['page', 'worker'] as const)
    printTarget(`growth of the ${part}'s heap from minute 2`, samples[9][part] - samples[1][part], ' MB', {
      most: 5,
    });
  printTarget('growth of the process from minute 6', samples[9].process - samples[5].process, ' MB', {
    most: 20,
  });
}

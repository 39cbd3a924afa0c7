// Ten minutes of a live page: its counts, its memory and its long tasks.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { recordLongTasks, rendererIds, type LongTask } from './browser';
import { printFigure, printTarget } from './report';
import { trial, type Traffic } from './streams';

const MEGABYTE = 2 ** 20;
const SAMPLE_MS = 10;

/** For how long the renderers' main threads have run, and have waited for a core, where the system tells. */
function mainThreadMs(renderers: number[]): { ran: number; queued: number } {
  try {
    const rows = renderers.map((id) => readFileSync(`/proc/${id}/schedstat`, 'utf8').split(' '));
    const [ran, queued] = [0, 1].map((at) => rows.reduce((sum, row) => sum + Number(row[at]) / 1e6, 0));
    return { ran, queued };
  } catch {
    return { ran: NaN, queued: NaN };
  }
}

/** A task is long by the clock, whatever held it up. The samples on either side of it tell what did. */
function sampleMainThread(renderers: number[]): { explain(task: LongTask): string; stop(): void } {
  const samples: { at: number; ran: number; queued: number }[] = [];
  const timer = setInterval(() => samples.push({ at: Date.now(), ...mainThreadMs(renderers) }), SAMPLE_MS);
  function explain({ start, ms }: LongTask): string {
    const around = samples.slice(
      Math.max(
        0,
        samples.findLastIndex(({ at }) => at < start),
      ),
      samples.findLastIndex(({ at }) => at <= start + ms) + 2,
    );
    const [ran, queued] = (['ran', 'queued'] as const).map((part) =>
      Math.ceil(around.at(-1)![part] - around[0][part]),
    );
    const pause = Math.max(...around.slice(1).map(({ at }, before) => at - around[before].at));
    return `ran for at most ${ran} and waited for a core for ${queued}; this process's ${SAMPLE_MS} ms timer took up to ${pause}`;
  }
  return { explain, stop: () => clearInterval(timer) };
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
    const clock = new Date(task.start).toISOString().slice(11, 23);
    const cause = whileWeighing.some(({ start }) => start === task.start) ? ', in a forced collection' : '';
    console.log(`       ${clock}: ${task.ms} ms${cause}; ${mainThread.explain(task)}`);
  }
  for (const part of ['page', 'worker'] as const)
    printTarget(`growth of the ${part}'s heap from minute 2`, samples[9][part] - samples[1][part], ' MB', {
      most: 5,
    });
  printTarget('growth of the process from minute 6', samples[9].process - samples[5].process, ' MB', {
    most: 20,
  });
}

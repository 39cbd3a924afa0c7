import type { Page } from '@playwright/test';
import { dragLatencies, watchLongTasks, withPage } from '../support/browser';
import { elapsed, timingOf } from '../support/measure';
import { printFigure, printTarget, printTimings } from '../support/report';

const LOADS = 6;
const FRAME_MS = 1000 / 60;
const HEAT = '[data-standing]';

export async function untilComplete(tab: Page): Promise<void> {
  await tab.getByRole('progressbar', { includeHidden: true }).waitFor({ state: 'detached' });
  await tab.locator('[data-standing=complete]').waitFor();
}

/** Opens the page. Gives when the stream was asked for, and the ends of the first frames with some and all of it. */
async function open(tab: Page): Promise<{ asked: number; first: number; whole: number }> {
  const request = tab.waitForRequest(/heatmap\/points/);
  await tab.goto('/heatmap');
  await tab.waitForFunction(() => Reflect.get(globalThis, 'painted').complete);
  const { origin, painted } = await tab.evaluate<{ origin: number; painted: Record<string, number> }>(
    '({ origin: performance.timeOrigin, painted })',
  );
  const asked = (await request).timing().startTime - origin;
  return { asked, first: Math.min(...Object.values(painted)), whole: painted.complete };
}

function notePaints(selector: string): void {
  const painted: Record<string, number> = {};
  const longTasks: number[] = [];
  Object.assign(globalThis, { painted, longTasks });
  new PerformanceObserver((list) =>
    longTasks.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });
  const observer = new MutationObserver(() => {
    const standing = document.querySelector<HTMLElement>(selector)?.dataset.standing;
    if (standing) requestAnimationFrame(() => setTimeout(() => (painted[standing] ??= performance.now())));
    if (standing === 'complete') observer.disconnect();
  });
  observer.observe(document, { subtree: true, childList: true, attributeFilter: ['data-standing'] });
}

/**
 * For each input of a gesture, the time to the end of the first frame whose heat was binned for the view that it
 * asked for, or a later one. The old picture, moved at once, does not count.
 */
async function gestureLatencies(
  tab: Page,
  input: 'pointermove' | 'wheel',
  perform: () => Promise<void>,
): Promise<number[]> {
  const log = await tab.locator(HEAT).evaluateHandle((heat: HTMLElement, type) => {
    const map = heat.parentElement!;
    const waiting: { at: number; view?: string }[] = [];
    const latencies: number[] = [];
    const stop = new AbortController();
    const note = (event: MouseEvent): void =>
      void ((type === 'wheel' || event.buttons) && waiting.push({ at: event.timeStamp }));
    map.addEventListener(type, note, { signal: stop.signal });
    const observer = new MutationObserver((changes) => {
      if (changes.some(({ target }) => target === map))
        for (const entry of waiting) entry.view ??= map.dataset.view;
      const drawn = waiting.splice(0, waiting.findLastIndex(({ view }) => view === heat.dataset.view) + 1);
      // A message, since Chromium holds timers back during a gesture.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => latencies.push(...drawn.map(({ at }) => performance.now() - at));
      // Its first call follows the layout of the frame that paints the change, which may be under way already.
      new ResizeObserver((_, own) => (own.disconnect(), port2.postMessage(null))).observe(map);
    });
    observer.observe(map, { subtree: true, attributeFilter: ['data-view'] });
    stop.signal.addEventListener('abort', () => observer.disconnect());
    return { latencies, waiting, stop };
  }, input);
  await perform();
  await tab.waitForTimeout(300);
  const { latencies, waiting } = await log.evaluate(({ stop, ...rest }) => (stop.abort(), rest));
  if (waiting.length > 1) throw new Error(`${waiting.length} inputs were never painted.`);
  return latencies;
}

async function eachFrame(frames: number, act: (frame: number) => Promise<unknown>): Promise<void> {
  for (let frame = 0; frame < frames; frame++) {
    await Promise.all([act(frame), new Promise((resolve) => setTimeout(resolve, FRAME_MS))]);
  }
}

/** A wheel event in every frame, as a trackpad sends them. Single events wait for Chromium's compositor first. */
async function spinWheel(tab: Page, x: number, y: number): Promise<void> {
  const session = await tab.context().newCDPSession(tab);
  for (const yDistance of [750, -750, 750, -750])
    await session.send('Input.synthesizeScrollGesture', {
      x,
      y,
      yDistance,
      speed: 900,
      gestureSourceType: 'mouse',
    });
  await session.detach();
}

export async function page(): Promise<void> {
  await withPage(async (tab) => {
    await tab.addInitScript(notePaints, HEAT);
    const loads = [];
    for (let load = 0; load < LOADS; load++) loads.push(await open(tab));
    const whileOpening = await tab.evaluate<number[]>('longTasks.slice()');
    const longTasks = await watchLongTasks(tab);
    const legend = tab.getByRole('group', { name: 'Legend' });
    const sensitivity = await dragLatencies(
      tab,
      tab.getByRole('slider', { name: 'Sensitivity' }),
      { chart: legend, echo: legend, prefix: 'sensitivity ' },
      4,
    );

    const box = (await tab.getByRole('application').boundingBox())!;
    const [x, y] = [box.x + box.width * 0.7, box.y + box.height * 0.45];
    await tab.mouse.move(x, y);
    const spin = await gestureLatencies(tab, 'wheel', () => spinWheel(tab, x, y));
    await untilComplete(tab);
    const zoom = await gestureLatencies(tab, 'wheel', () =>
      eachFrame(150, (frame) => tab.mouse.wheel(0, Math.floor(frame / 50) % 2 === 0 ? -15 : 15)),
    );
    await untilComplete(tab);
    await tab.mouse.down();
    const pan = await gestureLatencies(tab, 'pointermove', () =>
      eachFrame(200, (frame) => tab.mouse.move(x - 400 * Math.sin((frame + 1) / 32) ** 2, y + frame)),
    );
    await tab.mouse.up();
    await tab.keyboard.press('Home');
    await tab.waitForTimeout(200);
    await untilComplete(tab);
    const [finer] = await elapsed(async () => {
      await eachFrame(3, () => tab.keyboard.press('+'));
      await tab.locator(`${HEAT}:not([data-standing=complete])`).waitFor();
      await untilComplete(tab);
    });

    const timings = {
      'Request to first picture': timingOf(loads.map(({ asked, first }) => first - asked)),
      'Request to complete picture': timingOf(loads.map(({ asked, whole }) => whole - asked)),
      'Opening the page to first picture': timingOf(loads.map(({ first }) => first)),
      'Sensitivity to paint': timingOf(sensitivity),
      'Pan to paint': timingOf(pan),
      'Zoom to paint': timingOf(zoom),
      'Zoom to paint, in a gesture': timingOf(spin),
    };
    printTimings('Heatmap page, 2,000,000 transactions', timings);
    const slowest = Math.max(...loads.map(({ asked, first }) => first - asked));
    printTarget(`first picture, slowest of ${LOADS} loads`, slowest, ' ms', { most: 500 });
    printTarget('sensitivity to paint, p95', timings['Sensitivity to paint'].p95, ' ms', { most: 33 });
    printTarget('pan to paint, p95', timings['Pan to paint'].p95, ' ms', { most: 100 });
    printTarget('zoom to paint, p95', timings['Zoom to paint'].p95, ' ms', { most: 100 });
    printTarget('the same in a gesture, p95', timings['Zoom to paint, in a gesture'].p95, ' ms', {
      most: 100,
    });
    printFigure('zooming in 8× until the finer data is whole', finer, ' ms');
    printTarget('tasks over 50 ms while opening', whileOpening.length, '', { most: 0 });
    if (whileOpening.length > 0) printFigure('the longest of them', Math.max(...whileOpening), ' ms');
    printTarget('tasks over 50 ms while exploring', (await longTasks()).length, '', { most: 0 });
  });
}

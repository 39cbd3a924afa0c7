import { chromium, type Browser, type Locator, type Page } from '@playwright/test';
import { BROWSER_ARGS, ensureBrowser } from '../../scripts/browser';
import { startDashboard, type Started } from '../../scripts/server';

import { timingOf } from './measure';
import { printTarget, printTimings } from './report';

const SINGLE_MOVE_MS = 130;
const FRAME_MS = 1000 / 60;

export async function withBrowser<T>(use: (browser: Browser) => Promise<T>): Promise<T> {
  const browser = await chromium.launch({ executablePath: ensureBrowser(), args: BROWSER_ARGS });
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}

export async function withPage<T>(
  use: (page: Page, server: Started) => Promise<T>,
  settings?: Record<string, string>,
): Promise<T> {
  const server = await startDashboard(settings);
  try {
    return await withBrowser(async (browser) => {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, baseURL: server.url });
      // tsx wraps named functions in this helper, and those that we send to the page take the call along.
      await page.addInitScript('globalThis.__name = (value) => value');
      return use(page, server);
    });
  } finally {
    await server.stop();
  }
}

export async function rendererIds(page: Page): Promise<number[]> {
  const root = await page.context().browser()!.newBrowserCDPSession();
  const { processInfo } = await root.send('SystemInfo.getProcessInfo');
  await root.detach();
  return processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
}

export interface LongTask {
  /** In epoch milliseconds. */
  start: number;
  ms: number;
}

/** Returns a function that gives the main-thread tasks over 50 ms since now. */
export async function recordLongTasks(page: Page): Promise<() => Promise<LongTask[]>> {
  const tasks = await page.evaluateHandle(() => {
    const found: LongTask[] = [];
    new PerformanceObserver((list) => {
      for (const { startTime, duration } of list.getEntries())
        found.push({ start: performance.timeOrigin + startTime, ms: duration });
    }).observe({ type: 'longtask' });
    return found;
  });
  return () => tasks.jsonValue();
}

/** The same, for their lengths alone. */
export async function watchLongTasks(page: Page): Promise<() => Promise<number[]>> {
  const tasks = await recordLongTasks(page);
  return async () => (await tasks()).map(({ ms }) => ms);
}

/**
 * Drags a slider to and fro with a move every frame, or as soon as the browser has taken the last. For each input event, gives the time to the end of the first
 * frame that shows it or a later one. `chart` is the element that redraws; `echo` is text that holds the drawn value.
 */
export async function dragLatencies(
  page: Page,
  slider: Locator,
  shown: { chart: Locator; echo: Locator; prefix?: string },
  sweeps = 6,
  pauseMs = FRAME_MS,
): Promise<number[]> {
  const log = await slider.evaluateHandle(
    (input, [chart, echo, prefix]) => {
      const waiting: { at: number; text: string }[] = [];
      const latencies: number[] = [];
      input.addEventListener('input', (event) => {
        const entry = { at: event.timeStamp, text: '' };
        waiting.push(entry);
        requestAnimationFrame(() => (entry.text = prefix + input.getAttribute('aria-valuetext')!));
      });
      let pending = false;
      const afterPaint = (): void => {
        pending = false;
        const text = echo!.textContent!;
        const drawn = waiting.splice(
          0,
          waiting.findIndex((entry) => entry.text !== '' && text.includes(entry.text)) + 1,
        );
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => latencies.push(...drawn.map((entry) => performance.now() - entry.at));
        port2.postMessage(null);
      };
      new MutationObserver(() => {
        if (!pending) requestAnimationFrame(afterPaint);
        pending = true;
      }).observe(chart!, { attributes: true, childList: true, subtree: true });
      return { latencies, waiting };
    },
    [await shown.chart.elementHandle(), await shown.echo.elementHandle(), shown.prefix ?? ''] as const,
  );
  await slider.scrollIntoViewIfNeeded();
  const box = (await slider.boundingBox())!;
  const moveTo = (share: number): Promise<void> =>
    page.mouse.move(box.x + box.width * share, box.y + box.height / 2);
  await moveTo(0.2);
  await page.mouse.down();
  for (let move = 0; move < sweeps * 50; move++) {
    const frame = new Promise((resolve) => setTimeout(resolve, pauseMs));
    await Promise.all([moveTo(0.2 + 0.012 * (50 - Math.abs(((move + 1) % 100) - 50))), frame]);
  }
  await page.mouse.up();
  await page.waitForTimeout(500);
  const { latencies, waiting } = await log.jsonValue();
  if (waiting.length > 1) throw new Error(`${waiting.length} inputs were never painted.`);
  return latencies;
}

/** After a sweep that warms the page up and gives `first`: single moves, and then a drag without pause. */
export async function reportSlider(
  page: Page,
  title: string,
  most: number,
  slider: Locator,
  shown: Parameters<typeof dragLatencies>[2],
  init?: number,
): Promise<void> {
  const [first] = await dragLatencies(page, slider, shown, 2);
  const single = timingOf([first, ...(await dragLatencies(page, slider, shown, 2, SINGLE_MOVE_MS))], init);
  const drag = timingOf([first, ...(await dragLatencies(page, slider, shown, 6))]);
  printTimings(title, {
    'One move to its paint': single,
    'In a drag without pause': { ...drag, first: undefined },
  });
  printTarget('one move, p95', single.p95, ' ms', { most });
  printTarget('in a drag, p95', drag.p95, ' ms', { most });
}

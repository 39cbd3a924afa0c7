import type { CandlestickSeriesPartialOptions, ChartOptions, DeepPartial } from 'lightweight-charts';

const NAMES = ['surface', 'line', 'edge', 'muted', 'accent', 'good', 'bad', 'caution'] as const;

export type ChartColours = Record<(typeof NAMES)[number], string>;

/** The library throws on any other kind of colour, as where no style sheet has loaded. */
const readable = (colour: string): string => (colour.startsWith('rgb') ? colour : 'rgb(128, 128, 128)');

/** A canvas cannot read the theme's variables, so an element resolves them. */
export function coloursIn(element: HTMLElement): ChartColours {
  const probes = NAMES.map((name) => {
    const probe = element.appendChild(document.createElement('i'));
    probe.style.color = `var(--${name})`;
    return probe;
  });
  const colours = probes.map((probe, at) => [NAMES[at], readable(getComputedStyle(probe).color)]);
  for (const probe of probes) probe.remove();
  return Object.fromEntries(colours) as ChartColours;
}

export const faded = (colour: string, opacity: number): string =>
  colour.replace(/^rgb\((.*)\)$/, `rgba($1, ${opacity})`);

export function onThemeChange(listener: () => void, signal: AbortSignal): void {
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', listener, { signal });
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  signal.addEventListener('abort', () => observer.disconnect());
}

export function frameStyle({ surface, line, edge, muted }: ChartColours): DeepPartial<ChartOptions> {
  const [gridLines, cursorLine] = [{ color: faded(line, 0.5) }, { color: edge, labelBackgroundColor: muted }];
  return {
    layout: { background: { color: surface }, textColor: muted, panes: { separatorColor: line } },
    grid: { vertLines: gridLines, horzLines: gridLines },
    crosshair: { vertLine: cursorLine, horzLine: cursorLine },
  };
}

/** Hollow when rising and solid when falling, so that colour is not the only signal. */
export const candleStyle = ({
  surface,
  muted,
  good,
  bad,
}: ChartColours): CandlestickSeriesPartialOptions => ({
  upColor: surface,
  borderUpColor: good,
  wickUpColor: good,
  downColor: bad,
  borderDownColor: bad,
  wickDownColor: bad,
  priceLineColor: muted,
});

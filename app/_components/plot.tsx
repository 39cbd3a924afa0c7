// Recharts re-derives its whole state when a chart's data changes, which takes about 10 ms. So the frame
// (axes, grid, tooltip, keyboard) redraws only when an axis changes, and the marks draw on its scales.
import { createContext, memo, use, useMemo, type ReactElement, type ReactNode, type SVGProps } from 'react';
import {
  CartesianGrid,
  Line,
  LineChart,
  Tooltip,
  useXAxisScale,
  useYAxisScale,
  XAxis,
  YAxis,
} from 'recharts';
import type { Size } from './chart';

export interface Axis {
  ticks: number[];
  format(value: number): string;
  /** By default, from the first tick to the last. */
  domain?: [number, number];
  scale?: 'linear' | 'log';
  /** Room for the labels, in pixels. */
  size?: number;
}

export interface Scales {
  x(value: number): number;
  y(value: number): number;
}

interface Live {
  children(scales: Scales): ReactNode;
  /** What to say about the place under the pointer or the keyboard's cursor. */
  tip(x: number): ReactNode;
}

interface FrameProps extends Size {
  label: string;
  x: Axis;
  y: Axis;
  /** The cursor moves along x in this many equal steps. */
  steps: number;
}

const AXIS_STYLE = {
  tick: { fill: 'var(--muted)', fontSize: 12 },
  tickLine: false,
  axisLine: false,
  interval: 0,
  allowDataOverflow: true,
} as const;
const MARGIN = { top: 8, right: 20, bottom: 0, left: 0 };
const LiveContext = createContext<Live | null>(null);

const domainOf = (axis: Axis): [number, number] => axis.domain ?? [axis.ticks[0], axis.ticks.at(-1)!];

function Marks(): ReactNode {
  const [x, y] = [useXAxisScale(), useYAxisScale()];
  const live = use(LiveContext)!;
  return (
    x && y && <g className="marks">{live.children({ x: (value) => x(value)!, y: (value) => y(value)! })}</g>
  );
}

function LiveTip({ active, label }: { active?: boolean; label?: string | number }): ReactNode {
  return active && typeof label === 'number' ? use(LiveContext)!.tip(label) : null;
}

function Frame({ label, x, y, steps, width, height }: FrameProps): ReactElement {
  const [from, to] = domainOf(x);
  const [base] = domainOf(y);
  const stops = useMemo(
    () => Array.from({ length: steps + 1 }, (_, step) => ({ at: from + ((to - from) * step) / steps, base })),
    [from, to, steps, base],
  );
  return (
    <LineChart width={width} height={height} data={stops} margin={MARGIN} aria-label={label}>
      <CartesianGrid stroke="var(--line)" vertical={false} syncWithTicks />
      <XAxis
        {...AXIS_STYLE}
        dataKey="at"
        type="number"
        domain={[from, to]}
        ticks={x.ticks}
        tickFormatter={x.format}
        height={x.size ?? 24}
      />
      <YAxis
        {...AXIS_STYLE}
        scale={y.scale ?? 'linear'}
        domain={domainOf(y)}
        ticks={y.ticks}
        tickFormatter={y.format}
        width={y.size ?? 60}
      />
      <Tooltip includeHidden isAnimationActive={false} cursor={{ stroke: 'var(--edge)' }} content={LiveTip} />
      {/* Unseen: it gives the cursor its stops. */}
      <Line dataKey="base" hide />
      <Marks />
    </LineChart>
  );
}

const describeFrame = (props: FrameProps): string =>
  JSON.stringify([props, ...[props.x, props.y].map((axis) => axis.ticks.map(axis.format))]);
const SteadyFrame = memo(Frame, (before, after) => describeFrame(before) === describeFrame(after));

export function Plot({ children, tip, ...frame }: FrameProps & Live): ReactElement {
  return (
    <LiveContext value={{ children, tip }}>
      <SteadyFrame {...frame} />
    </LiveContext>
  );
}

type Numbers = ArrayLike<number>;
type MarkProps = { scales: Scales; xs: Numbers } & Pick<
  SVGProps<SVGPathElement>,
  'className' | 'stroke' | 'strokeWidth' | 'strokeDasharray' | 'fill' | 'fillOpacity'
>;

const pixel = (position: number): number => Math.round(position * 10) / 10;

/** The stretches of a series between its NaNs, each as a list of "x y". */
function stretchesOf({ x, y }: Scales, xs: Numbers, ys: Numbers): string[][] {
  const stretches: string[][] = [[]];
  for (let at = 0; at < xs.length; at++) {
    if (Number.isNaN(ys[at])) stretches.push([]);
    else stretches.at(-1)!.push(`${pixel(x(xs[at]))} ${pixel(y(ys[at]))}`);
  }
  return stretches.filter((points) => points.length > 0);
}

export function LineMark({ scales, xs, ys, ...style }: MarkProps & { ys: Numbers }): ReactElement {
  const outline = stretchesOf(scales, xs, ys).map((points) => `M${points[0]}L${points.join('L')}`);
  return (
    <path
      d={outline.join('')}
      fill="none"
      stroke="var(--accent)"
      strokeWidth={2}
      strokeLinejoin="round"
      strokeLinecap="round"
      {...style}
    />
  );
}

/** `lows` and `highs` have their NaNs in the same places. */
export function BandMark({
  scales,
  xs,
  lows,
  highs,
  ...style
}: MarkProps & { lows: Numbers; highs: Numbers }): ReactElement {
  const bottoms = stretchesOf(scales, xs, lows);
  const outline = stretchesOf(scales, xs, highs).map(
    (top, at) => `M${[...top, ...bottoms[at].reverse()].join('L')}Z`,
  );
  return <path d={outline.join('')} fill="var(--accent)" {...style} />;
}

export interface Bar {
  from: number;
  to: number;
  value: number;
  base?: number;
}

/** All bars as one path. */
export function BarsMark({
  scales: { x, y },
  bars,
  ...style
}: Omit<MarkProps, 'xs'> & { bars: Bar[] }): ReactElement {
  const outlines = bars.map(({ from, to, value, base = 0 }) => {
    const gap = x(to) - x(from) > 4 ? 1 : 0;
    const corners = [x(from), y(base), y(value), x(to) - gap].map(pixel);
    return value === base ? '' : `M${corners[0]} ${corners[1]}V${corners[2]}H${corners[3]}V${corners[1]}Z`;
  });
  return <path d={outlines.join('')} fill="var(--accent)" fillOpacity={0.6} {...style} />;
}

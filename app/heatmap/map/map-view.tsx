import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState, type ReactElement } from 'react';
import { describePlace, formatMeasure } from '@/lib/heatmap/describe';
import { figureOf } from '@/lib/heatmap/engine/engine';
import { MAP_COLOURS } from '@/lib/heatmap/engine/palette';
import { heatmapWorker } from '@/lib/heatmap/client/bridge';
import { townNear } from '@/lib/heatmap/client/outlines';
import { MEASURES, type Measure } from '@/lib/heatmap/schema';
import {
  colouredState,
  darkMapState,
  shownState,
  standingState,
  townsState,
  type Shown,
} from '@/lib/heatmap/client/state';
import { boxOf, toPlace, type Pixel, type View } from '@/lib/heatmap/engine/viewport';
import type { PlacedCell } from '@/lib/heatmap/worker/worker';
import { useRecoilValue } from '@/lib/state/recoil';
import { Tip } from '@/app/_components/chart/chart';
import styles from '../heatmap.module.css';
import { useBackground } from './use-background';
import { useGestures } from './use-gestures';
import { useSteer } from './use-steer';

const TIP_GAP = 14;
const PICTURE_WAIT_MS = 50;

const CANVAS_STEP = 64;

/** A zoom changes the grid's size in every frame, and a canvas of a new size is allocated and laid out anew. */
const roomFor = (cells: number): number => Math.ceil(cells / CANVAS_STEP) * CANVAS_STEP;

/** Tells which view an element shows, to tests and benchmarks. */
const nameOf = ({ longitude, latitude, scale }: View): string => [longitude, latitude, scale].join();

/** One canvas pixel to a cell. The browser scales and moves it, so the old picture follows a drag at once. */
function Heat({ view }: { view: View }): ReactElement {
  const shown = useRecoilValue(colouredState)!;
  const canvas = useRef<HTMLCanvasElement>(null);
  const { pixels, grid } = shown;
  useLayoutEffect(() => {
    const context = canvas.current!.getContext('2d')!;
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    context.putImageData(new ImageData(pixels, grid.width, grid.height), 0, 0);
  }, [pixels, grid]);
  const { left, top, width, height } = boxOf(view, grid);
  const standing = useRecoilValue(standingState);
  return (
    <canvas
      ref={canvas}
      width={roomFor(grid.width)}
      height={roomFor(grid.height)}
      className={standing === 'outdated' ? styles.faded : undefined}
      data-standing={standing}
      data-view={nameOf(shown.view)}
      style={{
        transform: `translate(${left}px, ${top}px) scale(${width / grid.width}, ${height / grid.height})`,
        imageRendering: shown.style.smoothing > 0 ? 'auto' : 'pixelated',
      }}
    />
  );
}

function CellTip({ at, shown, view }: { at: Pixel; shown: Shown; view: View }): ReactElement | null {
  const [cell, setCell] = useState<PlacedCell | null>(null);
  const towns = useRecoilValue(townsState) ?? [];
  const [longitude, latitude] = toPlace(view, at);
  useEffect(() => {
    heatmapWorker.notify((worker) => worker.cellAt(longitude, latitude).then(setCell));
  }, [longitude, latitude, shown]);
  if (!cell) return null;

  const { overview, coverage } = shown;
  const measures: Measure[] =
    overview.valueColumn === null || cell.count === 0 ? ['count'] : ['sum', 'count', 'mean'];
  const rows = measures.map((measure): [string, string] => [
    MEASURES[measure] + (coverage === 'partial' ? ' so far' : ''),
    formatMeasure(figureOf(cell, measure), measure, overview),
  ]);
  const town = townNear(towns, cell);
  const [x, y] = at;
  const place = {
    ...(x < view.width / 2 ? { left: x + TIP_GAP } : { right: view.width - x + TIP_GAP }),
    ...(y < view.height / 2 ? { top: y + TIP_GAP } : { bottom: view.height - y + TIP_GAP }),
  };
  return (
    <>
      <div className={styles.marker} style={boxOf(view, cell)} />
      <div style={place}>
        <Tip title={describePlace(cell)} rows={town ? [['Near', town], ...rows] : rows} />
      </div>
    </>
  );
}

/**
 * The map moves together with its new picture, in one frame and not two. If the picture is slow to come, the map
 * goes ahead with the old one.
 */
function useViewOnShow(wanted: View, pictured?: View): View {
  const [state, setState] = useState({ view: wanted, pictured });
  if (pictured !== state.pictured) {
    // Once ahead of the pictures, it never steps back to one.
    setState({ view: pictured && state.view === state.pictured ? pictured : wanted, pictured });
  }
  const behind = state.view !== wanted;
  const catchUp = useEffectEvent(() => setState({ view: wanted, pictured }));
  useEffect(() => {
    const timer = behind ? setInterval(() => catchUp(), PICTURE_WAIT_MS) : undefined;
    return () => clearInterval(timer);
  }, [behind, pictured]);
  return state.view;
}

export function MapView({ wanted }: { wanted: View }): ReactElement {
  const map = useRef<HTMLDivElement>(null);
  const under = useRef<HTMLCanvasElement>(null);
  const over = useRef<HTMLCanvasElement>(null);
  const shown = useRecoilValue(shownState);
  const view = useViewOnShow(wanted, shown?.view);
  const theme = useRecoilValue(darkMapState) ? 'dark' : 'light';
  const [pointed, point] = useState<Pixel | 'middle' | null>(null);
  const gestures = useGestures(map, useSteer(), point);
  const background = useBackground(under, over, wanted, view);
  return (
    <div
      ref={map}
      className={styles.map}
      style={{ colorScheme: theme, background: MAP_COLOURS[theme].sea }}
      data-view={nameOf(wanted)}
      role="application"
      aria-label="Map. Arrow keys pan, with Shift by one cell; plus and minus zoom; Home shows the data."
      tabIndex={0}
      {...gestures}
    >
      <canvas ref={under} className={styles.land} style={background.style} />
      {shown && <Heat view={view} />}
      <canvas ref={over} style={background.style} />
      {background.error && (
        <p className={`small ${styles.nothing}`}>
          The outlines could not be drawn. {background.error.message}
        </p>
      )}
      {shown && pointed && (
        <CellTip
          at={pointed === 'middle' ? [view.width / 2, view.height / 2] : pointed}
          shown={shown}
          view={view}
        />
      )}
    </div>
  );
}

import { memo, useEffect, useState, type ReactElement } from 'react';
import { formatCount } from '@/lib/format/numbers';
import { describePlace, formatBrief, formatFigure } from '@/lib/heatmap/describe';
import { figureOf } from '@/lib/heatmap/engine';
import { cellBounds, centreOf } from '@/lib/heatmap/grid';
import { isSameSelection } from '@/lib/heatmap/layers';
import { townNear, type Town } from '@/lib/heatmap/outlines';
import { MEASURES, type Bounds, type Measure, type Overview, type Totals } from '@/lib/heatmap/schema';
import { outlinesState, shownState, standingState, type Shown } from '@/lib/heatmap/state';
import { viewOf } from '@/lib/heatmap/viewport';
import { useRecoilValue } from '@/lib/state/recoil';
import { Badge } from '../_components/notice';
import { Panel, Scroller } from '../_components/panel';
import styles from './heatmap.module.css';
import { useSteer, type Steer } from './use-steer';

const ZOOM_TO_CELL = 4;
const REST_MS = 120;

/** Follows the picture once it rests, since laying out the table would cost a gesture its frames. */
function useRested(newest: Shown | null): Shown | null {
  const [rested, setRested] = useState(newest);
  useEffect(() => {
    const timer = setTimeout(() => setRested(newest), REST_MS);
    return () => clearTimeout(timer);
  }, [newest]);
  return rested;
}

interface RowProps extends Bounds, Totals {
  /** The figure beside the count, if there are amounts. */
  measure?: Measure;
  overview: Overview;
  towns?: Town[];
  steer: Steer;
}

const Row = memo(function Row({ measure, overview, towns = [], steer, ...cell }: RowProps): ReactElement {
  const [longitude, latitude] = centreOf(cell);
  const town = townNear(towns, cell);
  return (
    <tr>
      <th scope="row">
        <button
          className="link-button"
          title="Zoom in on this cell"
          onClick={() =>
            steer((view) => viewOf({ ...view, longitude, latitude, scale: view.scale * ZOOM_TO_CELL }, view))
          }
        >
          {describePlace(cell)}
        </button>
        {town && <div className="small">near {town}</div>}
      </th>
      {measure && (
        <td title={formatFigure(figureOf(cell, measure), measure, overview)}>
          {formatBrief(figureOf(cell, measure), measure, overview)}
        </td>
      )}
      <td>{formatCount(cell.count)}</td>
    </tr>
  );
});

export const TopCells = memo(function TopCells(): ReactElement {
  const newest = useRecoilValue(shownState);
  const shown = useRested(newest);
  const standing = useRecoilValue(standingState);
  const towns = useRecoilValue(outlinesState)?.towns;
  const steer = useSteer();
  const ranking = shown?.style.measure ?? 'sum';
  const measure = shown?.overview.valueColumn === null ? undefined : ranking === 'mean' ? 'mean' : 'sum';
  const unsettled =
    shown &&
    (standing !== 'complete' ||
      shown.coverage !== 'complete' ||
      shown.view !== newest!.view ||
      !isSameSelection(shown.holding.selection, newest!.holding.selection));
  return (
    <Panel
      title={`Top cells by ${ranking}`}
      tools={unsettled && <Badge tone="caution">Not final</Badge>}
      className={styles.topCells}
    >
      <Scroller label="Table of the top cells">
        <table>
          <thead>
            <tr>
              <th scope="col">Centre</th>
              {measure && <th scope="col">{MEASURES[measure]}</th>}
              <th scope="col">Count</th>
            </tr>
          </thead>
          <tbody>
            {shown?.summary.top.map(({ x, y, ...totals }, rank) => (
              <Row
                key={rank}
                {...cellBounds(shown.grid, x, y)}
                {...totals}
                {...{ measure, towns, steer }}
                overview={shown.overview}
              />
            ))}
          </tbody>
        </table>
        {shown?.summary.occupied === 0 && !unsettled && (
          <p className="small">Nothing is in view. Zoom out, or widen the filter.</p>
        )}
      </Scroller>
    </Panel>
  );
});

import { useState, type PointerEvent, type ReactElement, type ReactNode, type RefObject } from 'react';
import type { Selection } from '@/lib/logs/screen';
import styles from './logs.module.css';

/** The room that Plot leaves on either side of its marks. */
export const PLOT_EDGES = { left: 52, right: 20 };

interface BrushProps {
  firstSecond: number;
  binSeconds: number;
  bins: number;
  selection: Selection | null;
  /** The bin under the charts' own cursor, which the arrow keys move. */
  cursor: RefObject<number | null>;
  onSelect(selection: Selection | null): void;
  /** Gets what to draw as selected, which during a drag is the drag. */
  children(shown: Selection | null): ReactNode;
}

/** Selects a time by a click or a drag; or by Enter at the cursor, with Shift to extend. */
export function Brush({
  firstSecond,
  binSeconds,
  bins,
  selection,
  cursor,
  onSelect,
  children,
}: BrushProps): ReactElement {
  const [drag, setDrag] = useState<{ anchor: number; at: number } | null>(null);
  const between = (a: number, b: number): Selection => ({
    from: Math.min(a, b),
    to: Math.max(a, b) + binSeconds,
  });

  function secondAt({ clientX, currentTarget }: PointerEvent): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    const share = (clientX - left - PLOT_EDGES.left) / (width - PLOT_EDGES.left - PLOT_EDGES.right);
    return firstSecond + Math.min(bins - 1, Math.max(0, Math.floor(share * bins))) * binSeconds;
  }

  return (
    <div
      className={styles.brush}
      data-testid="brush"
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ anchor: secondAt(event), at: secondAt(event) });
      }}
      onPointerMove={(event) => drag && setDrag({ ...drag, at: secondAt(event) })}
      onPointerUp={() => {
        if (drag) onSelect(between(drag.anchor, drag.at));
        setDrag(null);
      }}
      onPointerCancel={() => setDrag(null)}
      onKeyDownCapture={(event) => {
        if (event.key === 'Escape') onSelect(null);
        if (event.key !== 'Enter' || cursor.current === null) return;
        // Recharts would take Enter to hide its cursor.
        event.stopPropagation();
        const second = firstSecond + cursor.current * binSeconds;
        onSelect(between(event.shiftKey && selection ? selection.from : second, second));
      }}
    >
      {children(drag ? between(drag.anchor, drag.at) : selection)}
    </div>
  );
}

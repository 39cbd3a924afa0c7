import { useEffect, useMemo, useState, type CSSProperties, type RefObject } from 'react';
import { flushSync } from 'react-dom';
import { BACKGROUND_WORK } from '@/lib/heatmap/client/bridge';
import { darkMapState, townsState } from '@/lib/heatmap/client/state';
import { placementOf, standsInFor, withMargin, type View } from '@/lib/heatmap/engine/viewport';
import { useRecoilValue } from '@/lib/state/recoil';
import { useRequest, useRequestError } from '@/app/_hooks/use-request';

type Canvas = RefObject<HTMLCanvasElement | null>;

const MOST_DENSITY = 2;
const REST_MS = 200;
/** A zoom needs ten new drawings a second, and stretches each at once. */
const DRAFT_DETAIL = 0.7;

/** A `bitmaprenderer` context costs more than this copy where there is no GPU. */
function show(canvas: HTMLCanvasElement | null, bitmap: ImageBitmap, alpha: boolean): void {
  if (canvas) {
    const { width, height } = bitmap;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext('2d', { alpha })!;
    context.globalCompositeOperation = 'copy';
    context.drawImage(bitmap, 0, 0);
  }
  bitmap.close();
}

/**
 * Keeps the land and the borders on two canvases, and gives the style that puts them under `view`. A gesture moves
 * and scales them; they are drawn again when they no longer serve, and when it rests.
 */
export function useBackground(
  under: Canvas,
  over: Canvas,
  wanted: View,
  view: View,
): { style: CSSProperties; error?: Error } {
  const dark = useRecoilValue(darkMapState);
  const hasOutlines = useRecoilValue(townsState) !== null;
  const [asked, setAsked] = useState({ view: wanted, isDraft: false });
  if (asked.view !== wanted && !standsInFor(asked.view, wanted))
    setAsked({ view: wanted, isDraft: wanted.scale !== asked.view.scale });
  useEffect(() => {
    const rest = (): void =>
      setAsked((old) => (old.view === wanted && !old.isDraft ? old : { view: wanted, isDraft: false }));
    const timer = setTimeout(rest, REST_MS);
    return () => clearTimeout(timer);
  }, [wanted]);
  const request = useMemo(() => {
    if (!hasOutlines) return null;
    const density = Math.min(MOST_DENSITY, devicePixelRatio) * (asked.isDraft ? DRAFT_DETAIL : 1);
    return { view: withMargin(asked.view), dark, density };
  }, [asked, dark, hasOutlines]);
  const [drawn, setDrawn] = useState<View | null>(null);
  const actor = useRequest(BACKGROUND_WORK, request, (background, answered) => {
    if (!background) return;
    show(under.current, background.under, false);
    show(over.current, background.over, true);
    // Or a frame could show the new drawing in the place of the old.
    flushSync(() => setDrawn(answered.view));
  });
  const error = useRequestError(actor);
  if (!drawn) return { style: { visibility: 'hidden' }, error };
  const { left, top, across, down } = placementOf(drawn, view);
  // Whole pixels are copied, where parts of one would be blended.
  const [x, y] = across === 1 ? [Math.round(left), Math.round(top)] : [left, top];
  const transform = `translate(${x}px, ${y}px) scale(${across}, ${down})`;
  return { style: { width: drawn.width, height: drawn.height, transform }, error };
}

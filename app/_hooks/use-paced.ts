import { useEffect, useRef, useState } from 'react';

const PACE_MS = 100;

/** Follows a value at most ten times a second, which leaves a drag's frames to the main chart. */
export function usePaced<T>(value: T): T {
  const [shown, setShown] = useState(value);
  const shownAt = useRef(-Infinity);
  useEffect(() => {
    const show = (): void => {
      shownAt.current = performance.now();
      setShown(value);
    };
    const timer = setTimeout(show, Math.max(0, shownAt.current + PACE_MS - performance.now()));
    return () => clearTimeout(timer);
  }, [value]);
  return shown;
}

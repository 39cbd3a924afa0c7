import { useCallback, useState, type RefCallback } from 'react';
import { useHeld } from './use-held';
import { usePaced } from './use-paced';

/** A value for a costly part of the page: paced while that part is in view, and otherwise held until a drag ends. */
export function useWhileInView<T>(value: T): [RefCallback<Element>, T] {
  const [inView, setInView] = useState(false);
  const place = useCallback((element: Element) => {
    const observer = new IntersectionObserver((entries) => setInView(entries.at(-1)!.isIntersecting), {
      rootMargin: '-60px 0px',
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const held = useHeld(value);
  return [place, usePaced(inView ? value : held)];
}

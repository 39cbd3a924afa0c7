// A control that vanishes or is disabled once pressed would drop a keyboard's focus to the body.
const controlsIn = (parent: Element): HTMLElement[] => [
  ...parent.querySelectorAll<HTMLElement>('a,button,input,select,textarea,summary,[tabindex="0"]'),
];

/** Passes the focus to the nearest control that takes it, on every page. Returns how to stop. */
export function keepFocus(): () => void {
  const stop = new AbortController();
  let pressed: Element;
  /** Its ancestors, nearest first, each with its place among their controls. */
  let places: [Element, number][];
  let heir: Element | undefined;

  const observer = new MutationObserver(() => {
    const focused = document.activeElement;
    const isUsable =
      pressed.isConnected &&
      !pressed.matches(':disabled') &&
      getComputedStyle(pressed).visibility !== 'hidden';
    if (isUsable && focused === pressed) return;
    observer.disconnect();
    if (isUsable || (focused !== pressed && focused !== document.body)) return;
    for (const [parent, place] of places) {
      const controls = controlsIn(parent);
      // What took its place comes first, then those on either side of it.
      for (let away = 0; away <= place + controls.length; away++)
        for (const control of [controls[place - away], controls[place + away]]) {
          if (!control || control === pressed) continue;
          control.focus();
          if (document.activeElement === control) return watch((heir = control));
        }
    }
  });

  function watch(control: Element): void {
    [pressed, places] = [control, []];
    for (let parent = control.parentElement; parent; parent = parent.parentElement)
      places.push([parent, controlsIn(parent).indexOf(control as HTMLElement)]);
    observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['disabled'] });
  }

  const options = { capture: true, signal: stop.signal };
  // A key's click has no count.
  addEventListener(
    'click',
    ({ detail }) => (detail ? observer.disconnect() : watch(document.activeElement!)),
    options,
  );
  // An Enter that is held down must not go on to press the next one.
  addEventListener(
    'keydown',
    (event) => event.repeat && event.key === 'Enter' && event.target === heir && event.preventDefault(),
    options,
  );
  return () => (stop.abort(), observer.disconnect());
}

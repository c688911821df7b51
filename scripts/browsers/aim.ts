/** A page's window, while a click is expected in it. */
export type Guarded = Window & {
  /** Takes the guard away, and says whether the click reached its element. */
  endClick?: () => boolean;
};

/**
 * Runs inside the page, so it uses nothing from this module. Gives the point to click, once a click there would reach
 * the element. The page may move before the click comes, so a guard swallows whatever part of it would land elsewhere.
 * `find` looks the element up again, since a redrawn list may have given it another row's name and job.
 */
export function aim(element: HTMLElement, find: () => HTMLElement[]): { x: number; y: number } | undefined {
  const page: Guarded = window;
  page.endClick?.();
  const isUsable = (): boolean => !element.matches(':disabled, [aria-disabled=true]') && find().includes(element);
  if (!isUsable()) return undefined;
  // A styled checkbox or radio button hides behind its label.
  for (const target of [element, ...((element as HTMLInputElement).labels ?? [])]) {
    target.scrollIntoView({ block: 'center', behavior: 'instant' });
    const { left, top, width, height } = target.getBoundingClientRect();
    const point = { x: Math.round(left + width / 2), y: Math.round(top + height / 2) };
    if (!target.contains(document.elementFromPoint(point.x, point.y))) continue;

    const guarding = new AbortController();
    let arrived = false;
    const guard = (event: Event): void => {
      if (!event.isTrusted) return;
      if (!event.composedPath().includes(target) || !isUsable()) {
        event.preventDefault();
        event.stopImmediatePropagation();
      } else if (event.type === 'click') {
        arrived = true;
        // A label passes its click on to its field.
        guarding.abort();
      }
    };
    for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click']) {
      page.addEventListener(type, guard, { capture: true, signal: guarding.signal });
    }
    page.endClick = () => {
      guarding.abort();
      page.endClick = undefined;
      return arrived;
    };
    return point;
  }
  return undefined;
}

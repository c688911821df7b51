import type { Page } from '../../support/browser.ts';

interface Walk {
  isOver(): boolean;
  /** Puts the page back as it was, and names what was wrong. */
  finish(): string[];
}
type Watched = Window & { walk: Walk; focusDrops?: string[] };

/** Far more than any screen has controls, so that only a trap reaches it. */
const MAX_PRESSES = 1000;

/** Runs in the page. Puts a stop at each end of the screen or sheet, and gives how many controls lie between. */
function beginWalk(): number {
  const CONTROL = 'a[href], button, input, select, summary, textarea';
  const scope = [...document.querySelectorAll(':modal')].at(-1) ?? document.body;
  const before = document.activeElement as HTMLElement;
  const scrolled = [...scope.querySelectorAll('.screen-body')].map((body) => [body, body.scrollTop] as const);
  const describe = (element: Element): string => element.outerHTML.slice(0, 140);
  const faults = before === document.body || !scope.contains(before) ? ['the focus is not on this screen'] : [];

  const isUsable = (element: Element): boolean => element.checkVisibility() && !element.matches(':disabled');
  // Arrow keys move within a group of radio buttons.
  const controls = [...scope.querySelectorAll(`:is(${CONTROL}):not([type=radio]:not(:checked))`)].filter(isUsable);
  for (const element of scope.querySelectorAll('*')) {
    const isForMouse = getComputedStyle(element).cursor === 'pointer' && !element.closest(`${CONTROL}, label`);
    if (isForMouse) faults.push(`only a mouse can use ${describe(element)}`);
  }

  const isOutlined = (element: Element | null | undefined): boolean => {
    if (!element) return false;
    const { outlineStyle, outlineWidth, opacity } = getComputedStyle(element);
    const { width, top, bottom } = element.getBoundingClientRect();
    const isSeen = opacity !== '0' && width > 1 && bottom > 0 && top < innerHeight;
    return isSeen && outlineStyle !== 'none' && Number.parseFloat(outlineWidth) > 0;
  };
  const [first, last] = [0, 1].map(() => {
    const stop = Object.assign(document.createElement('span'), { tabIndex: 0 });
    stop.style.position = 'fixed';
    return stop;
  });
  const reached = new Set<Element>();
  const listening = new AbortController();
  const arrive = (): void => {
    const element = document.activeElement;
    if (!element || !controls.includes(element) || reached.has(element)) return;
    reached.add(element);
    // A field's mark is on the box around it.
    const isMarked = [element, element.closest('.control, label')].some(isOutlined);
    if (!isMarked) faults.push(`no focus mark in view on ${describe(element)}`);
  };
  addEventListener('keyup', arrive, { signal: listening.signal });
  last.addEventListener('keydown', (event) => event.preventDefault());
  scope.prepend(first);
  scope.append(last);
  first.focus();

  (window as unknown as Watched).walk = {
    isOver: () => document.activeElement === last || !last.isConnected,
    finish() {
      if (document.activeElement !== last) faults.push('Tab does not get to the end');
      const missed = controls.filter((control) => isUsable(control) && !reached.has(control));
      listening.abort();
      (before.isConnected && isUsable(before) ? before : scope.querySelector<HTMLElement>('.screen-body'))?.focus();
      for (const stop of [first, last]) stop.remove();
      for (const [body, top] of scrolled) body.scrollTop = top;
      return [...faults, ...missed.map((control) => `Tab does not reach ${describe(control)}`)];
    },
  };
  return controls.length;
}

/** Presses Tab from one end of the screen to the other, and names each control that it skips or does not mark. */
export async function keyboardFaults(page: Page): Promise<string[]> {
  const controls = await page.evaluate(beginWalk);
  const isOver = () => page.evaluate(() => (window as unknown as Watched).walk.isOver());
  for (let presses = 0; presses < MAX_PRESSES && (presses <= controls || !(await isOver())); presses++) {
    await page.press('Tab');
  }
  return page.evaluate(() => (window as unknown as Watched).walk.finish());
}

/** Runs in the page. From its first call on it notes each change that leaves nothing focused, and gives the new notes. */
export function focusDrops(): string[] {
  const watched = window as unknown as Watched;
  if (watched.focusDrops) return [...new Set(watched.focusDrops.splice(0))];
  const drops: string[] = [];
  watched.focusDrops = drops;
  const check = (): void => {
    const title = document.querySelector('h1')?.textContent;
    const focused = document.activeElement;
    const isDropped = focused === document.body || focused?.matches(':disabled');
    // A sheet that is opening or closing has yet to place the focus.
    if (title && isDropped && !document.querySelector('dialog:not([open])')) drops.push(`focus dropped on "${title}"`);
  };
  // A moment later, since nothing has the focus while it is on its way from one control to the next.
  new MutationObserver(() => setTimeout(check)).observe(document.body, {
    childList: true,
    subtree: true,
    attributeFilter: ['disabled'],
  });
  return [];
}

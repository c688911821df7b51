// A control that is removed or disabled takes the focus with it, and a screen reader then starts again from the top.
// So the focus is handed to whatever stands in its place. That is never a control: a second Enter must do nothing.

// Tab would skip all that is in a `details` with a negative `tabindex`.
const CONTROL = 'a, button, details, input, select, summary, textarea';

/** The focused element and those around it, from the inside out, each with its place among its siblings. */
let trail: { element: Element; parent: HTMLElement; place: number }[] = [];

function note(): void {
  trail = [];
  for (let element = document.activeElement; element?.parentElement; element = element.parentElement) {
    trail.push({ element, parent: element.parentElement, place: [...element.parentElement.children].indexOf(element) });
  }
}

function heir(): HTMLElement | undefined {
  const step = trail.find(({ parent }) => parent.isConnected && parent.checkVisibility());
  if (!step?.parent.closest('.frame')) return undefined;
  const next = step.parent.children[step.place];
  return next instanceof HTMLElement && !next.matches(CONTROL) && next.checkVisibility() ? next : step.parent;
}

function handOn(): void {
  const lost = trail[0]?.element;
  if (!lost || (lost.isConnected && !lost.matches(':disabled'))) return;
  if (document.activeElement !== document.body && document.activeElement !== lost) return;
  const target = heir();
  if (!target) return;
  if (!target.hasAttribute('tabindex')) target.tabIndex = -1;
  target.focus({ preventScroll: true });
  // A window in the background gets no focus events.
  note();
}

addEventListener('focusin', note);
new MutationObserver(handOn).observe(document.body, { childList: true, subtree: true, attributeFilter: ['disabled'] });

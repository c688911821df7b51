import type { computeAccessibleName } from 'dom-accessibility-api';

export interface Query {
  /** An ARIA role, or `field` for anything that takes a value. */
  role: string;
  /** The whole accessible name, or a pattern within it. */
  name: string | { source: string; flags: string };
}

/**
 * Runs inside the page, so it uses nothing from this module. Finds the visible elements with a role and a name, as a
 * screen reader would name them. While a modal dialog is open, only what is in it counts.
 */
export function locate({ role, name }: Query, accessibleName: typeof computeAccessibleName): HTMLElement[] {
  const native: Record<string, string> = {
    button: 'button, summary, input[type=submit]',
    link: 'a[href]',
    heading: 'h1, h2, h3, h4',
    checkbox: 'input[type=checkbox]',
    radio: 'input[type=radio]',
    dialog: 'dialog',
    img: 'img',
    listitem: 'li',
    field: 'input, textarea, select',
  };
  // A file input counts even when it is hidden, and a hidden element has no name unless it is asked for.
  const nameOf = (element: Element): string =>
    accessibleName(element, { hidden: !element.checkVisibility() }).replace(/\s+/g, ' ');
  const matches = (text: string): boolean =>
    typeof name === 'string' ? text === name : new RegExp(name.source, name.flags).test(text);
  const selector = native[role]
    ? `[role=${role}], :is(${native[role]})${role === 'field' ? '' : ':not([role])'}`
    : `[role=${role}]`;
  const scope = [...document.querySelectorAll(':modal')].at(-1);
  return [...document.querySelectorAll<HTMLElement>(selector)].filter(
    (element) =>
      (!scope || scope.contains(element)) &&
      (element.checkVisibility() || element.matches('[type=file]')) &&
      matches(nameOf(element)),
  );
}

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
export function locate({ role, name }: Query): HTMLElement[] {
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
  const textOf = (node: Node): string => {
    if (!(node instanceof Element)) return node.nodeType === Node.TEXT_NODE ? (node.textContent ?? '') : '';
    if (node.matches('[aria-hidden=true], [hidden], select, textarea')) return '';
    const text =
      node.getAttribute('aria-label') ?? node.getAttribute('alt') ?? [...node.childNodes].map(textOf).join('');
    return getComputedStyle(node).display === 'inline' ? text : ` ${text} `;
  };
  const nameOf = (element: Element): string => {
    const referred = element
      .getAttribute('aria-labelledby')
      ?.split(' ')
      .flatMap((id) => document.getElementById(id) ?? []);
    const labels = referred ?? [...((element as HTMLInputElement).labels ?? [])];
    const text = element.getAttribute('aria-label') ?? (labels.length ? labels : [element]).map(textOf).join(' ');
    return text.replace(/\s+/g, ' ').trim();
  };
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

/** Runs in the page. Names whatever sticks out sideways, is cut off, or is so squeezed that a word or an amount breaks. */
export function layoutFaults(): string[] {
  const faults: string[] = [];
  const report = (fault: string, element: Element): number =>
    faults.push(`${fault}: <${element.localName} class="${element.className}"> ${element.textContent.slice(0, 60)}`);
  const drawn = [...document.querySelectorAll('html, body, body *')].filter(
    (element) => element instanceof HTMLElement && element.checkVisibility() && !element.closest('.visually-hidden'),
  );

  for (const element of drawn) {
    // A field scrolls its own text.
    if (element.matches('input, select, textarea') || element.clientWidth === 0) continue;
    const { textOverflow, overflowY } = getComputedStyle(element);
    // A name that someone else chose can be of any length, and may end in an ellipsis. Our own words may not.
    if (textOverflow === 'ellipsis' && element.querySelector('bdi')) continue;
    if (element.scrollWidth > element.clientWidth + 1) report('too wide', element);
    const mustFit = element.matches('html, .frame') || overflowY === 'hidden';
    if (mustFit && element.scrollHeight > element.clientHeight + 1) report('too tall', element);
  }

  for (const mark of drawn.filter((each) => each.matches('.standing'))) {
    const line = Number.parseFloat(getComputedStyle(mark).lineHeight);
    if (mark.clientHeight > 2.5 * line) report('on more than two lines', mark);
  }

  const range = document.createRange();
  // A smaller fraction or symbol stands on the same line as its number, so lines are told by gaps and not by tops.
  const isBroken = (): boolean => {
    const boxes = [...range.getClientRects()].filter(({ width }) => width > 0);
    return boxes.some((box) => boxes.some((other) => other.top > box.bottom - box.height / 3));
  };
  for (const number of drawn.filter((each) => each.matches('.amount-number'))) {
    range.selectNodeContents(number);
    if (isBroken()) report('an amount is broken', number);
  }
  // A short word, or a number in groups or with a fraction, as an amount within a sentence is.
  const whole = /(?<!\S)[+−]?\d+(?:\u202f\d{3}|\.\d+)+(?![\w.])|(?<!\S)[\p{L}\d.,’+−]{2,14}(?!\S)/gu;
  for (const element of drawn.filter((each) => !each.closest('pre, textarea, .mono'))) {
    for (const node of [...element.childNodes].filter((each) => each instanceof Text)) {
      for (const { 0: word, index } of node.data.matchAll(whole)) {
        range.setStart(node, index);
        range.setEnd(node, index + word.length);
        if (isBroken()) report(`"${word}" is broken`, element);
      }
    }
  }
  return faults;
}

import { beforeAll, describe, expect, test } from 'vitest';
import { Page } from '../../scripts/browsers/page.ts';
import { BROWSERS, launch } from '../support/browser.ts';

/** Each happens once, between the driver's look at the page and its click. */
const UPSETS: Record<string, () => void> = {
  'stays still': () => {},
  'puts another button in its place': () =>
    document.querySelector('#send')?.before(document.querySelector('#erase') ?? ''),
  'moves while the mouse button is down': () => {
    const [send, erase] = document.querySelectorAll('button');
    if (send && erase) send.addEventListener('mousedown', () => send.before(erase), { once: true });
  },
  'gives the same element another job': () => {
    const [send, erase] = document.querySelectorAll('button');
    if (send && erase) [send.textContent, erase.textContent] = [erase.textContent, send.textContent];
  },
};

describe.each(BROWSERS)('the test driver in %s', (name) => {
  let page: Page;
  beforeAll(async () => {
    page = await (await launch(name)).openWallet();
  });

  test.each(Object.entries(UPSETS))('clicks once, on what it was asked to, if the page %s', async (_, upset) => {
    await page.evaluate(() => {
      const buttons = ['Send', 'Erase'].map((label) => {
        const button = Object.assign(document.createElement('button'), { id: label.toLowerCase(), textContent: label });
        Object.assign(button.style, { display: 'block', width: '200px', height: '40px' });
        button.onclick = ({ isTrusted }) => log.append(`${button.textContent}:${isTrusted} `);
        return button;
      });
      const log = document.createElement('output');
      document.body.replaceChildren(...buttons, log);
    });
    let upsetting: Promise<void> | undefined;
    const unsteady = new Page({
      ...page.tab,
      async click(x, y) {
        upsetting ??= page.evaluate(upset);
        await upsetting;
        await page.tab.click(x, y);
      },
    });
    await unsteady.click('button', 'Send');
    expect(await page.evaluate(() => document.querySelector('output')?.textContent)).toBe('Send:true ');
  });
});

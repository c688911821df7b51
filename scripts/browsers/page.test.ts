import { expect, test, vi } from 'vitest';
import { Page } from './page.ts';

vi.mock('node:timers/promises', () => ({ setTimeout: async (ms) => void vi.setSystemTime(Date.now() + ms) }));

/** A page with a button to aim at, whose browser reports an error for the click. */
function failingPage({ closes }) {
  const click = vi.fn(() => Promise.reject(new Error('Input failed')));
  const isClosed = async () => closes && click.mock.calls.length > 0;
  return { click, page: new Page({ focus: async () => {}, run: async () => '{"x":1,"y":1}', click, isClosed }) };
}

test('an error during a click fails, and the click is not made again', async () => {
  const { page, click } = failingPage({ closes: false });
  await expect(page.click('button', 'Send')).rejects.toThrow(
    'The click on the button named Send failed: Error: Input failed',
  );
  expect(click).toHaveBeenCalledOnce();
});

test('a click that closes its own window is done', async () => {
  const { page, click } = failingPage({ closes: true });
  await page.click('button', 'Approve');
  expect(click).toHaveBeenCalledOnce();
});

import type { Page } from './page.ts';

/** Sends the main token through the popup, up to its proven success, and gives the transaction's hash. */
export async function sendFromHome(
  page: Page,
  { to, amount, inReview }: { to: string; amount: string; inReview?: () => Promise<void> },
): Promise<string> {
  await page.go('/');
  await page.click('button', 'Send');
  await page.fill('Recipient', to);
  await page.fill('Amount', amount);
  await page.click('button', 'Review');
  await page.waitForText('You pay');
  await inReview?.();
  await page.click('button', 'Confirm');
  await page.waitForText('Proven to have succeeded');
  return new URLSearchParams((await page.url()).split('?').at(-1)).get('hash') ?? '';
}

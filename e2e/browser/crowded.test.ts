import { afterAll, beforeAll, expect, test } from 'vitest';
import { newAccount } from '../../devnet/accounts.ts';
import { addAccount } from '../../devnet/genesis.ts';
import { broadcastAll, signPayments } from '../../devnet/payments.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const PAYMENTS = 1000;
const owner = newAccount('cosmos');
const payer = newAccount('cosmos');
let chain: PrivateChain;
let page: Page;

beforeAll(async () => {
  const dust = Object.fromEntries(Array.from({ length: 5000 }, (_, at) => [`dust/${at}`, 1n]));
  chain = await privateDevnet({
    validators: 1,
    editGenesis(genesis) {
      addAccount(genesis, owner.address, { ...dust, ufee: 7_000_000n });
      addAccount(genesis, payer.address, { usxt: 10n ** 12n });
    },
  });
  await broadcastAll(chain, await signPayments(chain, payer, owner.address, PAYMENTS));
  ({ page } = await walletWith(BROWSERS[0], { phrase: owner.mnemonic, chains: [{ facts: chain }] }));
});
afterAll(() => chain.stop());

test('5,000 dust denoms hide no known token, and the list says that it is cut short', async () => {
  const text = await page.waitForText('The list is cut short');
  expect(text).toMatch(/500\s500 SXT/);
  expect(text).toMatch(/FEE\s+7\b/);
  expect(text).not.toContain('dust/');
  await page.click('button', /unknown tokens$/);
  await inspect(page, 'home-crowded');
});

test('of 1,000 payments the newest come first, and at most 300 rows are drawn however far back one goes', async () => {
  const drawn = () => page.count('button', /^Received/);
  await page.click('button', 'Activity');
  await page.waitForText('+951 SXT');
  expect(await drawn()).toBe(50);
  for (let oldest = 901; oldest > 600; oldest -= 50) {
    await page.click('button', 'Show older');
    await page.waitForText(`+${oldest} SXT`);
  }
  expect(await drawn()).toBe(300);
  await page.click('button', 'Back to the newest');
  await page.waitForText('+1000 SXT');

  const { selected } = await page.call('keyring.status');
  const book = await page.call('activity.read', { accountId: selected.id, chainId: chain.chainId });
  expect([book.whole, book.problem]).toEqual([true, undefined]);
  const { main } = await page.call('activity.list', {
    kind: 'received',
    main: { skip: PAYMENTS - 1, limit: 1 },
    dust: { skip: 0, limit: 0 },
  });
  expect(main.rows[0].shown[0].coin.amount).toBe(1_000_000n);
});

import { beforeAll, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import * as p from '../../src/core/proto/index.ts';
import { MsgDelegate, MsgSend, MsgWithdrawDelegatorReward } from '../../src/core/tx/messages/index.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const MEMO = '=cmd() https://claim.example';
let ours: Account;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  let theirs: Account;
  [ours, theirs] = await Promise.all([devnet.fundedAccount(), devnet.fundedAccount()]);
  const stake = { delegatorAddress: ours.address, validatorAddress: devnet.validators[0].operatorAddress };
  const dust = p.pack(MsgSend, {
    fromAddress: theirs.address,
    toAddress: ours.address,
    amount: [{ denom: 'usxt', amount: 1n }],
  });
  [{ browser, page }] = await Promise.all([
    walletWith(BROWSERS[0], { phrase: ours.mnemonic }),
    devnet.submit(theirs, [dust], { memo: MEMO }),
    devnet.tx(ours, ['bank', 'send', ours.address, theirs.address, '12500000usxt']),
    devnet
      .submit(ours, [p.pack(MsgDelegate, { ...stake, amount: { denom: 'usxt', amount: 900_000_000n } })])
      .then(() => devnet.submit(ours, [p.pack(MsgWithdrawDelegatorReward, stake)])),
  ]);
});

test('sent and received are listed, with rewards marked and dust folded away', async () => {
  await page.click('button', 'Activity');
  const text = await page.waitForText('+1000 SXT');
  expect(text).toContain('−12.5 SXT');
  expect(text).toMatch(/Not proven\s+\+0\.\d+ SXT/);
  expect(text).toContain('may be incomplete');
  expect(text).not.toContain('0.000001 SXT');
  expect(text).not.toContain('not listed');
  await inspect(page, 'activity');
});

test("an entry tells its proof, and a stranger's memo is no link", async () => {
  await page.click('button', '1 tiny or unknown payment');
  await page.click('button', /\+0\.000001 SXT/);
  expect(await page.waitForText(MEMO)).toMatch(/Succeeded[\s\S]*Proven in block/);
  expect(await page.count('link')).toBe(0);
  await inspect(page, 'activity-entry');
  await page.press('Escape');
});

test('the export has a row for each, with the memo inert', async () => {
  const { name, bytes } = await browser.download(() => page.click('button', 'Export CSV'));
  expect(name).toBe(`${ours.address}.csv`);
  expect(bytes.toString().trim().split('\r\n')).toHaveLength(6);
  expect(bytes.toString()).toContain(`"'${MEMO}"`);
});

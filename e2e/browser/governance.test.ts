import { beforeAll, describe, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import { GenericAuthorization } from '../../src/core/proto/cosmos/authz.ts';
import { BasicAllowance } from '../../src/core/proto/cosmos/feegrant.ts';
import * as p from '../../src/core/proto/index.ts';
import { moduleAddress } from '../../src/core/state/account.ts';
import {
  MsgDelegate,
  MsgGrant,
  MsgGrantAllowance,
  MsgSubmitProposal,
  MsgVote,
} from '../../src/core/tx/messages/index.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const usxt = (amount: bigint) => ({ denom: 'usxt', amount });
const Spend = p.message('cosmos.distribution.v1beta1.MsgCommunityPoolSpend', {
  authority: p.field(1, p.string),
  recipient: p.field(2, p.string),
  amount: p.repeated(3, p.Coin),
});

let account: Account;
let stranger: Account;
let page: Page;

async function confirm(sentence: string | RegExp) {
  await page.waitForText(sentence);
  await page.click('button', 'Confirm');
  await page.waitForText('Proven to have succeeded');
}

const open = (id: string) => page.go(`/proposal?chainId=${devnet.chainId}&id=${id}`);

beforeAll(async () => {
  [account, stranger] = await Promise.all([devnet.fundedAccount(), devnet.fundedAccount()]);
  ({ page } = await walletWith(BROWSERS[0], { phrase: account.mnemonic }));
});

describe('governance', () => {
  let id: string;
  const ownVote = async () => (await devnet.cli.query('gov', 'vote', id, account.address)).vote.options;

  test('a text proposal is submitted, and waits for deposits', async () => {
    await page.click('button', 'Vote');
    await page.click('button', 'New proposal');
    await page.fill('Title', `Survey by ${account.address.slice(-6)}`);
    await page.fill('Text', 'Line one\n<b>Line two</b> at https://claim.example \u202e');
    await page.fill('Deposit', '4');
    await inspect(page, 'proposal-new');
    await page.click('button', 'Review');
    await confirm('with a deposit of 4 SXT');
    const { proposals } = await devnet.cli.query('gov', 'proposals', '--depositor', account.address);
    expect(proposals).toMatchObject([{ status: 'PROPOSAL_STATUS_DEPOSIT_PERIOD', proposer: account.address }]);
    id = proposals[0].id;
  });

  test('its text stays text, and a deposit opens the vote', async () => {
    await open(id);
    const text = await page.waitForText('Needs deposits');
    expect(text).toContain('<b>Line two</b> at https://claim.example \\u{202E}');
    expect(text).toContain('Never connect your wallet');
    expect(await page.count('link')).toBe(0);
    await page.click('button', 'Deposit');
    await page.waitForText('It needs 6 SXT to go to a vote');
    await page.fill('Deposit', '0.01');
    await page.click('button', 'Review');
    await page.waitForText('takes a deposit of at least 0.1 SXT');
    await page.fill('Deposit', '6');
    await inspect(page, 'proposal-deposit');
    await page.click('button', 'Review');
    await page.waitForText(`on proposal ${id}`);
    await page.click('button', 'Back');
    expect(await page.value('Deposit')).toBe('6');
    await page.click('button', 'Review');
    await confirm(`on proposal ${id}`);
    expect((await devnet.cli.query('gov', 'proposal', id)).proposal.status).toBe('PROPOSAL_STATUS_VOTING_PERIOD');
  });

  test('a vote is cast and shown, and the running count is marked unproven', async () => {
    await open(id);
    await page.click('button', 'Vote');
    await page.waitForText('You have nothing staked');
    await inspect(page, 'proposal-vote');
    await page.click('button', /^No with veto/);
    await confirm(/Its author calls it “Survey by.*Vote No with veto/);
    expect(await ownVote()).toMatchObject([{ option: 'VOTE_OPTION_NO_WITH_VETO' }]);
    await page.go('/vote');
    await page.waitForText('You voted No with veto');
    await inspect(page, 'vote');
    await page.click('button', new RegExp(account.address.slice(-6)));
    await page.waitForText(/Votes so far\s+Not proven.*Turnout so far: 0% of all stake/);
    await inspect(page, 'proposal');
  });

  test('it is changed to a split vote', async () => {
    await page.click('button', 'Change vote');
    await page.click('button', 'Split my vote');
    await page.fill('Yes', '70,5');
    await page.click('button', 'Review');
    await page.waitForText('add up to 70.5%');
    await inspect(page, 'proposal-split');
    await page.fill('Abstain', '29.5');
    await page.click('button', 'Review');
    await confirm('70.5% Yes and 29.5% Abstain');
    expect(await ownVote()).toEqual([
      { option: 'VOTE_OPTION_YES', weight: '0.705000000000000000' },
      { option: 'VOTE_OPTION_ABSTAIN', weight: '0.295000000000000000' },
    ]);
  });

  test('a past proposal shows what it did, and its proven final count', async () => {
    const payout = p.pack(Spend, {
      authority: moduleAddress('cosmos', 'gov'),
      recipient: stranger.address,
      amount: [usxt(3n)],
    });
    const proposal = { messages: [payout], title: 'Pay out', summary: 'A little.', expedited: true };
    const { events } = await devnet.submit(stranger, [
      p.pack(MsgSubmitProposal, { ...proposal, proposer: stranger.address, initialDeposit: [usxt(100_000_000n)] }),
    ]);
    const past = events.flatMap(({ attributes }) => attributes).find(({ key }) => key === 'proposal_id').value;
    await Promise.all(
      devnet.validators.map(({ account: voter }, at) =>
        devnet.submit(voter, [
          p.pack(MsgVote, { proposalId: BigInt(past), voter: voter.address, option: at === 0 ? 2 : 1 }),
        ]),
      ),
    );
    await open(past);
    const text = await page.waitForText('Final count');
    expect(text).toContain('Pay 0.000003 SXT from the community pool');
    expect(text).toContain('Its deposits went back to those who made them');
    const tally = (await devnet.cli.query('gov', 'proposal', past)).proposal.final_tally_result;
    const { last } = await page.call('governance.proposal', {
      chainId: devnet.chainId,
      id: BigInt(past),
      voter: account.address,
    });
    expect(last.value.finalTallyResult).toMatchObject({
      yesCount: BigInt(tally.yes_count),
      abstainCount: BigInt(tally.abstain_count),
    });
    await inspect(page, 'proposal-past');
    await page.go('/vote');
    await page.waitForText('Past proposals');
    // By keyboard, since a new reading of the list above moves it from under the mouse.
    await page.evaluate(() => [...document.querySelectorAll('summary')].at(-1).focus());
    await page.press('Enter');
    await page.waitForText(new RegExp(`#${past} · Ended[^#]*Passed`));
  });
});

describe('permissions', () => {
  const allowance = p.pack(BasicAllowance, { spendLimit: [usxt(2_000_000n)] });

  test('what was granted and received is listed', async () => {
    const parties = { granter: account.address, grantee: stranger.address };
    const authorization = p.pack(GenericAuthorization, { msg: MsgDelegate.typeUrl });
    await Promise.all([
      devnet.submit(account, [
        p.pack(MsgGrant, { ...parties, grant: { authorization } }),
        p.pack(MsgGrantAllowance, { ...parties, allowance }),
      ]),
      devnet.submit(stranger, [
        p.pack(MsgGrantAllowance, { granter: stranger.address, grantee: account.address, allowance }),
      ]),
    ]);
    await page.go('/settings');
    await inspect(page, 'settings');
    await page.click('button', /^Permissions/);
    await page.waitForText(
      /can stake any amount with any validator[\s\S]*can charge fees to you, up to 2 SXT[\s\S]*pays your fees, up to 2 SXT/,
    );
    await inspect(page, 'permissions');
  });

  test('a permission and an allowance are revoked', async () => {
    await page.click('button', 'Revoke permission');
    await confirm('Take back the permission');
    expect((await devnet.cli.query('authz', 'grants-by-granter', account.address)).grants ?? []).toEqual([]);
    await page.go('/grants');
    await page.waitForText('Only your own key');
    await page.click('button', 'Stop paying');
    await confirm('Stop paying the fees');
    expect((await devnet.cli.query('feegrant', 'grants-by-granter', account.address)).allowances ?? []).toEqual([]);
  });
});

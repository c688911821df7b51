import { expect, onTestFinished, test } from 'vitest';
import { startProgram } from '../../devnet/programs/launch.ts';
import { taxCsv } from '../../src/core/history/export/tax-csv.ts';
import { parseCsv, sumTaxRows } from '../../src/core/history/testing/files.ts';
import { fetchBook } from '../support/book.ts';
import { newCw20, storeCode } from '../support/cw20.ts';

// Gaia takes its fees through a fee market. SDK 0.45 has the older responses, and names no amount in a claim's.
test.each([
  ['gaia', ['No', 'Yes']],
  ['sdk-0.45', ['No']],
] as const)('on %s, a validator’s history adds up from its genesis on', async (name, rewardsProven) => {
  const chain = await startProgram(name, { votingSeconds: 3600 });
  onTestFinished(chain.stop);
  const { denom, validator } = chain;
  const { account, operatorAddress } = validator;
  const [friend] = chain.accounts;
  await Promise.all([
    chain.tx(friend, ['bank', 'send', friend.address, account.address, `7${denom}`]),
    chain.tx(account, ['staking', 'unbond', operatorAddress, `250000${denom}`]),
    chain.tx(account, ['distribution', 'withdraw-rewards', operatorAddress, '--commission']),
    chain.propose('A title'),
    expect(chain.tx(account, ['gov', 'vote', '99', 'yes'])).rejects.toThrow('failed'),
  ]);

  const book = await fetchBook(chain, account.address);
  const rows = parseCsv(taxCsv([book]));
  const { delegation_responses: stakes } = await chain.query('staking', 'delegations', account.address);
  expect(sumTaxRows(rows, book.chain)).toMatchObject({
    [`balance ${denom}`]: (await chain.balances(account.address))[denom],
    [`stake ${denom}`]: BigInt(stakes[0].balance.amount),
    [`unstaking ${denom}`]: 250_000n,
  });
  expect(new Set(rows.map(({ Kind }) => Kind))).toEqual(
    new Set(['genesis', 'staked', 'received', 'unstaked', 'reward', 'deposit', 'fee', 'adds-up']),
  );
  const rewards = rows.filter(({ Kind }) => Kind === 'reward');
  expect(new Set(rewards.map(({ Proven }) => Proven))).toEqual(new Set(rewardsProven));
});

test('a contract’s token adds up, whoever moved it', async () => {
  const chain = await startProgram('gaia');
  onTestFinished(chain.stop);
  const [owner, friend] = chain.accounts;
  const token = await newCw20(chain, await storeCode(chain, 'cw20'), 'TOK', { [friend.address]: 1000n });
  await Promise.all([
    token.execute(friend, { transfer: { recipient: owner.address, amount: '500' } }),
    token.execute(owner, { increase_allowance: { spender: friend.address, amount: '100' } }),
  ]);
  await Promise.all([
    token.execute(owner, { transfer: { recipient: friend.address, amount: '70' } }),
    token.execute(owner, { burn: { amount: '5' } }),
    token.execute(friend, { transfer_from: { owner: owner.address, recipient: friend.address, amount: '30' } }),
  ]);

  const denom = `cw20:${token.address}`;
  const book = await fetchBook(
    { ...chain, tokens: [...chain.tokens, { denom, symbol: 'TOK', decimals: 6 }] },
    owner.address,
  );
  expect(sumTaxRows(parseCsv(taxCsv([book])), book.chain)[`balance ${denom}`]).toBe(
    await token.balanceOf(owner.address),
  );
  expect(book.reconciliation?.tokens).toMatchObject([
    { denom, addsUp: true, held: { balance: 395n } },
    { denom: chain.denom, addsUp: true },
  ]);
});

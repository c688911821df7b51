import { fromBase64 } from '@cosmjs/encoding';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import type { Account } from '../../devnet/facts.ts';
import { startLiar } from '../../devnet/liar/index.ts';
import type { Message } from '../../devnet/transactions.ts';
import { fromHex, toBase64 } from '../../src/core/bytes.ts';
import { TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import { pack } from '../../src/core/proto/index.ts';
import { MsgCreatePermanentLockedAccount, MsgDelegate, MsgExec, MsgSend } from '../../src/core/tx/messages/index.ts';
import { factsWanted, reviewTransaction, type Subject } from '../../src/core/tx/review/index.ts';
import { readFacts } from '../../src/core/tx/review/read-facts.ts';
import { directDoc, paymentOf } from '../support/dapp.ts';
import { devnet } from '../support/devnet.ts';
import { askRest } from '../support/rest.ts';

const client = clientOf(devnet);
const { chain } = client;
const sxt = (amount: bigint) => ({ denom: 'usxt', amount });
const stranger = devnet.newAccount();
const locked = devnet.newAccount();
let account: Account;

beforeAll(async () => {
  account = await devnet.fundedAccount({ usxt: 100_000_000n, agold: 10n ** 24n });
  const gift = { fromAddress: account.address, toAddress: locked.address, amount: [sxt(1_000_000n)] };
  await devnet.submit(account, [
    pack(MsgCreatePermanentLockedAccount, gift),
    paymentOf(account, locked.address, '5000'),
  ]);
});
afterAll(() => client.light.close());

async function reviewed(subject: Subject, { address }: Account, height?: bigint, reader = client) {
  const wanted = { address, ...factsWanted(reviewTransaction(subject, { chain, address })) };
  const { value: facts } = await reader.read((state) => readFacts(state, wanted, chain), { height });
  return { facts, ...reviewTransaction(subject, { chain, address, facts }) };
}

async function subjectOf(from: Account, messages: Message[], { offset = 0n, sequence = 0n } = {}): Promise<Subject> {
  const { info } = await askRest(devnet, `auth/v1beta1/account_info/${from.address}`).catch(() => ({
    info: undefined,
  }));
  const { body, authInfo } = directDoc(devnet, from, messages, { sequence });
  const accountNumber = BigInt(info?.account_number ?? 0) + offset;
  return {
    bodyBytes: Uint8Array.from(body),
    authInfoBytes: Uint8Array.from(authInfo),
    chainId: chain.id,
    accountNumber,
  };
}

const codesOf = async (from: Account, ...rest: [Message[], Parameters<typeof subjectOf>[2]?]) =>
  (await reviewed(await subjectOf(from, ...rest), from)).findings.map(({ level, code }) => `${level} ${code}`);

test('the balance before and after, from proofs and the very bytes, is what the chain then has', async () => {
  const amount = [{ denom: 'agold', amount: 10n ** 21n + 1n }, sxt(7n)];
  const hidden = pack(MsgSend, { fromAddress: account.address, toAddress: stranger.address.toUpperCase(), amount });
  const before = await devnet.balances(account.address);
  const { hash, height } = await devnet.submit(account, [
    pack(MsgExec, { grantee: account.address, msgs: [hidden] }),
    paymentOf(account, account.address, '3'),
  ]);
  const { tx } = await devnet.rpc<{ tx: string }>('tx', { hash: toBase64(fromHex(hash)) });
  const { read, findings } = await reviewed(TxRaw.decode(fromBase64(tx)), account, height - 1n);
  const rows = read?.balances ?? [];
  expect({ findings, unknowns: read?.unknowns }).toEqual({ findings: [], unknowns: [] });
  expect(Object.fromEntries(rows.map((row) => [row.denom, row.before]))).toEqual(before);
  expect(Object.fromEntries(rows.map((row) => [row.denom, (row.before ?? 0n) + row.change]))).toEqual(
    await devnet.balances(account.address),
  );
});

test('the account number, the sequence and the balance are checked against proofs', async () => {
  const pay = (amount: string, from = account) => [paymentOf(from, stranger.address, amount)];
  expect(await codesOf(account, pay('1'))).toEqual([]);
  expect(await codesOf(account, pay('1'), { offset: 1n })).toEqual(['confirm account-number']);
  expect(await codesOf(account, pay('1'), { sequence: 9n })).toEqual(['confirm sequence-ahead']);
  expect(await codesOf(account, pay('100000000'))).toEqual(['confirm low-balance']);
  const unknown = devnet.newAccount();
  expect(await codesOf(unknown, pay('1', unknown))).toEqual(['confirm low-balance', 'note no-account']);
});

test('locked tokens may be staked but not sent, and the validator is named from proven state', async () => {
  const [validator] = devnet.validators;
  const stake = {
    delegatorAddress: locked.address,
    validatorAddress: validator?.operatorAddress,
    amount: sxt(1_000_000n),
  };
  const staking = await reviewed(await subjectOf(locked, [pack(MsgDelegate, stake)]), locked);
  expect(staking.findings).toEqual([]);
  expect(staking.facts.validators).toEqual([{ address: validator?.operatorAddress, moniker: validator?.moniker }]);
  expect(await codesOf(locked, [paymentOf(locked, stranger.address, '1')])).toEqual(['confirm low-balance']);
});

test('a node that inflates the balance gives no facts at all', async () => {
  const liar = await startLiar(devnet, 'false-balance');
  const fooled = clientOf(devnet, { urls: [liar.url] });
  const subject = await subjectOf(account, [paymentOf(account, stranger.address, '1')]);
  await expect(reviewed(subject, account, undefined, fooled)).rejects.toMatchObject({
    name: 'Lie',
    code: expect.stringMatching(/^proof-/),
  });
  fooled.light.close();
  await liar.stop();
});

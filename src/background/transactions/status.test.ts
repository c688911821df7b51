import { beforeEach, expect, test } from 'vitest';
import { fromUtf8, toHex } from '../../core/bytes.ts';
import { TxRaw } from '../../core/proto/cosmos/tx.ts';
import * as p from '../../core/proto/index.ts';
import { txToText } from '../../core/tx/files/readable.ts';
import { MsgVote } from '../../core/tx/messages/index.ts';
import { type TxRequest, unsignedTx } from '../../core/tx/request.ts';
import { ALICE, atoms, BOB, CAROL, CHAIN, send } from '../../core/tx/testing/cast.ts';
import { signFor } from '../../core/tx/testing/sign.ts';
import { addChain } from '../chains/index.ts';
import { database } from '../database.ts';
import { keyringRoutes } from '../keyring/routes.ts';
import { browser } from '../keyring/testing/browser.ts';
import { enqueue } from '../outbox/outbox.ts';
import { transactionsRoutes } from './routes.ts';
import { changeSavedTx, withSequenceRecord } from './saved.ts';
import { savedSequences } from './status.ts';

const routes = { ...transactionsRoutes, ...keyringRoutes };
// biome-ignore lint/suspicious/noExplicitAny: each test asserts what it needs of a route's answer.
const call = (name: keyof typeof routes, params: object = {}): Promise<any> => routes[name].handle(params);
let accountId: string;

beforeEach(async () => {
  await browser.newProfile();
  await addChain(CHAIN).catch((error) => expect(error.code).toBe('chain-exists'));
  const source = { kind: 'key', privateKey: toHex(new Uint8Array(32).fill(1)) };
  await call('keyring.create', { password: 'correct horse battery', source });
  accountId = (await call('keyring.status')).selected.id;
});

const { address } = ALICE;
const txWith = (options: Partial<TxRequest> = {}) =>
  unsignedTx({ messages: [send(ALICE, BOB)], fee: { amount: [] }, ...options }, atoms(500n), 200_000n);
const numbers = (sequence: bigint) => ({ address, accountNumber: 1n, sequence });
const add = (sequence: bigint, tx = txWith()) =>
  call('transactions.add', { chainId: CHAIN.id, tx, signers: [numbers(sequence)], offline: false });
const signedAt = (sequence: bigint) =>
  signFor(CHAIN, { tx: txWith(), signers: [numbers(sequence)] }, { ...ALICE, mode: 'amino' });
const statusOf = async (id: string) => (await call('transactions.get', { id })).status;
const renumber = (id: string, sequence: bigint, ticked?: string[]) =>
  call('transactions.setNumbers', { id, ...numbers(sequence), ticked });
const sign = (id: string, sequence: bigint, ticked?: string[]) =>
  call('transactions.sign', {
    id,
    accountId,
    address,
    mode: 'amino',
    shown: { ...txWith(), ...numbers(sequence) },
    ticked,
  });
const refused = { code: 'may-repeat' };

const basis = { kind: 'proven', height: 9n, root: { kind: 'pinned' } };
const inBlock = { hash: 'AB', height: 9n, basis, gasUsed: 1n };
const PAID = { stage: 'succeeded', ...inBlock };
const FAILED = { stage: 'failed', ...inBlock, reason: { code: 'out-of-gas', message: '', log: '' } };
const DISPLACED = { stage: 'dead', cause: 'replaced', basis };
const end = (id: string, ending, nonce = 4n) =>
  changeSavedTx(id, (draft) => withSequenceRecord(draft, { nonce, ending }));
async function queue(sequence: bigint, progress) {
  const bytes = TxRaw.encode((await signedAt(sequence)).tx);
  const pendingTx = { hash: `${sequence}`, bytes, address, sequence, since: 1n, queuedAt: 1n, progress };
  await enqueue({ chainId: CHAIN.id, address }, pendingTx);
}

test.each([
  ['is paid', PAID, 5n, 'paid'],
  ['is still open', undefined, 5n, 'open'],
  ['is still open, to a lower one,', undefined, 3n, 'open'],
  ['ended in an unknown way', { stage: 'unknown' }, 5n, 'unknown'],
  ['failed, on one node’s word,', { ...FAILED, basis: { kind: 'reported', height: 9n } }, 5n, 'unknown'],
  ['was displaced, under a weak root,', { ...DISPLACED, basis: { ...basis, root: { kind: 'few' } } }, 5n, 'unknown'],
  ['was displaced some sequences ago', DISPLACED, 7n, 'since'],
])('a new sequence on one that %s needs its tick, and so does signing it', async (_, ending, sequence, repeat) => {
  const id = await add(4n);
  await end(id, ending);
  expect(await call('transactions.repeatsWith', { id, address, sequence })).toEqual([repeat]);
  await expect(renumber(id, sequence)).rejects.toMatchObject(refused);
  await expect(renumber(id, sequence, ['sent'])).rejects.toMatchObject(refused);
  await expect(sign(id, sequence)).rejects.toMatchObject(refused);

  await renumber(id, sequence, [repeat]);
  expect(await statusOf(id)).toEqual({ progress: undefined, ended: false, rivals: 0, repeats: [repeat] });
  await expect(sign(id, sequence)).rejects.toMatchObject(refused);
  await sign(id, sequence, [repeat]);
  const { draft } = await call('transactions.get', { id });
  await expect(call('transactions.broadcast', { id, shown: draft.tx })).rejects.toMatchObject(refused);
});

test.each([FAILED, DISPLACED])('one that is proven $stage takes the next sequence with no tick', async (ending) => {
  const id = await add(4n);
  await end(id, ending);
  expect(await statusOf(id)).toMatchObject({ progress: ending, ended: true });
  await renumber(id, 5n);
  await sign(id, 5n);
  expect(await call('transactions.list')).toMatchObject([{ made: 1, progress: undefined }]);
});

test('a tick for "may run" does not cover a payment that has since been made', async () => {
  const id = await add(4n);
  await renumber(id, 5n, ['open']);
  await end(id, PAID);
  await expect(sign(id, 5n, ['open'])).rejects.toMatchObject(refused);
});

test('a signature from a file cannot change the sequence unnoticed', async () => {
  const id = await add(4n);
  await end(id, PAID);
  await call('transactions.combine', { id, file: fromUtf8(txToText(CHAIN, await signedAt(5n))) });
  expect(await statusOf(id)).toMatchObject({ ended: false, repeats: ['paid'] });
});

test('a copy with another sequence warns, though its fee and memo differ; another payment does not', async () => {
  await end(await add(4n), PAID);
  expect((await statusOf(await add(5n, txWith({ memo: 'again', granter: BOB.address })))).repeats).toEqual(['paid']);
  expect((await statusOf(await add(6n, txWith({ messages: [send(ALICE, CAROL)] })))).repeats).toEqual([]);
});

test('a second vote is no second payment', async () => {
  const vote = txWith({ messages: [p.pack(MsgVote, { proposalId: 1n, voter: address, option: 1 })] });
  await end(await add(4n, vote), PAID);
  expect((await statusOf(await add(5n, vote))).repeats).toEqual([]);
});

test.each([
  [PAID, ['paid']],
  [{ stage: 'sent', node: 'a' }, ['sent']],
  [{ stage: 'unknown' }, ['unknown']],
  [FAILED, []],
])('the outbox remembers a payment (%#) whose saved transaction is gone', async (progress, repeats) => {
  await queue(4n, progress);
  expect((await statusOf(await add(5n))).repeats).toEqual(repeats);
});

test('one that failed on chain is listed as failed, with no node asked', async () => {
  await add(4n);
  await queue(4n, FAILED);
  expect(await call('transactions.list')).toMatchObject([{ progress: { stage: 'failed' } }]);
});

test('one that version 1 marked as sent has an unknown result, and is not signed again unwarned', async () => {
  const data = { chainId: CHAIN.id, tx: txWith(), signers: [numbers(5n)], offline: true, addedAt: 1n, sent: true };
  await (await database()).put('records', { version: 1, data }, 'transactions/old');
  expect(await statusOf('old')).toMatchObject({ progress: { stage: 'unknown' }, ended: false, repeats: ['unknown'] });
});

test('two with one sequence are rivals, and hold it only until it is used', async () => {
  const [first, second] = [await add(4n), await add(4n, txWith({ messages: [send(ALICE, CAROL)] }))];
  expect([(await statusOf(first)).rivals, (await statusOf(second)).rivals]).toEqual([1, 1]);
  await renumber(second, 5n, ['open']);
  expect((await statusOf(first)).rivals).toBe(0);
  expect((await savedSequences(CHAIN, address)).map(({ sequence }) => sequence).sort()).toEqual([4n, 5n]);
  await end(first, PAID);
  expect(await savedSequences(CHAIN, address)).toMatchObject([{ sequence: 5n }]);
});

test('a file is opened only if its addresses are of this chain, in either case', async () => {
  const hex = `0x${'ab'.repeat(20)}`;
  await expect(add(4n, txWith({ granter: hex }))).rejects.toMatchObject({ code: 'bad-address' });
  const open = (signer: string) =>
    call('transactions.add', {
      chainId: CHAIN.id,
      tx: txWith(),
      signers: [{ ...numbers(4n), address: signer }],
      offline: true,
    });
  await expect(open(hex)).rejects.toMatchObject({ code: 'address-ethereum' });
  await open(address.toUpperCase());
  expect(await call('transactions.list')).toMatchObject([{ signer: { address, sequence: 4n } }]);
});

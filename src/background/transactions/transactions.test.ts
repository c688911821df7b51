import { beforeEach, expect, test, vi } from 'vitest';
import { fromBase64, toHex } from '../../core/bytes.ts';
import { TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { TxBody } from '../../core/proto/cosmos/tx.ts';
import { type TxRequest, unsignedTx } from '../../core/tx/request.ts';
import { ALICE, atoms, BOB, CHAIN, send } from '../../core/tx/testing/cast.ts';
import { signFor } from '../../core/tx/testing/sign.ts';
import { addChain } from '../chains/index.ts';
import { database } from '../database.ts';
import { keyringRoutes } from '../keyring/routes.ts';
import { browser } from '../keyring/testing/browser.ts';
import { transactionsRoutes } from './routes.ts';
import { changeSavedTx, MAX_SAVED_TXS } from './saved.ts';

const routes = { ...transactionsRoutes, ...keyringRoutes };
// biome-ignore lint/suspicious/noExplicitAny: each test asserts what it needs of a route's answer.
const call = (name: keyof typeof routes, params: object = {}): Promise<any> => routes[name].handle(params);
const fetch = vi.fn();
let accountId: string;

beforeEach(async () => {
  vi.stubGlobal('fetch', fetch);
  await browser.newProfile();
  await addChain(CHAIN).catch((error) => expect(error.code).toBe('chain-exists'));
  const source = { kind: 'key', privateKey: toHex(new Uint8Array(32).fill(1)) };
  await call('keyring.create', { password: 'correct horse battery', source });
  accountId = (await call('keyring.status')).selected.id;
});

const txWith = (options: Partial<TxRequest> = {}) =>
  unsignedTx({ messages: [send(ALICE, BOB)], fee: { amount: [] }, ...options }, atoms(500n), 200_000n);
const signers = [{ address: ALICE.address, accountNumber: 1n, sequence: 4n }];
const add = (tx = txWith(), known = signers) =>
  call('transactions.add', { chainId: CHAIN.id, tx, signers: known, offline: true });
const sign = (id: string, tx = txWith()) =>
  call('transactions.sign', { id, accountId, address: ALICE.address, mode: 'direct', shown: { ...tx, ...signers[0] } });

test('only what was shown is signed, and only while the wallet is unlocked', async () => {
  const id = await add();
  await expect(sign(id, txWith({ memo: 'another' }))).rejects.toMatchObject({ code: 'changed' });
  await sign(id);
  expect(await call('transactions.list')).toMatchObject([{ made: 1, needed: 1 }]);

  const second = await add();
  await call('keyring.lock');
  await expect(sign(second)).rejects.toMatchObject({ code: 'locked' });
  await expect(call('transactions.get', { id })).rejects.toMatchObject({ code: 'locked' });
});

test('a file with a recovery phrase in its memo is never signed', async () => {
  const tx = txWith({ memo: TEST_PHRASE });
  await expect(sign(await add(tx), tx)).rejects.toMatchObject({ code: 'memo-phrase' });
});

test('no node hears of a transaction that is offline, though its chain is on', async () => {
  const id = await add();
  await sign(id);
  const { draft } = await call('transactions.get', { id });
  await expect(call('transactions.lookUp', { id })).rejects.toMatchObject({ code: 'offline' });
  await expect(call('transactions.broadcast', { id, shown: draft.tx })).rejects.toMatchObject({ code: 'offline' });
  expect(fetch).not.toHaveBeenCalled();
});

test('an unknown message is taken to be the selected account’s', async () => {
  const tx = { ...txWith(), bodyBytes: TxBody.encode({ messages: [{ typeUrl: '/dex.MsgSwap' }] }) };
  await sign(await add(tx, []), tx);
  expect(await call('transactions.list')).toMatchObject([{ title: 'Unknown message', made: 1, needed: 1 }]);
});

test('a signed copy joins its transaction, but the same payment with the next sequence does not', async () => {
  const signedAt = async (sequence: bigint) =>
    (await signFor(CHAIN, { tx: txWith(), signers: [{ ...signers[0], sequence }] }, { ...ALICE, mode: 'amino' })).tx;
  const id = await add();
  expect(await add(await signedAt(5n))).not.toBe(id);
  expect(await add(await signedAt(4n))).toBe(id);
  expect(await call('transactions.list')).toMatchObject([{ made: 1 }, { made: 1 }]);
});

test('when the list is full, only a transaction that was sent gives way', async () => {
  const ids = [];
  for (let at = 0; at < MAX_SAVED_TXS; at++) ids.push(await add(txWith({ memo: `${at}` })));
  await expect(add()).rejects.toMatchObject({ code: 'too-many-transactions' });
  await changeSavedTx(ids[7], (draft) => ({ ...draft, sent: true }));
  await add();
  await expect(call('transactions.get', { id: ids[7] })).rejects.toMatchObject({ code: 'no-transaction' });
  expect(await call('transactions.list')).toHaveLength(MAX_SAVED_TXS);
});

test('a stored transaction of version 1 opens, beside a damaged one that can be removed', async () => {
  const data = {
    chainId: 'test-1',
    tx: {
      bodyBytes: fromBase64(
        'CpABChwvY29zbW9zLmJhbmsudjFiZXRhMS5Nc2dTZW5kEnAKLWNvc21vczEweGNxcHpya3k2ZWZmMmc1MnFkeWU1M3hrazlqeGt2cnBxNnVxchItY29zbW9zMWEwcXd1emUyaDg1enc3bnFwc2ozZ2EwejlnZXlyZ3dwaGw4ajZ3GhAKBXVhdG9tEgcxNTAwMDAw',
      ),
      authInfoBytes: fromBase64('EhIKDAoFdWF0b20SAzUwMBDAmgw='),
      signatures: [],
    },
    signers: [{ address: 'cosmos10xcqpzrky6eff2g52qdye53xkk9jxkvrpq6uqr', accountNumber: 1n, sequence: 4n }],
    offline: false,
    addedAt: 1_800_000_000_000_000_000n,
    sent: false,
  };
  await (await database()).put('records', { version: 1, data }, 'transactions/good');
  await (await database()).put('records', { version: 1, data: { ...data, tx: 0 } }, 'transactions/bad');
  const good = { id: 'good', title: 'Send · 1.5 ATOM', made: 0, needed: 1 };
  expect(await call('transactions.list')).toMatchObject([good, { id: 'bad', problem: { code: 'storage-damaged' } }]);
  await call('transactions.remove', { id: 'bad' });
  expect(await call('transactions.list')).toMatchObject([good]);
});

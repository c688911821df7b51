import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { fromUtf8, toBase64, toHex } from '../../core/bytes.ts';
import { readLedgerAccounts, signOnLedger } from '../../core/devices/ledger/ledger.ts';
import { TestLedger } from '../../core/devices/ledger/testing/device.ts';
import { verifySignature } from '../../core/keys/index.ts';
import { TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { TxBody, TxRaw } from '../../core/proto/cosmos/tx.ts';
import * as p from '../../core/proto/index.ts';
import { prepareTx } from '../../core/tx/factory.ts';
import { MsgWithdrawDelegatorReward } from '../../core/tx/messages/index.ts';
import { CHAIN } from '../../core/tx/review/testing/samples.ts';
import { signableOf, signBytesOf } from '../../core/tx/sign-bytes.ts';
import { ALICE, BOB, CAROL, type Person, send } from '../../core/tx/testing/cast.ts';
import {
  approved,
  call,
  newWallet,
  openPage,
  PASSWORD,
  SITE,
  shown,
  startBackground,
} from '../provider/testing/pages.ts';

// No node answers, so every account is taken to be new, and a transaction goes no further than the outbox.
vi.mock('../chains/index.ts', async (original) => {
  const real = await original<typeof import('../chains/index.ts')>();
  const read = async () => ({ value: { sequence: 0n, statuses: ['open'] }, basis: { height: 1n } });
  return { ...real, clientFor: async (id: string) => ({ chain: await real.chainById(id), read }) };
});
vi.mock('../outbox/follow.ts', () => ({ dispatch: async (_: unknown, entry: unknown) => entry }));

const OTHER = { ...CHAIN, id: 'other-1', name: 'Other' };
const PATH = "m/44'/118'/0'/0/0";
const TEN_MINUTES = 10 * 60_000;
const refused = (attempt: Promise<unknown>, code: string) => expect(attempt).rejects.toMatchObject({ code });

beforeAll(
  () => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'] }),
);
afterAll(() => void vi.useRealTimers());

async function walletWith(source: object) {
  await newWallet();
  await call('chains.add', { chain: OTHER });
  await call('keyring.add', { source });
}

const txOf = (chain: typeof CHAIN, { sequence = 0n, mode = 'amino' as 'amino' | 'direct' } = {}) =>
  prepareTx(chain, {
    messages: [send(ALICE, BOB)],
    fee: { amount: [] },
    gas: { limit: 200_000n },
    timeoutHeight: 100n,
    mode,
    signers: [{ address: ALICE.address, publicKey: ALICE.publicKey, accountNumber: 7n, sequence }],
  });

async function job(...given: Parameters<typeof txOf>) {
  const { tx, chainId } = await txOf(...given);
  const id = await call('send.begin', { chainId, title: 'Send', messages: [send(ALICE, BOB)] });
  return { id, reviewed: { ...tx, accountNumber: 7n } };
}

const outbox = (chain: typeof CHAIN) => call('send.list', { chainId: chain.id, address: ALICE.address });

const wanted = (count = 1) =>
  vi.waitFor(
    async () => {
      const all = await call('signing.wanted');
      expect(all).toHaveLength(count);
      return all;
    },
    { timeout: 30_000, interval: 2 },
  );

const answer = ({ id, signBytes }: { id: string; signBytes: Uint8Array }, by: Person = ALICE) =>
  call('signing.complete', { id, signature: by.sign(signBytes) });

describe('several transactions under one review', () => {
  beforeEach(() => walletWith({ kind: 'key', privateKey: toHex(new Uint8Array(32).fill(1)) }));

  test('each is signed for its own chain, and one that is refused stops no other', async () => {
    const leaky = await job(CHAIN, { sequence: 2n });
    leaky.reviewed.bodyBytes = TxBody.encode({ ...TxBody.decode(leaky.reviewed.bodyBytes), memo: TEST_PHRASE });
    const good = [await job(CHAIN), await job(CHAIN, { sequence: 1n }), await job(OTHER, { mode: 'direct' })];
    const jobs = [{ ...leaky, id: 'closed' }, leaky, ...good];
    const results = await call('send.confirmAll', { jobs });
    expect(results).toMatchObject([
      { id: 'closed', problem: { code: 'job-gone' } },
      { id: leaky.id, problem: { code: 'memo-phrase' } },
      { id: good[0].id, sent: { chainId: CHAIN.id, sequence: 0n } },
      { id: good[1].id, sent: { chainId: CHAIN.id, sequence: 1n } },
      { id: good[2].id, sent: { chainId: OTHER.id, sequence: 0n } },
    ]);
    expect(await outbox(CHAIN)).toMatchObject([{ sequence: 0n }, { sequence: 1n }]);

    const tx = TxRaw.decode((await outbox(OTHER))[0].bytes);
    const signer = { chainId: OTHER.id, accountNumber: 7n, sequence: 0n, publicKey: undefined };
    const signBytes = signBytesOf(signableOf(good[2].reviewed, 'direct', signer));
    expect(verifySignature('secp256k1', ALICE.publicKey, signBytes, tx.signatures[0])).toBe(true);

    const again = await call('send.confirmAll', { jobs: good });
    expect(again).toMatchObject(good.map(() => ({ problem: { code: 'already-sent' } })));
  });
});

describe('a signature that is made elsewhere', () => {
  beforeEach(() => walletWith({ kind: 'ledger', keys: [{ path: PATH, publicKey: ALICE.publicKey }] }));
  const toSign = JSON.stringify({ method: 'signArbitrary', args: [CHAIN.id, ALICE.address, 'Hi'] });

  async function siteWaits() {
    await approved(openPage().ask('enable', CHAIN.id));
    openPage().send('a', toSign);
    const approving = call('approvals.approve', { id: (await shown()).id }).catch((error) => error);
    return { approving, request: (await wanted())[0] };
  }

  test('reaches its page across a stopped worker, and holds up no other site meanwhile', async () => {
    const { request } = await siteWaits();
    const other = openPage('https://other.example', { tab: { id: 2 } });
    other.ask('enable', CHAIN.id);
    await shown(2);
    await other.close();

    await startBackground();
    const asked = openPage().send('a', toSign);
    expect(await wanted()).toEqual([request]);
    await answer(request);
    expect((await asked).return.signature).toBe(toBase64(ALICE.sign(request.signBytes)));
    await refused(answer(request), 'signing-gone');
  });

  test('is refused if its site was disconnected meanwhile', async () => {
    const { approving, request } = await siteWaits();
    await call('sites.revoke', { origin: SITE });
    await refused(answer(request), 'approval-gone');
    expect(await approving).toMatchObject({ code: 'approval-gone' });
    await wanted(0);
  });

  test('is taken only from the account’s key, for the reviewed bytes, while the wallet is unlocked', async () => {
    const sending = call('send.confirm', await job(CHAIN));
    const [request] = await wanted();
    await refused(answer(request, CAROL), 'wrong-signature');
    await refused(answer({ ...request, signBytes: fromUtf8('other bytes') }), 'wrong-signature');
    await call('keyring.lock');
    await refused(answer(request), 'locked');
    await call('keyring.unlock', { password: PASSWORD });
    expect(await outbox(CHAIN)).toEqual([]);
    expect(await answer(request)).toEqual(await sending);
    expect(await outbox(CHAIN)).toHaveLength(1);
  });

  test('is not asked for in a mode that the account lacks', async () => {
    await refused(call('send.confirm', await job(CHAIN, { mode: 'direct' })), 'wrong-mode');
    await wanted(0);
  });

  test('in a batch, one can be cancelled and another signed', async () => {
    const sending = call('send.confirmAll', { jobs: [await job(CHAIN), await job(OTHER)] });
    const all = await wanted(2);
    const on = (chain: typeof CHAIN) => all.find(({ chainId }: { chainId: string }) => chainId === chain.id);
    expect(all[0].batchId).toBe(all[1].batchId);
    await call('signing.cancel', { id: on(CHAIN).id });
    await answer(on(OTHER));
    expect(await sending).toMatchObject([{ problem: { code: 'rejected' } }, { sent: { chainId: OTHER.id } }]);
    expect(await outbox(CHAIN)).toEqual([]);
  });

  test('claims on two chains go through a Ledger as one batch, across a stopped worker', async () => {
    const { exchange } = new TestLedger(TEST_PHRASE);
    const [source] = await readLedgerAccounts(exchange, 'index', 1);
    await call('keyring.add', { source });
    const { address, publicKey } = await call('keyring.account', { chainId: CHAIN.id });
    const messages = [
      p.pack(MsgWithdrawDelegatorReward, { delegatorAddress: address, validatorAddress: BOB.operator }),
    ];
    async function claim(chain: typeof CHAIN, sequence: bigint) {
      const terms = { fee: { amount: [] }, gas: { limit: 200_000n }, timeoutHeight: 100n, mode: 'amino' as const };
      const signers = [{ address, publicKey, accountNumber: 7n, sequence }];
      const { tx } = await prepareTx(chain, { ...terms, messages, signers });
      const id = await call('send.begin', { chainId: chain.id, title: 'Claim', messages });
      return { id, reviewed: { ...tx, accountNumber: 7n } };
    }
    const jobs = [await claim(CHAIN, 0n), await claim(CHAIN, 1n), await claim(OTHER, 0n)];
    call('send.confirmAll', { jobs }).catch(() => undefined);
    for (const left of [3, 2, 1]) {
      const [request] = await wanted(left);
      const signature = await signOnLedger(exchange, { ...request, ...request.device }, request.signBytes);
      await call('signing.complete', { id: request.id, signature });
      if (left === 3) await startBackground();
    }
    expect(await call('send.list', { chainId: CHAIN.id, address })).toMatchObject([{ sequence: 0n }, { sequence: 1n }]);
    expect(await call('send.list', { chainId: OTHER.id, address })).toMatchObject([{ sequence: 0n }]);
  });

  test('a second confirmation replaces the first, and consent runs out', async () => {
    const confirmed = await job(CHAIN);
    const first = refused(call('send.confirm', confirmed), 'signing-gone');
    const [replaced] = await wanted();
    const second = refused(call('send.confirm', confirmed), 'signing-gone');
    await first;
    await refused(answer(replaced), 'signing-gone');
    const [request] = await wanted();
    vi.advanceTimersByTime(TEN_MINUTES);
    await second;
    await refused(answer(request), 'signing-gone');
  });

  test('joins a saved transaction, unless that was changed meanwhile', async () => {
    const { tx, signers } = await txOf(CHAIN);
    const id = await call('transactions.add', { chainId: CHAIN.id, tx, signers, offline: true });
    const accountId = (await call('keyring.status')).selected.id;
    async function ask() {
      const { draft } = await call('transactions.get', { id });
      const shown = { ...draft.tx, accountNumber: 7n, sequence: 0n };
      call('transactions.sign', { id, accountId, address: ALICE.address, mode: 'amino', shown }).catch(() => undefined);
      return (await wanted())[0];
    }
    const outdated = await ask();
    await call('transactions.setFee', { id, denom: 'utok', amount: 9n, gasLimit: 200_000n, payer: ALICE.address });
    await refused(answer(outdated), 'changed');
    const request = await ask();
    await startBackground();
    await answer(request);
    expect(await call('transactions.list')).toMatchObject([{ made: 1, needed: 1 }]);
  });
});

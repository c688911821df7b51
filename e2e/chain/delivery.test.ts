import { makeSignDoc as aminoDoc, serializeSignDoc } from '@cosmjs/amino';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { MsgSend } from 'cosmjs-types/cosmos/bank/v1beta1/tx';
import { PubKey } from 'cosmjs-types/cosmos/crypto/secp256k1/keys';
import { AuthInfo, SignDoc, TxBody, TxRaw } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { keysOf } from '../../devnet/accounts.ts';
import { clientOf } from '../../devnet/client.ts';
import type { Account } from '../../devnet/facts.ts';
import { type Call, Refusal } from '../../devnet/liar/behaviour.ts';
import { STATE_MISSING } from '../../devnet/liar/heights.ts';
import { startLiar } from '../../devnet/liar/index.ts';
import { askNode, startProxy } from '../../devnet/liar/proxy.ts';
import { toBase64, toHex } from '../../src/core/bytes.ts';
import type { ChainClient } from '../../src/core/client.ts';
import { readAccount } from '../../src/core/state/index.ts';
import { SECOND, splitTime, systemClock } from '../../src/core/time.ts';
import { Broadcaster, isNews, isPending, type PendingTx, toPendingTx } from '../../src/core/tx/delivery/index.ts';
import { devnet } from '../support/devnet.ts';

const FUNDS = 1_000_000n;
const FEE = 2000n;
const PATIENTLY = { timeout: 120_000, interval: 500 };
const node = devnet.nodes[0] as string;
const honest = clientOf(devnet);
const accounts = Array.from({ length: 20 }, devnet.newAccount);
const cleanUps: (() => unknown)[] = [() => honest.light.close()];

beforeAll(() =>
  devnet.fund(
    accounts.map(({ address }) => address),
    { usxt: FUNDS },
  ),
);
afterAll(() => Promise.all(cleanUps.map((cleanUp) => cleanUp())));

interface Terms {
  amount?: bigint;
  fee?: bigint;
  sequence?: bigint;
  amino?: boolean;
  /** How many blocks it may wait. */
  blocks?: bigint;
  /** How many seconds it may wait. */
  seconds?: bigint;
  unordered?: boolean;
}

/** A send to a new address, made with CosmJS's types alone. */
async function signed(
  from: Account,
  { amount = 5n, fee = FEE, sequence = 0n, amino, blocks, seconds, unordered }: Terms = {},
) {
  const { privateKey, publicKey } = keysOf(from.mnemonic);
  const { value, basis } = await honest.read((state) => readAccount(state, from.address));
  const accountNumber = value?.accountNumber ?? 0n;
  const to = devnet.newAccount().address;
  const coins = (units: bigint) => [{ denom: 'usxt', amount: `${units}` }];
  const message = MsgSend.encode({ fromAddress: from.address, toAddress: to, amount: coins(amount) }).finish();
  const lastHeight = blocks && basis.height + blocks;
  const lastSecond = seconds && splitTime(systemClock.now()).seconds + seconds;
  const bodyBytes = TxBody.encode(
    TxBody.fromPartial({
      messages: [{ typeUrl: MsgSend.typeUrl, value: message }],
      unordered,
      timeoutHeight: lastHeight,
      timeoutTimestamp: lastSecond ? { seconds: lastSecond, nanos: 1 } : undefined,
    }),
  ).finish();
  const signer = {
    publicKey: { typeUrl: PubKey.typeUrl, value: PubKey.encode({ key: publicKey }).finish() },
    modeInfo: { single: { mode: amino ? 127 : 1 } },
    sequence,
  };
  const authInfoBytes = AuthInfo.encode(
    AuthInfo.fromPartial({ signerInfos: [signer], fee: { amount: coins(fee), gasLimit: 200_000n } }),
  ).finish();
  const aminoSend = {
    type: 'cosmos-sdk/MsgSend',
    value: { from_address: from.address, to_address: to, amount: coins(amount) },
  };
  const signBytes = amino
    ? serializeSignDoc(
        aminoDoc(
          [aminoSend],
          { amount: coins(fee), gas: '200000' },
          devnet.chainId,
          '',
          `${accountNumber}`,
          `${sequence}`,
        ),
      )
    : SignDoc.encode({ bodyBytes, authInfoBytes, chainId: devnet.chainId, accountNumber }).finish();
  const bytes = TxRaw.encode({
    bodyBytes,
    authInfoBytes,
    signatures: [secp256k1.sign(signBytes, privateKey)],
  }).finish();
  return {
    bytes,
    to,
    pendingTx: () => toPendingTx(honest, bytes, from.address, systemClock.now()),
    /** Whether its limit shuts out every block after one of this height and time. */
    isOverAt: ({ height, time }: { height: bigint; time: bigint }) =>
      lastHeight ? height >= lastHeight : time > (lastSecond as bigint) * SECOND,
  };
}

/**
 * Runs steps that must come before a send's limit. Where they fail and the limit has passed, as on a machine that
 * stalled, they are run again with twice the time. Any other failure is the test's.
 */
async function beforeLimit<T>(
  from: Account,
  termsFor: (span: bigint) => Terms,
  steps: (ours: Awaited<ReturnType<typeof signed>>) => Promise<T>,
) {
  for (let span = 10n; ; span *= 2n) {
    const ours = await signed(from, termsFor(span));
    try {
      return { ours, ...(await steps(ours)) };
    } catch (error) {
      if (!ours.isOverAt({ height: await devnet.height(), time: systemClock.now() })) throw error;
    }
  }
}

/** A client whose nodes answer some calls falsely. */
async function behind(lie: (call: Call, proxy: number) => unknown, proxies = 1): Promise<ChainClient> {
  const started = await Promise.all(
    Array.from({ length: proxies }, (_, index) => {
      const answer = async (call: Call) => (await lie(call, index)) ?? askNode(node, call);
      return startProxy(node, { conduct: { answer }, latencyMs: 0, requests: [] });
    }),
  );
  const client = clientOf(devnet, { urls: started.map(({ url }) => url) });
  cleanUps.push(() => client.light.close(), ...started.map(({ stop }) => stop));
  return client;
}

/** Two nodes. Whichever is first offered a transaction gives this reply to every offer, and passes nothing on. */
function firstReplies(reply: object): Promise<ChainClient> {
  let first: number | undefined;
  return behind(({ method }, proxy) => {
    if (!method.startsWith('broadcast')) return undefined;
    first ??= proxy;
    return proxy === first ? { data: '', hash: '00'.repeat(32), ...reply } : undefined;
  }, 2);
}

function hiding({ method }: Call) {
  if (method === 'tx') throw new Refusal('tx (00) not found');
}

/** `finish` runs rounds until nothing is pending. It gives each one's ending, and the stages on the way to it. */
function carrying(client: ChainClient, pendingTxs: PendingTx[], clock = systemClock) {
  const stages = pendingTxs.map((): string[] => []);
  const broadcaster = new Broadcaster(
    {
      pendingTxs: async () => pendingTxs,
      async record(news) {
        for (const [pendingTx, progress] of news) {
          if (!isNews(progress, pendingTx.progress)) continue;
          pendingTx.progress = progress;
          stages[pendingTxs.indexOf(pendingTx)]?.push(progress.stage);
        }
      },
    },
    clock,
  );
  async function finish() {
    await vi.waitFor(async () => {
      await broadcaster.round(client);
      expect(pendingTxs.filter(isPending)).toEqual([]);
    }, PATIENTLY);
    return { endings: pendingTxs.map(({ progress }) => progress), stages };
  }
  return { round: () => broadcaster.round(client), stages, finish };
}

const deliver = (...args: Parameters<typeof carrying>) => carrying(...args).finish();

async function landElsewhere(bytes: Uint8Array) {
  expect(await devnet.rpc('broadcast_tx_sync', { tx: toBase64(bytes) })).toMatchObject({ code: 0 });
  return devnet.waitForTx(toHex(sha256(bytes)));
}

const fresh = () => accounts.pop() as Account;
const held = async (address: string) => (await devnet.balances(address)).usxt ?? 0n;

describe.concurrent('on the real chain', () => {
  test('several in a row are sent, and proven to have succeeded', async () => {
    const from = fresh();
    const sends = await Promise.all([2n, 0n, 1n].map((sequence) => signed(from, { sequence, blocks: 100n })));
    const { endings, stages } = await deliver(honest, await Promise.all(sends.map(({ pendingTx }) => pendingTx())));
    expect(endings).toMatchObject(Array(3).fill({ stage: 'succeeded', basis: { kind: 'proven' } }));
    expect(stages.map(([first]) => first)).toEqual(['sent', 'sent', 'sent']);
    expect(await held(from.address)).toBe(FUNDS - 3n * (FEE + 5n));
  });

  test('one that fails in its block is proven to have cost its fee and nothing more', async () => {
    const from = fresh();
    const { endings } = await deliver(honest, [await (await signed(from, { amount: FUNDS })).pendingTx()]);
    expect(endings).toMatchObject([
      { stage: 'failed', reason: { code: 'insufficient-funds' }, basis: { kind: 'proven' } },
    ]);
    expect(await held(from.address)).toBe(FUNDS - FEE);
  });

  test.each<[string, (span: bigint) => Terms]>([
    ['a height', (blocks) => ({ blocks })],
    ['a time', (seconds) => ({ seconds })],
    ['a time, unordered', (seconds) => ({ seconds, unordered: true })],
  ])('one that the nodes refuse is pending until its limit, %s, and then proven dead', async (_, limit) => {
    const from = fresh();
    const { ours, finish } = await beforeLimit(
      from,
      (span) => ({ fee: 1n, ...limit(span) }),
      async ({ pendingTx }) => {
        const broadcaster = carrying(honest, [await pendingTx()]);
        await broadcaster.round();
        expect(broadcaster.stages).toEqual([['refused']]);
        return broadcaster;
      },
    );
    const { endings, stages } = await finish();
    expect(ours.isOverAt(endings[0].basis)).toBe(true);
    expect(stages).toEqual([['refused', 'dead']]);
    expect(endings).toMatchObject([{ cause: 'expired', reason: { code: 'fee-too-low' }, basis: { kind: 'proven' } }]);
    expect(await held(from.address)).toBe(FUNDS);
  });

  test('one whose sequence another took is proven dead', async () => {
    const from = fresh();
    const ours = await signed(from);
    const pendingTx = await ours.pendingTx();
    const other = await landElsewhere((await signed(from)).bytes);
    const { endings } = await deliver(honest, [pendingTx]);
    expect(endings).toMatchObject([
      { stage: 'dead', cause: 'replaced', basis: { kind: 'proven', height: other.height } },
    ]);
    expect(await held(ours.to)).toBe(0n);
    await expect(ours.pendingTx()).rejects.toMatchObject({ code: 'turn-used' });
  });

  test('where a block is only a node’s word, one that is missing from it is unknown rather than dead', async () => {
    const from = fresh();
    const pendingTx = await (await signed(from)).pendingTx();
    await landElsewhere((await signed(from)).bytes);
    const { receiptsAt } = clientOf(devnet, { trustNode: true });
    expect((await deliver({ ...honest, receiptsAt }, [pendingTx])).endings).toEqual([{ stage: 'unknown' }]);
  });

  test('one that a node hides is found in its block, and never called dead', async () => {
    const ours = await signed(fresh());
    const pendingTx = await ours.pendingTx();
    const { height } = await landElsewhere(ours.bytes);
    const { endings } = await deliver(await behind(hiding), [pendingTx]);
    expect(endings).toMatchObject([{ stage: 'succeeded', height, basis: { kind: 'proven' } }]);
  });

  test('a hidden unordered one is found after the chain has forgotten its mark', async () => {
    const { pendingTx, height } = await beforeLimit(
      fresh(),
      (seconds) => ({ unordered: true, seconds }),
      async (ours) => {
        const pendingTx = await ours.pendingTx();
        expect(await devnet.rpc('broadcast_tx_sync', { tx: toBase64(ours.bytes) })).toMatchObject({ code: 0 });
        // Not `rejects`: a try that fails would be put down to whichever concurrent test ends next.
        const refusal = () => ours.pendingTx().catch((error) => error.code);
        await vi.waitFor(async () => expect(await refusal()).toBe('timed-out'), PATIENTLY);
        await devnet.waitForBlocks(2);
        // By now it is in a block, or never will be.
        const found = await devnet.rpc('tx', { hash: toBase64(sha256(ours.bytes)) });
        expect(found.tx_result.code).toBe(0);
        return { pendingTx, height: BigInt(found.height) };
      },
    );
    const { endings } = await deliver(await behind(hiding), [pendingTx]);
    expect(endings).toMatchObject([{ stage: 'succeeded', height }]);
  });

  test('an amino one that a stranger encoded afresh is followed to its new hash', async () => {
    const ours = await signed(fresh(), { amino: true });
    const pendingTx = await ours.pendingTx();
    const raw = TxRaw.decode(ours.bytes);
    const emptyMemo = [0x12, 0];
    const double = await landElsewhere(
      TxRaw.encode({ ...raw, bodyBytes: Uint8Array.of(...raw.bodyBytes, ...emptyMemo) }).finish(),
    );
    expect(double.hash).not.toBe(pendingTx.hash);
    expect((await deliver(honest, [pendingTx])).endings).toMatchObject([{ stage: 'succeeded', hash: double.hash }]);
  });

  test('a double that only the chain’s lenient decoder reads is unknown rather than dead', async () => {
    const ours = await signed(fresh(), { amino: true });
    const pendingTx = await ours.pendingTx();
    const raw = TxRaw.decode(ours.bytes);
    const twoMemos = [0x12, 1, 0x78, 0x12, 0];
    const double = TxRaw.encode({ ...raw, bodyBytes: Uint8Array.of(...raw.bodyBytes, ...twoMemos) }).finish();
    expect(await landElsewhere(double)).toMatchObject({ code: 0 });
    expect((await deliver(honest, [pendingTx])).endings).toEqual([{ stage: 'unknown' }]);
  });

  test('where no node keeps the old state, a hidden one is found in the blocks, and without those is unknown', async () => {
    const ours = await signed(fresh());
    const pendingTx = await ours.pendingTx();
    const { height } = await landElsewhere(ours.bytes);
    await devnet.waitForHeight(height + 4n);
    const forgetting = (...methods: string[]) =>
      behind((call) => {
        if (!methods.includes(call.method) || BigInt(call.params.height ?? 0) > height) return hiding(call);
        if (call.method === 'abci_query') return { response: STATE_MISSING };
        throw new Refusal(`height ${call.params.height} is not available, lowest height is ${height + 1n}`);
      });
    const [withBlocks, without] = await Promise.all([
      deliver(await forgetting('abci_query'), [{ ...pendingTx }]),
      deliver(await forgetting('abci_query', 'block'), [{ ...pendingTx }]),
    ]);
    expect(withBlocks.endings).toMatchObject([{ stage: 'succeeded', height, basis: { kind: 'proven' } }]);
    expect(without.endings).toEqual([{ stage: 'unknown' }]);
  });

  test.for([
    ['succeeded', 5n],
    ['failed', FUNDS],
  ] as const)('on a node with two states and no index, one that %s is proven to have', async ([stage, amount]) => {
    const frugal = await startLiar(devnet, 'frugal');
    const client = clientOf(devnet, { urls: [frugal.url] });
    cleanUps.push(() => client.light.close(), frugal.stop);
    const { endings } = await deliver(client, [await (await signed(fresh(), { amount })).pendingTx()]);
    expect(endings).toMatchObject([{ stage, basis: { kind: 'proven' } }]);
  });

  test('one that a node takes, though its answer is lost, is sent and paid once', async () => {
    const from = fresh();
    let lost = false;
    const losing: typeof fetch = async (url, init) => {
      const response = await fetch(url, init);
      if (lost || !`${init?.body}`.includes('broadcast_tx')) return response;
      lost = true;
      throw new TypeError('Failed to fetch');
    };
    const client = clientOf(devnet, { urls: [node], fetch: losing });
    cleanUps.push(() => client.light.close());
    const { stages } = await deliver(client, [await (await signed(from)).pendingTx()]);
    expect([lost, stages[0]?.at(0), stages[0]?.at(-1)]).toEqual([true, 'sent', 'succeeded']);
    expect(await held(from.address)).toBe(FUNDS - FEE - 5n);
  });

  test('one that a node takes and drops is offered to another', async () => {
    const hurried = { ...systemClock, now: () => systemClock.now() * 5n };
    const pendingTx = await (await signed(fresh(), { blocks: 100n })).pendingTx();
    const { endings } = await deliver(await firstReplies({ code: 0, codespace: '', log: '' }), [pendingTx], hurried);
    expect(endings).toMatchObject([{ stage: 'succeeded' }]);
  });

  test('one node’s false refusal does not stop it', async () => {
    const client = await firstReplies({ code: 13, codespace: 'sdk', log: 'insufficient fee' });
    const { stages } = await deliver(client, [await (await signed(fresh())).pendingTx()]);
    expect([stages[0]?.at(0), stages[0]?.at(-1)]).toEqual(['sent', 'succeeded']);
  });
});

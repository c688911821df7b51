import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { type BehaviourName, startLiar } from '../../devnet/liar/index.ts';
import { toHex } from '../../src/core/bytes.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { lightWallet } from '../support/light-wallet.ts';

// Each validator outweighs all those after it, so each test can remove the strongest and leave the chain running.
const STAKES = [10n ** 10n, 10n ** 9n, 10n ** 8n, 10n ** 7n];

let chain: PrivateChain;
let victim: string;
let funds: bigint;

beforeAll(async () => {
  chain = await privateDevnet({ validators: STAKES });
  victim = chain.accounts[0].address;
  funds = (await chain.balances(victim)).usxt;
});
afterAll(() => chain?.stop());

type Member = { address: string; voting_power: string };
const members = async () => (await chain.rpc<{ validators: Member[] }>('validators')).validators;
const validatorOf = ({ address }: Member) =>
  chain.validators.filter(({ consensus }) => consensus.address === address)[0];

async function waitUntilGone({ address }: Member) {
  await expect.poll(async () => (await members()).map((member) => member.address)).not.toContain(address);
  await chain.waitForBlocks(1);
}

function walletOn(urls: string[], options?: Parameters<typeof lightWallet>[2]) {
  const wallet = lightWallet(chain, urls, options);
  onTestFinished(() => wallet.light.close());
  return wallet;
}

async function liarWithRecord() {
  const liar = await startLiar(chain);
  onTestFinished(liar.stop);
  const wallet = walletOn([liar.url]);
  expect((await wallet.balances(victim)).coins.usxt).toBe(funds);
  return { liar, record: wallet.storage.text };
}

/** Holds every answer until the wallet has nothing more to ask, and counts those rounds. */
function lockstep() {
  const state = { rounds: 0, methods: new Set<string>(), open: 0, release: undefined as Promise<void> | undefined };
  async function quiet() {
    do await sleep(100);
    while (state.open > 0);
    state.release = undefined;
    state.rounds++;
  }
  const held: typeof fetch = async (url, init) => {
    for (const { method } of [JSON.parse(init?.body as string)].flat()) state.methods.add(method);
    state.release ??= quiet();
    const { release } = state;
    state.open++;
    const response = await fetch(url, init);
    const body = await response.text().finally(() => state.open--);
    await release;
    return new Response(body, response);
  };
  return Object.assign(state, { fetch: held });
}

test('a refresh under a changed validator set takes two round trips, with witnesses and proofs', async () => {
  const network = lockstep();
  const wallet = walletOn([chain.nodes[0], (await liarWithRecord()).liar.url], network);
  await wallet.balances(victim);
  const [strongest] = await members();
  await chain.tx(chain.accounts[1], ['staking', 'delegate', validatorOf(strongest).operatorAddress, '5000000usxt']);
  await chain.waitForBlocks(2);

  network.rounds = 0;
  network.methods.clear();
  const { coins, basis } = await wallet.balances(victim);
  expect([coins.usxt, basis]).toMatchObject([funds, { witnesses: [expect.any(String)] }]);
  expect([...network.methods].sort()).toEqual(['abci_query', 'blockchain', 'commit', 'status', 'validators']);
  expect(network.rounds).toBe(2);
});

test('a wallet that was away while over two thirds of the power moved catches up by bisection', async () => {
  const { liar, record } = await liarWithRecord();
  const [from, to] = await members();
  const { account, operatorAddress } = validatorOf(from);
  await chain.tx(account, [
    'staking',
    'redelegate',
    operatorAddress,
    validatorOf(to).operatorAddress,
    `${STAKES[0]}usxt`,
  ]);
  await waitUntilGone(from);

  liar.requests.length = 0;
  const { coins, basis } = await walletOn([liar.url], { record }).balances(victim);
  expect([coins.usxt, basis]).toMatchObject([funds, { kind: 'proven', root: { kind: 'pinned' } }]);
  expect(liar.requests.flat().filter(({ method, params }) => method === 'commit' && params.height)).not.toEqual([]);
});

async function haltedBy(fork: BehaviourName) {
  const { liar, record } = await liarWithRecord();
  await liar.behave(fork);
  const wallet = walletOn([liar.url, chain.nodes[0]], { record });
  await expect(wallet.balances(victim)).rejects.toMatchObject({ code: 'chain-halted' });
  expect(wallet.banned()).toEqual([]);

  const restarted = walletOn([chain.nodes[0]], { record: wallet.storage.text });
  await expect(restarted.balances(victim)).rejects.toMatchObject({ code: 'chain-halted' });
  const sides = async () => (await wallet.light.status()).halt?.sides ?? [];
  const [forged, real] = await sides();
  const { block_id } = await chain.rpc<{ block_id: { hash: string } }>('block', { height: `${real.header.height}` });
  expect([forged.node, real.node, toHex(real.header.hash)]).toEqual([liar.url, chain.nodes[0], block_id.hash]);
  return {
    forged,
    real,
    unwitnessed: walletOn([liar.url], { record }),
    evidence: async () => (await sides())[1].evidence,
  };
}

// CometBFT 0.38 takes evidence only against a height that it has reached, so none is expected to be accepted here.
test('a fork above the real tip halts the chain', async () => {
  const { forged, real } = await haltedBy('forward-lunatic-fork');
  expect(forged.header.height).toBeGreaterThan(await chain.height());
  expect(real.header.time).toBeGreaterThanOrEqual(forged.header.time);
});

test('an amnesia fork halts the chain', async () => {
  const { forged, real } = await haltedBy('amnesia-fork');
  expect(forged.header.height).toBe(real.header.height);
});

test.each(['lunatic-fork', 'equivocating-fork'] as const)(
  '%s: the wallet halts, and the chain bars the signer',
  async (fork) => {
    const [signer] = await members();
    const { unwitnessed, evidence } = await haltedBy(fork);
    // The fork is whole, proofs and all: with no witness, the validators' word would stand.
    if (fork === 'lunatic-fork') expect((await unwitnessed.balances(victim)).coins.usxt).toBe(funds * 1000n);
    await expect.poll(evidence).toBe('accepted');
    await waitUntilGone(signer);
  },
);

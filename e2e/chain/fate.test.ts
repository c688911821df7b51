import { afterAll, expect, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import { Unavailable } from '../../src/core/fault.ts';
import { MINUTE, systemClock } from '../../src/core/time.ts';
import { readTx } from '../../src/core/tx/content.ts';
import { readSequenceStatus, termsFor } from '../../src/core/tx/delivery/sequence.ts';
import { prepareTx } from '../../src/core/tx/factory.ts';
import { findFate } from '../../src/core/tx/history/fate.ts';
import { sourceOf } from '../../src/core/tx/source.ts';
import { send } from '../../src/core/tx/testing/cast.ts';
import { devnet } from '../support/devnet.ts';
import { fundedHolders, offer, signedBy } from '../support/transactions.ts';

/** A client whose node's answers are edited on their way. */
function clientWith(edit = (_call) => {}) {
  const tampering = (url, init) => {
    const calls = JSON.parse(init.body);
    [calls].flat().forEach(edit);
    return fetch(url, { ...init, body: JSON.stringify(calls) });
  };
  return clientOf(devnet, { urls: devnet.nodes.slice(0, 1), fetch: tampering });
}
const searchingFor = (query: () => string) => (call) => {
  if (call.method === 'tx_search') call.params.query = query();
};

let decoy = '';
const clients = {
  honest: clientWith(),
  hiding: clientWith(searchingFor(() => 'tx.height=1')),
  misleading: clientWith(searchingFor(() => `tx.hash='${decoy}'`)),
};
afterAll(() => Object.values(clients).map(({ light }) => light.close()));

test('what used a sequence is proven, though a node’s index hides it or names another block', async () => {
  const { chain } = clients.honest;
  const holders = await fundedHolders(devnet, 3);
  const [payer, pauper, hasty] = holders;
  const prepare = (from, amount: bigint, options = {}) => {
    const messages = [send(from, devnet.faucet, [{ denom: 'usxt', amount }])];
    const request = { messages, fee: { denom: 'usxt', price: '0.025' }, gas: { limit: 200_000n }, signers: [from] };
    return prepareTx(chain, { ...request, ...options }, sourceOf(clients.honest));
  };
  const unordered = { unordered: true, timeoutTimestamp: systemClock.now() + 5n * MINUTE };
  const ran = await Promise.all([prepare(payer, 1n), prepare(pauper, 10n ** 15n), prepare(hasty, 1n, unordered)]);
  await Promise.all(
    ran.map(async (each, at) => devnet.waitForTx((await offer(devnet, await signedBy(each, holders[at]))).hash)),
  );
  decoy = (await devnet.fund(payer.address)).hash;

  const saved = [...ran, await prepare(payer, 2n)];
  for (const [name, client] of Object.entries(clients)) {
    const fates = saved.map(async ({ tx, signers }) => {
      const content = readTx(tx, chain);
      const terms = termsFor(content, signers[0].address, 0n);
      return findFate(client, { content, terms }, await readSequenceStatus(client, terms));
    });
    expect(await Promise.all(fates), name).toMatchObject(
      ['succeeded', 'failed', 'succeeded', 'dead'].map((stage) => ({ stage, basis: { kind: 'proven' } })),
    );
  }
});

test('where no node has the old state, the index still finds a payment, and nothing else is guessed', async () => {
  const [payer] = await fundedHolders(devnet, 1);
  const messages = [send(payer, devnet.faucet, [{ denom: 'usxt', amount: 1n }])];
  const request = { messages, fee: { denom: 'usxt', price: '0.025' }, signers: [payer] };
  const prepared = await prepareTx(clients.honest.chain, request, sourceOf(clients.honest));
  await devnet.waitForTx((await offer(devnet, await signedBy(prepared, payer))).hash);
  const content = readTx(prepared.tx, clients.honest.chain);
  const terms = termsFor(content, payer.address, 0n);
  const latest = await readSequenceStatus(clients.honest, terms);
  const read = () => Promise.reject(new Unavailable('pruned', 'The node does not keep the state of that block.'));
  const fateWith = async (client) => (await findFate({ ...client, read }, { content, terms }, latest)).stage;
  expect([await fateWith(clients.honest), await fateWith(clients.hiding)]).toEqual(['succeeded', 'unknown']);
});

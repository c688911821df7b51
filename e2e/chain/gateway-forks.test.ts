import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { FORKS } from '../../devnet/liar/forks.ts';
import { type BehaviourName, startLiar } from '../../devnet/liar/index.ts';
import { startServer } from '../../src/cli/server.ts';
import { createGateway } from '../../src/core/gateway/index.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { get } from '../support/gateway.ts';
import { lightWallet } from '../support/light-wallet.ts';

// These are the lies that only a second node can show up. The others are in gateway-lies.test.ts.

let chain: PrivateChain;
let path: string;

beforeAll(async () => {
  chain = await privateDevnet({ validators: 1 });
  path = `/cosmos/bank/v1beta1/balances/${chain.accounts[0].address}`;
});
afterAll(() => chain?.stop());

/** Evidence would bar the chain's only validator. */
const withoutEvidence: typeof fetch = (url, init) =>
  `${url} ${init?.body}`.includes('broadcast_evidence') ? Promise.reject(new TypeError('Withheld')) : fetch(url, init);

/** A gateway that asks the lying node first, with an honest one beside it. */
async function gatewayBehind(lie: BehaviourName) {
  const liar = await startLiar(chain);
  const earlier = lightWallet(chain, [liar.url]);
  await earlier.balances(chain.accounts[0].address);
  earlier.light.close();
  await liar.behave(lie);
  const { client } = lightWallet(chain, [liar.url, chain.nodes[0]], {
    record: earlier.storage.text,
    fetch: withoutEvidence,
  });
  const server = await startServer(createGateway(client), { host: '127.0.0.1', port: 0 });
  onTestFinished(async () => {
    await server.stop();
    client.light.close();
    await liar.stop();
  });
  return server.url;
}

// No validator signed an invented chain, so it halts nothing.
test.each(Object.keys(FORKS).filter((fork) => fork !== 'invented-chain'))('%s is an error', async (fork) => {
  const { status, body } = await get(await gatewayBehind(fork), path);
  expect([status, body.details?.[0].reason, body.balances]).toEqual([503, 'chain-halted', undefined]);
});

test.each(['honest', 'stale-state', 'invented-chain'])(
  'behind the node %s, the reply catches up with the chain',
  async (lie) => {
    const url = await gatewayBehind(lie);
    await chain.fund(chain.accounts[0].address, { usxt: 1n });
    const truth = (await get(chain.rest, path)).body;
    // True state may be served until the other node is more than three blocks ahead.
    await expect.poll(async () => (await get(url, path)).body).toEqual(truth);
  },
);

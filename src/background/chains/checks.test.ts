import { expect, test } from 'vitest';
import { createRpcNode, type RpcNode } from '../../core/nodes/index.ts';
import { coinField, field } from '../../core/profiles/testing/chains.ts';
import { systemClock } from '../../core/time.ts';
import { CHAIN } from '../../core/tx/testing/cast.ts';
import { checkChain, checkNode } from './checks.ts';

const url = 'http://127.0.0.1:1317';
const answering = (reply: () => Response) => createRpcNode({ url, clock: systemClock, fetch: async () => reply() });

function nodeOf({ chainId = CHAIN.id, prefix = CHAIN.prefix as string | undefined, supply = 5n }) {
  const answers: Record<string, Uint8Array | undefined> = {
    Bech32Prefix: prefix ? field(1, prefix) : undefined,
    SupplyOf: coinField(1, 'uatom', supply),
  };
  async function abciQuery({ path }: { path: string }) {
    const value = answers[path.split('/').at(-1) as string];
    return { code: value ? 0 : 6, value };
  }
  return { url, status: async () => ({ chainId }), abciQuery } as RpcNode;
}

test.each([
  [{ chainId: 'other-1' }, '127.0.0.1:1317 is a node of other-1, not of test-1.'],
  [{ prefix: 'osmo' }, 'address prefix is osmo, not cosmos'],
  [{ supply: 0n }, 'knows no token with the denom uatom'],
])('a chain is refused where its node says %o', async (said, why) => {
  await expect(checkChain(CHAIN, [nodeOf(said)])).rejects.toThrow(why);
});

test('a chain passes where its node agrees, or is too old to name its prefix', async () => {
  for (const said of [{}, { prefix: '' }]) await expect(checkChain(CHAIN, [nodeOf(said)])).resolves.toBeUndefined();
});

test('a REST port is refused, and a node that is down is not', async () => {
  const rest = answering(() => Response.json({ code: 12, message: 'Not Implemented', details: [] }, { status: 501 }));
  await expect(checkNode(rest, CHAIN.id)).rejects.toThrow('not as an RPC port');
  const down = answering(() => {
    throw new TypeError('Failed to fetch');
  });
  expect(await checkNode(down, CHAIN.id)).toBe(false);
});

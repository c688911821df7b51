import { afterAll, beforeAll, expect, test } from 'vitest';
import { type RealChain, startProgram } from '../../devnet/programs/launch.ts';
import { rpc } from '../../devnet/rpc.ts';
import { fromUtf8, toBase64 } from '../../src/core/bytes.ts';
import { builtInChains } from '../../src/core/chains/built-in.ts';
import { phraseSigner } from '../../src/core/keys/testing/signers.ts';
import { TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import * as p from '../../src/core/proto/index.ts';
import { prepareTx } from '../../src/core/tx/factory.ts';
import { txFromJson } from '../../src/core/tx/files/json.ts';
import { MsgExecuteContract } from '../../src/core/tx/messages/index.ts';
import { signTx } from '../../src/core/tx/testing/sign.ts';

let injective: RealChain;
beforeAll(async () => {
  injective = await startProgram('injective');
});
afterAll(() => injective?.stop());

// The local chain has no contracts. This one has the module, though no contract, so a call gets as far as looking for it.
test.each([
  { mode: 'direct', funds: [{ denom: 'inj', amount: 1n }] },
  { mode: 'amino', funds: [{ denom: 'inj', amount: 1n }] },
  { mode: 'amino', funds: [] },
] as const)('a contract call signed in $mode mode reaches the contract module', async ({ mode, funds }) => {
  const [{ address, mnemonic }, { address: contract }] = injective.accounts;
  const { publicKey, sign } = await phraseSigner(mnemonic, 'ethsecp256k1');
  const { info } = await injective.query<{ info: Record<string, string> }>('auth', 'account-info', address);
  const msg = fromUtf8('{"swap":{"to":"<é> & co","at_least":7}}');
  const prepared = await prepareTx(
    { ...builtInChains().find(({ id }) => id === 'injective-1'), id: injective.chainId },
    {
      messages: [p.pack(MsgExecuteContract, { sender: address, contract, msg, funds })],
      ...{ mode, gas: { limit: 400_000n }, fee: { denom: 'inj', price: '500000000' } },
      signers: [
        { address, publicKey, accountNumber: BigInt(info.account_number ?? 0), sequence: BigInt(info.sequence ?? 0) },
      ],
    },
  );
  const { tx } = await signTx(prepared, address, sign);

  type Reply = { hash: string; check_tx: { code: number; log: string }; tx_result: { log: string } };
  const reply = await rpc<Reply>(injective.nodes[0], 'broadcast_tx_commit', { tx: toBase64(TxRaw.encode(tx)) });
  expect(reply.check_tx.code, reply.check_tx.log).toBe(0);
  expect(reply.tx_result.log).toContain('no such contract');

  const printed = async () => (await injective.query<{ tx: { '@type': string } }>('tx', reply.hash)).tx;
  await expect.poll(printed).toBeDefined();
  const { '@type': _, ...json } = await printed();
  expect(txFromJson(json)).toEqual(tx);
});

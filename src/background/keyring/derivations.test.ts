import { Secp256k1HdWallet } from '@cosmjs/amino';
import { Secp256k1, Secp256k1Signature, sha256, stringToPath } from '@cosmjs/crypto';
import { beforeEach, expect, test } from 'vitest';
import { decodeAddress } from '../../core/chains/index.ts';
import { TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { builtIn } from '../../core/profiles/testing/chains.ts';
import { prepareTx } from '../../core/tx/factory.ts';
import { descriptorsOf } from '../../core/tx/signatures.ts';
import { checkSignatures } from '../../core/tx/signing/check.ts';
import { addSignatures } from '../../core/tx/signing/collect.ts';
import { send } from '../../core/tx/testing/cast.ts';
import { signFor } from '../../core/tx/testing/sign.ts';
import { newSetup, upToDate } from '../chains/settings.ts';
import { reviewForSigning } from '../signing/review.ts';
import { setCoinType } from './accounts.ts';
import { accountOn, coinTypeChoices, signWith } from './addresses.ts';
import { newWallet } from './testing/wallet.ts';

/** The test phrase's address with Ethereum-style keys, under coin type 60. */
const ETHEREUM_BYTES = decodeAddress('inj1npvwllfr9dqr8erajqqr6s0vxnk2ak55re90dz').bytes;
const mantra = builtIn('mantra-1');

let id: string;
beforeEach(async () => {
  ({ id } = await newWallet());
});

test.each([
  ['mantra-1', 60, 118],
  ['zigchain-1', 60, 118],
  ['lumera-mainnet-1', 60, 118],
  ['lum-network-1', 880, 118],
  ['hippo-protocol-1', 118, 0],
  ['phoenix-1', 330, 118],
  ['columbus-5', 330, 118],
])('%s stays at coin type %i, and offers the address that CosmJS derives at %i', async (chainId, usual, other) => {
  const chain = builtIn(chainId);
  const hdPaths = [stringToPath(`m/44'/${other}'/0'/0/0`)];
  const [{ address }] = await (await Secp256k1HdWallet.fromMnemonic(TEST_PHRASE, { hdPaths, ...chain })).getAccounts();
  const today = (await accountOn(chain)).address;
  if (usual === 60) expect(decodeAddress(today).bytes).toEqual(ETHEREUM_BYTES);
  expect(await coinTypeChoices(chain, id)).toEqual([
    { coinType: usual, address: today, chosen: true },
    { coinType: other, address, chosen: false },
  ]);
  await setCoinType(id, chain, other);
  expect((await accountOn(chain)).address).toBe(address);
});

test('Stratos offers coin type 60, with its Ethereum-style keys', async () => {
  const [, { address }] = await coinTypeChoices(builtIn('stratos-1'), id);
  expect(decodeAddress(address).bytes).toEqual(ETHEREUM_BYTES);
});

test('a chain that was switched on before gains the choice, and a second coin type of an added one keeps its keys', async () => {
  const { standardCoinTypes: _, ...before } = { ...mantra, altCoinTypes: [] };
  expect(upToDate(newSetup(before, 'built-in')).chain).toEqual(mantra);
  const added = upToDate(newSetup({ ...before, id: 'mantra-2', altCoinTypes: [118] }, 'added')).chain;
  await setCoinType(id, added, 118);
  expect(await accountOn(added)).not.toHaveProperty('keyType');
});

test('a standard key on an Ethereum-style chain is named, signs and is verified as a standard key', async () => {
  await setCoinType(id, mantra, 118);
  const account = await accountOn(mantra);
  const { address, publicKey } = account as Required<typeof account>;
  expect(address).toBe('mantra19rl4cm2hmr8afy4kldpxz3fka4jguq0aht8eu0');
  const prepared = await prepareTx(mantra, {
    messages: [send(account, account)],
    fee: { amount: [] },
    gas: { limit: 100_000n },
    signers: [{ ...account, accountNumber: 1n, sequence: 0n }],
  });
  const [signer] = prepared.signers;
  expect(signer.publicKey?.typeUrl).toBe('/cosmos.crypto.secp256k1.PubKey');

  const payload = { kind: 'tx' as const, tx: prepared.tx, mode: 'direct' as const, signer };
  const request = { key: 'a', chainId: mantra.id, accountId: id, address, payload, target: undefined };
  const { chain, signBytes } = await reviewForSigning(request);
  expect(chain.keyType).toBe('secp256k1');
  const signature = Secp256k1Signature.fromFixedLength(await signWith(chain, id, signBytes));
  expect(await Secp256k1.verifySignature(signature, sha256(signBytes), publicKey)).toBe(true);

  const sign = (bytes: Uint8Array) => signWith(mantra, id, bytes);
  const signed = await signFor(mantra, prepared, { ...account, publicKey, mode: 'direct', sign });
  const imported = addSignatures(mantra, prepared, descriptorsOf(signed.tx));
  expect(checkSignatures(mantra, imported)).toMatchObject([{ address, keys: [{ verdict: 'valid' }] }]);
});

import { describe, expect, test } from 'vitest';
import { concat, fromHex } from '../../bytes.ts';
import { type SignMode, TxBody } from '../../proto/cosmos/tx.ts';
import { addressOfKey, packKey } from '../account-key.ts';
import { addFile } from '../files/combine.ts';
import { type TxRequest, unsignedTx } from '../request.ts';
import { descriptorsOf, withDescriptors } from '../signatures.ts';
import { ALICE, atoms, BOB, CAROL, CHAIN, DAVE, type Person, refusalOf, send } from '../testing/cast.ts';
import { signFor } from '../testing/sign.ts';
import { checkSignatures, completedTx, progressOf } from './check.ts';
import { addSignatures, modesFor, withFee, withNumbers } from './collect.ts';
import type { Signing } from './signers.ts';

const multisig = { threshold: 2, members: [ALICE, BOB, CAROL].map(({ publicKey }) => publicKey) };
const SHARED = { address: addressOfKey(CHAIN, { multisig }) as string, multisig };

function unsigned(from: { address: string }, options: Partial<TxRequest> = {}): Signing {
  const tx = unsignedTx({ messages: [send(from, DAVE)], fee: { amount: [] }, ...options }, atoms(500n), 200_000n);
  const signers = [SHARED, ALICE, BOB].map(({ address }, at) => ({ address, accountNumber: BigInt(at), sequence: 4n }));
  return { tx, signers: [{ ...signers[0], publicKey: packKey(CHAIN, SHARED) }, ...signers.slice(1)] };
}

const sign = (signing: Signing, by: Person, mode: SignMode, address = by.address) =>
  signFor(CHAIN, signing, { ...by, address, mode });
const asMember = (signing: Signing, by: Person) => sign(signing, by, 'amino', SHARED.address);
const verdicts = (signing: Signing, chain = CHAIN) =>
  checkSignatures(chain, signing).flatMap(({ keys }) => keys.map(({ verdict }) => verdict));
const merge = (into: Signing, from: Signing) => addSignatures(CHAIN, into, descriptorsOf(from.tx));

describe('checking', () => {
  test.each(['direct', 'amino'] as const)('a %s signature fits only what it was made for', async (mode) => {
    const signed = await sign(unsigned(ALICE), ALICE, mode);
    const altered = { ...signed, tx: { ...signed.tx, bodyBytes: unsigned(ALICE, { memo: 'x' }).tx.bodyBytes } };
    expect(verdicts(signed)).toEqual(['valid']);
    expect(verdicts(altered)).toEqual(['invalid']);
    expect(verdicts(signed, { ...CHAIN, id: 'test-2' })).toEqual(['invalid']);
    expect(verdicts({ ...signed, signers: [{ address: ALICE.address, accountNumber: 9n }] })).toEqual(['invalid']);
    expect(verdicts({ ...signed, signers: [] })).toEqual(['unchecked']);
    expect(refusalOf(() => completedTx(CHAIN, altered))).toBe('incomplete');
    expect(refusalOf(() => merge(unsigned(ALICE, { memo: 'x' }), signed))).toBe('wrong-signature');
  });

  test('a signature by someone whom the transaction does not need is refused', async () => {
    const bobs = await sign(unsigned(BOB), BOB, 'amino');
    const { tx, signers } = unsigned(ALICE);
    expect(refusalOf(() => merge({ tx, signers }, bobs))).toBe('stranger');
    expect(refusalOf(() => verdicts({ tx: withDescriptors(tx, descriptorsOf(bobs.tx)), signers }))).toBe('stranger');
    await expect(sign(unsigned(ALICE), BOB, 'direct', ALICE.address)).rejects.toMatchObject({ code: 'not-a-signer' });
  });

  test('bytes that are not canonical stay as they were signed', async () => {
    const { tx, signers } = await sign(unsigned(ALICE), ALICE, 'direct');
    const padded = { ...tx, authInfoBytes: concat(fromHex('1a00'), tx.authInfoBytes), signatures: [] };
    const signed = await sign({ tx: padded, signers }, ALICE, 'direct');
    expect(completedTx(CHAIN, signed).authInfoBytes).toEqual(padded.authInfoBytes);
  });

  test('nothing is signed without the account’s numbers', async () => {
    await expect(sign({ ...unsigned(ALICE), signers: [] }, ALICE, 'direct')).rejects.toMatchObject({
      code: 'numbers-missing',
    });
  });
});

describe('a multisig', () => {
  test('gives the same transaction in any order of signing and merging, and counts no one twice', async () => {
    const [alices, carols] = [await asMember(unsigned(SHARED), ALICE), await asMember(unsigned(SHARED), CAROL)];
    expect(progressOf(checkSignatures(CHAIN, merge(alices, alices)))).toEqual({ made: 1, needed: 2 });
    const whole = completedTx(CHAIN, await asMember(carols, ALICE));
    expect(completedTx(CHAIN, merge(alices, carols))).toEqual(whole);
    expect(verdicts(merge(carols, alices))).toEqual(['valid', 'missing', 'valid']);
    await expect(asMember(alices, DAVE)).rejects.toMatchObject({ code: 'not-a-signer' });
  });

  test('refuses a member’s signature for another sequence, and starts afresh when told to', async () => {
    const later = { address: SHARED.address, accountNumber: 0n, sequence: 5n };
    const alices = await asMember(unsigned(SHARED), ALICE);
    const bobs = await asMember(withNumbers(CHAIN, unsigned(SHARED), later), BOB);
    expect(() => merge(alices, bobs)).toThrow(`${BOB.address} signed for sequence 5, and the others for 4.`);
    expect(verdicts(merge(withNumbers(CHAIN, alices, later), bobs))).toEqual(['missing', 'valid', 'missing']);
  });

  test('drops a forged signature when a good one comes, as the chain would refuse them all', async () => {
    const { tx, signers } = await asMember(unsigned(SHARED), ALICE);
    const forged = { tx: { ...tx, signatures: [tx.signatures[0].with(9, tx.signatures[0][9] ^ 1)] }, signers };
    expect(verdicts(forged)).toEqual(['invalid', 'missing', 'missing']);
    expect(verdicts(await asMember(forged, BOB))).toEqual(['missing', 'valid', 'missing']);
  });

  test('tells a member’s signature from the same key’s as fee payer', async () => {
    const start = unsigned(SHARED, { payer: ALICE.address });
    expect(verdicts(merge(start, await sign(start, ALICE, 'amino')))).toEqual([
      'missing',
      'missing',
      'missing',
      'valid',
    ]);
    expect(verdicts(merge(start, await asMember(start, ALICE)))).toEqual(['valid', 'missing', 'missing', 'missing']);
  });

  test('learns its key and number from a partly signed copy, but not from one for another chain', async () => {
    const copy = { kind: 'transaction' as const, ...(await asMember(unsigned(SHARED), BOB)) };
    const bare = { tx: unsigned(SHARED).tx, signers: [] };
    expect(verdicts(addFile(CHAIN, bare, { ...copy, chainId: CHAIN.id }))).toEqual(['missing', 'valid', 'missing']);
    expect(refusalOf(() => addFile(CHAIN, bare, { ...copy, chainId: 'test-2' }))).toBe('wrong-chain');
  });
});

describe('modes', () => {
  const paidByBob = unsigned(ALICE, { payer: BOB.address });
  const modes = (signing: Signing, who: { address: string }) => modesFor(CHAIN, signing, who.address);

  test('direct waits until the other signers are settled, and the payer never signs in direct-aux', async () => {
    expect(modes(unsigned(ALICE), ALICE)).toEqual(['direct', 'amino']);
    expect(modes(unsigned(SHARED), SHARED)).toEqual(['amino']);
    expect(modes(paidByBob, ALICE)).toEqual(['amino', 'direct-aux']);
    expect(modes(paidByBob, BOB)).toEqual(['amino']);
    await expect(sign(paidByBob, BOB, 'direct')).rejects.toMatchObject({ code: 'wrong-mode' });
    expect(modes(await sign(paidByBob, ALICE, 'direct-aux'), BOB)).toEqual(['direct', 'amino']);
  });

  test('an unknown message is signed in direct mode, by whoever is named for it', async () => {
    const bodyBytes = TxBody.encode({ messages: [{ typeUrl: '/dex.MsgSwap' }] });
    const signing = { tx: { ...paidByBob.tx, ...unsigned(ALICE).tx, bodyBytes }, signers: [paidByBob.signers[1]] };
    expect(modes(signing, ALICE)).toEqual(['direct']);
    expect(verdicts(await sign(signing, ALICE, 'direct'))).toEqual(['valid']);
  });

  test('the fee can change under a direct-aux signature, and under no other', async () => {
    const fee = { amount: atoms(9n), gasLimit: 1n, payer: BOB.address, granter: '' };
    expect(verdicts(withFee(CHAIN, await sign(paidByBob, ALICE, 'direct-aux'), fee))).toEqual(['valid', 'missing']);
    const covered = await sign(paidByBob, ALICE, 'amino');
    expect(refusalOf(() => withFee(CHAIN, covered, fee))).toBe('spoils-signature');
  });

  test('a signature that would spoil a direct one is refused', async () => {
    const whole = await sign(await sign(paidByBob, ALICE, 'direct-aux'), BOB, 'direct');
    const again = await sign(paidByBob, ALICE, 'amino');
    expect(refusalOf(() => merge(whole, again))).toBe('spoils-signature');
  });
});

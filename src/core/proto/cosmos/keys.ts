import * as p from '../index.ts';

/** Every single key is one field of bytes. Chains with Ethereum-style keys each give the type a name of their own. */
export const singleKey = (name: string, aminoName?: string): p.Message<{ key: Uint8Array }> =>
  p.message(name, { key: p.field(1, p.bytes) }, { aminoName, aminoInline: 'key' });

export const Secp256k1PubKey = singleKey('cosmos.crypto.secp256k1.PubKey', 'tendermint/PubKeySecp256k1');
export const Ed25519PubKey = singleKey('cosmos.crypto.ed25519.PubKey', 'tendermint/PubKeyEd25519');

export const LegacyAminoPubKey = p.message('cosmos.crypto.multisig.LegacyAminoPubKey', {
  threshold: p.field(1, p.uint32),
  publicKeys: p.repeated(2, p.Any),
});

/** Member 0 is the top bit of the first byte. */
export const CompactBitArray = p.message('cosmos.crypto.multisig.v1beta1.CompactBitArray', {
  extraBitsStored: p.field(1, p.uint32),
  elems: p.field(2, p.bytes),
});
export type CompactBitArray = p.Infer<typeof CompactBitArray>;

export const MultiSignature = p.message('cosmos.crypto.multisig.v1beta1.MultiSignature', {
  signatures: p.repeated(1, p.bytes),
});

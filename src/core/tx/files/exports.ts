import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64, toHex } from '../../bytes.ts';
import type { Chain } from '../../chains/index.ts';
import { type SignatureDescriptor, TxRaw } from '../../proto/cosmos/tx.ts';
import { packKey } from '../account-key.ts';
import { withDescriptors } from '../signatures.ts';
import { checkSignatures, type KeyCheck, type SignerCheck } from '../signing/check.ts';
import { type Signing, withListedSigners } from '../signing/signers.ts';
import { auxToJson, signaturesToJson, txToJson } from './json.ts';
import { txToText } from './readable.ts';

/** One way to hand a transaction on. */
export interface TxExport {
  kind: 'text' | 'json' | 'unsigned' | 'base64' | 'signature' | 'aux';
  /** Whose signature it is, for the last two kinds. */
  signer?: string;
  fileName: string;
  /** Throws `no-json` where JSON cannot carry the transaction. */
  write(): string;
}

function signatureExport(chain: Chain, { tx }: Signing, signer: SignerCheck, key: KeyCheck): TxExport[] {
  const { accountNumber, sequence } = signer;
  const { data, address } = key;
  if (key.verdict !== 'valid' || !data?.single || accountNumber === undefined || sequence === undefined) return [];
  const descriptor: SignatureDescriptor = { publicKey: packKey(chain, key), data, sequence };
  const named = { signer: address, fileName: `signature-${address.slice(-6)}.json` };
  if (key.mode !== 'direct-aux') return [{ ...named, kind: 'signature', write: () => signaturesToJson([descriptor]) }];
  const signDoc = { bodyBytes: tx.bodyBytes, publicKey: signer.publicKey, chainId: chain.id, accountNumber, sequence };
  const aux = { address: signer.address, signDoc, mode: data.single.mode, sig: data.single.signature };
  return [{ ...named, kind: 'aux', write: () => auxToJson(aux) }];
}

/** Every file that can be made of the transaction as it stands. */
export function exportsOf(chain: Chain, signing: Signing): TxExport[] {
  const checks = checkSignatures(chain, signing);
  const tx = withListedSigners(signing.tx, checks);
  const isBegun = checks.some(({ keys }) => keys.some(({ verdict }) => verdict !== 'missing'));
  const stage = isBegun ? (checks.every(({ complete }) => complete) ? 'signed' : 'partly-signed') : 'unsigned';
  const unsigned: TxExport = {
    kind: 'unsigned',
    fileName: 'unsigned.json',
    write: () => txToJson(withDescriptors(tx, [])),
  };
  const json: TxExport = { kind: 'json', fileName: `${stage}.json`, write: () => txToJson(tx) };
  const files: TxExport[] = [
    { kind: 'text', fileName: `${stage}.txt`, write: () => txToText(chain, { ...signing, tx }) },
    ...(isBegun ? [json] : []),
    ...checks.flatMap((signer) => signer.keys.flatMap((key) => signatureExport(chain, signing, signer, key))),
    unsigned,
    { kind: 'base64', fileName: `${stage}.base64.txt`, write: () => `${toBase64(TxRaw.encode(tx))}\n` },
  ];
  // The same for every file of one transaction, whoever signs it, and for no other's.
  const mark = toHex(sha256(tx.bodyBytes)).slice(0, 6).toLowerCase();
  return files.map((file) => ({ ...file, fileName: `tx-${mark}-${file.fileName}` }));
}

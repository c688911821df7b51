import type { StdSignature } from '@keplr-wallet/types';
import * as v from 'valibot';
import { EMPTY, fromBase64, toBase64 } from '../../core/bytes.ts';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { Fault, isFault } from '../../core/fault.ts';
import { verifySignature } from '../../core/keys/index.ts';
import { parseAminoDoc } from '../../core/tx/amino.ts';
import { arbitraryDoc, readArbitraryDoc } from '../../core/tx/arbitrary.ts';
import { tipRefused } from '../../core/tx/content.ts';
import { type Edits, type Signable, withEdits } from '../../core/tx/review/index.ts';
import { signBytesOf } from '../../core/tx/sign-bytes.ts';
import { ask, type PageCall } from '../approvals/queue.ts';
import type { SignatureRequest } from '../approvals/request.ts';
import { payloadOf } from '../approvals/sign.ts';
import { text } from '../route.ts';
import { signingPlanFor } from '../signing/index.ts';
import { namedSigner, passSwitch } from './gates.ts';
import { Bytes, pageRoute, TextOrBytes, Uint64 } from './page-route.ts';

/** Keplr names every key so, an Ethereum-style one too. */
const KEY_TYPE = 'tendermint/PubKeySecp256k1';

const flag = v.nullish(v.boolean(), false);
const Options = v.nullish(v.object({ preferNoSetFee: flag, preferNoSetMemo: flag, disableBalanceCheck: flag }), {});
const target = { chainId: ChainIdSchema, signer: text(200) };
const direct = { chainId: text(200), accountNumber: Uint64, bodyBytes: Bytes };

interface Target {
  chainId: string;
  signer: string;
}

async function askToSign(
  call: PageCall,
  { chainId, signer }: Target,
  what: SignatureRequest,
): Promise<{ signature: StdSignature; edits: Edits }> {
  const { chain, account } = await namedSigner(call, chainId, signer);
  try {
    // What could never be signed is refused before the user is asked.
    signingPlanFor(chain, account, payloadOf(what));
  } catch (error) {
    // As in Keplr, the window tells the user of a mode that their device lacks: the site may not.
    if (!isFault(error, 'wrong-mode')) throw error;
  }
  // A transaction's review reads the chain. Signing in to a site asks no node.
  if (what.kind === 'sign') await passSwitch(call, chain.id);
  const signing = { chainId: chain.id, accountId: account.id, accountName: account.name, address: account.address };
  const { signature = EMPTY, edits = {} } = await ask(call, { ...what, ...signing });
  const publicKey = { type: KEY_TYPE, value: toBase64(account.publicKey) };
  return { edits, signature: { pub_key: publicKey, signature: toBase64(signature) } };
}

/** `signed` is what the signature covers: the site's own document, unless the user changed its fee or memo. */
async function signTransaction<T extends Signable>(
  call: PageCall,
  params: Target & { options: v.InferOutput<typeof Options> },
  signable: T,
): Promise<{ signed: T; signature: StdSignature }> {
  if ((signable.mode === 'amino' ? signable.doc.chain_id : signable.chainId) !== params.chainId) {
    throw new Fault('chain-mismatch', 'Chain id in the message is not matched with the requested chain id');
  }
  // What has no sign bytes, such as JSON that nests too deep, is refused before it is stored or shown.
  signBytesOf(signable);
  const { signature, edits } = await askToSign(call, params, { kind: 'sign', signable, options: params.options });
  return { signed: withEdits(signable, edits), signature };
}

async function signBytes(...args: Parameters<typeof signTransaction>): Promise<unknown> {
  const { signed, signature } = await signTransaction(...args);
  return { signed: { ...signed, mode: undefined }, signature };
}

async function signData(call: PageCall, params: Target, data: Uint8Array): Promise<StdSignature> {
  arbitraryDoc(params.signer, data);
  return (await askToSign(call, params, { kind: 'sign-data', data })).signature;
}

function bytesOf(base64: string): Uint8Array {
  try {
    return fromBase64(base64);
  } catch {
    return EMPTY;
  }
}

export const signRoutes = {
  signAmino: pageRoute({ ...target, signDoc: v.unknown(), options: Options }, async (params, call) => {
    const doc = parseAminoDoc(params.signDoc);
    const arbitrary = readArbitraryDoc(doc);
    if (!arbitrary) {
      const { signed, signature } = await signTransaction(call, params, { mode: 'amino', doc });
      return { signed: signed.doc, signature };
    }
    if (arbitrary.signer !== params.signer) throw new Fault('signer-mismatch', 'Signer mismatched');
    return { signed: doc, signature: await signData(call, params, arbitrary.data) };
  }),

  signDirect: pageRoute(
    { ...target, signDoc: v.object({ ...direct, authInfoBytes: Bytes }), options: Options },
    (params, call) => signBytes(call, params, { mode: 'direct', ...params.signDoc }),
  ),

  signDirectAux: pageRoute(
    {
      ...target,
      signDoc: v.object({
        ...direct,
        sequence: Uint64,
        publicKey: v.object({ typeUrl: text(200), value: Bytes }),
        tip: v.optional(v.unknown()),
      }),
      options: Options,
    },
    async ({ signDoc: { tip, ...doc }, ...params }, call) => {
      if (tip) throw tipRefused();
      return signBytes(call, params, { mode: 'direct-aux', ...doc });
    },
  ),

  signArbitrary: pageRoute({ ...target, data: TextOrBytes }, (params, call) => signData(call, params, params.data)),

  verifyArbitrary: pageRoute(
    {
      ...target,
      data: TextOrBytes,
      signature: v.object({ pub_key: v.object({ type: text(100), value: text(200) }), signature: text(200) }),
    },
    async ({ chainId, signer, data, signature: { pub_key: key, signature } }, call) => {
      const { chain, account } = await namedSigner(call, chainId, signer);
      if (key.type !== KEY_TYPE) throw new Fault('key-type', `Unsupported type of pub key: ${key.type}`);
      if (key.value !== toBase64(account.publicKey)) throw new Fault('key-mismatch', 'Pub key unmatched');
      const signed = signBytesOf({ mode: 'amino', doc: arbitraryDoc(signer, data) });
      return verifySignature(account.keyType ?? chain.keyType, account.publicKey, signed, bytesOf(signature));
    },
  ),
};

// Parts of the wallet's core, bundled for a page of the extension, for work that no route of the worker offers.
import * as v from 'valibot';
import { clientOf } from '../devnet/client.ts';
import type { DevnetFacts } from '../devnet/facts.ts';
import { equalBytes } from '../src/core/bytes.ts';
import { checkCandidate, verifyQuorum, votesFrom } from '../src/core/light/commit.ts';
import { voteSignBytes } from '../src/core/light/encoding.ts';
import { validatorSetOf } from '../src/core/light/validator-set.ts';
import { SignedHeaderSchema, ValidatorSchema } from '../src/core/nodes/index.ts';
import { readBalances } from '../src/core/state/index.ts';

const Vector = v.object({ signed_header: SignedHeaderSchema, validators: v.array(ValidatorSchema) });

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Without WebCrypto the verifier checks every signature with noble, as it does where a platform lacks Ed25519. */
export async function timeHeader(vector: unknown, webCrypto: boolean): Promise<number> {
  const { signed_header: signed, validators: listed } = v.parse(Vector, vector);
  if (!webCrypto) Object.assign(crypto.subtle, { importKey: undefined });
  return timed(async () => {
    const candidate = checkCandidate(signed, signed.header.chainId);
    const validators = validatorSetOf(listed);
    if (!equalBytes(validators.hash, candidate.header.validatorsHash)) throw new Error('These are other validators.');
    await verifyQuorum({ ...candidate, validators });
  }).finally(() => Reflect.deleteProperty(crypto.subtle, 'importKey'));
}

/** The browser's own share of `timeHeader`: each key's import and each check, with every byte made ready before. */
export function timeSignatures(vector: unknown): Promise<number> {
  const { signed_header: signed, validators } = v.parse(Vector, vector);
  const block = { ...checkCandidate(signed, signed.header.chainId), validators: validatorSetOf(validators) };
  const votes = votesFrom(block.validators, block).map(({ entry, voter }) => ({
    publicKey: new Uint8Array(voter.publicKey),
    signature: new Uint8Array(entry.signature),
    message: new Uint8Array(voteSignBytes(signed.header.chainId, signed.commit)(entry)),
  }));
  const check = async ({ publicKey, signature, message }: (typeof votes)[number]): Promise<void> => {
    const key = await crypto.subtle.importKey('raw', publicKey, 'Ed25519', false, ['verify']);
    if (!(await crypto.subtle.verify('Ed25519', key, signature, message))) throw new Error('A signature is false.');
  };
  return timed(() => Promise.all(votes.map(check)));
}

/** A first reading of all an account's `count` balances, by a new client, past the limit that the wallet sets. */
export async function timeWholeList(facts: DevnetFacts, address: string, count: number): Promise<number> {
  const client = clientOf(facts, { fetch: (url, init) => fetch(url, init) });
  const start = performance.now();
  const { value } = await client.read((state) => readBalances(state, address, { limit: count }));
  const time = performance.now() - start;
  client.light.close();
  if (!value.complete || value.coins.length !== count) throw new Error('A balance is missing.');
  return time;
}

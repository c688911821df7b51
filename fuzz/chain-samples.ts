import * as v from 'valibot';
import { fromHex, fromUtf8, toHex } from '../src/core/bytes.ts';
import { Fault } from '../src/core/fault.ts';
import { checkCandidate, verifyQuorum } from '../src/core/light/commit.ts';
import { commitJson, headerJson, validatorJson } from '../src/core/light/rpc-json.ts';
import { fakeChain } from '../src/core/light/testing/chain.ts';
import { validatorSetOf } from '../src/core/light/validator-set.ts';
import {
  createRpcNode,
  QueryReplySchema,
  type RpcNode,
  SignedHeaderSchema,
  ValidatorSchema,
} from '../src/core/nodes/index.ts';
import { openProof, type Place } from '../src/core/proofs/ics23.ts';
import { IAVL, SIMPLE } from '../src/core/proofs/steps.ts';
import { verifyPlace } from '../src/core/proofs/store-query.ts';
import { buildApp, textEntries } from '../src/core/proofs/testing/tree.ts';
import { systemClock } from '../src/core/time.ts';
import { type Json, jsonBytes, parse, type Sample, vectors } from './sample.ts';

/** The call that a result answers, by a key that only it has. */
const CALLS: Record<string, (node: RpcNode, result: Json) => Promise<unknown>> = {
  sync_info: (node) => node.status(),
  signed_header: (node) => node.commit(),
  block_height: (node, result) => node.validators(BigInt(result.block_height)),
  block_metas: (node) => node.blockchain(1n, 20n),
  block: (node, result) => node.block(BigInt(result.block.header.height)),
  txs_results: (node, result) => node.blockResults(BigInt(result.height)),
  response: (node) => node.abciQuery({ path: '/store/bank/key', data: fromUtf8('key') }),
  tx: (node, result) => node.tx(fromHex(result.hash)),
  total_count: (node) => node.txSearch({ query: 'tx.height=1' }),
  code: (node) => node.broadcast('sync', fromUtf8('tx')),
};

/** Larger replies would take most of the time, and have no other shapes. */
const MAX_REPLY_BYTES = 100_000;

function ownBlock(): Json {
  const chain = fakeChain();
  const { header, commit, validators } = chain.block(5n);
  const signed_header = { header: headerJson(header), commit: commitJson(commit) };
  return { signed_header, validators: validators.map(validatorJson) };
}

/** Whole HTTP bodies, through the transport and its limits. Nothing is sent anywhere. */
export function replySamples(): Sample[] {
  const recorded = vectors('rpc', 'mainnet').map(({ name, json }) => ({ name, result: json<Json>().result }));
  return [{ name: 'own commit', result: ownBlock() }, ...recorded].flatMap(({ name, result }) => {
    const [, call] = Object.entries(CALLS).find(([key]) => result?.[key] !== undefined) ?? [];
    const bytes = jsonBytes({ jsonrpc: '2.0', id: 1, result });
    if (!call || bytes.length > MAX_REPLY_BYTES) return [];
    const read = (body: Uint8Array): Promise<unknown> => {
      const fetch = async (): Promise<Response> => new Response(Uint8Array.from(body));
      return call(createRpcNode({ url: 'http://127.0.0.1:1', fetch, clock: systemClock }), result);
    };
    return { name, bytes, read };
  });
}

/** All that a proof tells its reader. */
const told = ({ at, before, after }: Place): unknown =>
  [at, before, after].map((leaf) => leaf && [toHex(leaf.key), toHex(leaf.value), leaf.turns]);

function singleProofs(set: string, layout: typeof IAVL): Sample[] {
  return vectors(set).map(({ name, json }) => {
    const { key, root, proof } = json<Json>();
    const read = (bytes: Uint8Array): unknown => {
      const place = openProof(bytes, fromHex(key), layout);
      if (toHex(place.root) !== toHex(fromHex(root))) throw new Fault('other-root', 'The mutant has another root.');
      return told(place);
    };
    return { name, bytes: fromHex(proof), read, verifies: true };
  });
}

function storeProof(name: string, response: Json, store: string, appHash: Uint8Array): Sample {
  const key = v.parse(QueryReplySchema, response).proofOps[0]?.key as Uint8Array;
  const read = (bytes: Uint8Array): unknown => told(verifyPlace(parse(QueryReplySchema, bytes), store, key, appHash));
  const { value, proofOps = response.proof_ops } = response;
  return { name, bytes: jsonBytes({ value, proofOps }), read, verifies: true };
}

export function proofSamples(): Sample[] {
  const bank = textEntries({ b: '1', d: '', f: '3', h: '4', j: '5' });
  const app = buildApp({ acc: textEntries({ b: '9' }), bank, empty: [] });
  const base64 = (bytes: Uint8Array = new Uint8Array()): string => Buffer.from(bytes).toString('base64');
  const own = [...'abcdegjk'].map((key) => {
    const { value, proofOps } = app.query({ path: '/store/bank/key', data: fromUtf8(key), prove: true });
    const ops = proofOps.map((op) => ({ type: op.type, key: base64(op.key), data: base64(op.data) }));
    return storeProof(`own proof of ${key}`, { value: base64(value), proofOps: { ops } }, 'bank', app.appHash);
  });
  const recorded = vectors('abci-query', 'mainnet').flatMap(({ name, json }) => {
    const { queries = [], signed_header, header = signed_header?.header } = json<Json>();
    return queries.map(({ response, store }: Json) => storeProof(name, response, store, fromHex(header.app_hash)));
  });
  return [...own, ...recorded, ...singleProofs('ics23/iavl', IAVL), ...singleProofs('ics23/tendermint', SIMPLE)];
}

const LightBlockSchema = v.object({ signed_header: SignedHeaderSchema, validators: v.array(ValidatorSchema) });

/** What is trusted is the chain's name and the hash of its validators. The votes may differ; what they sign may not. */
function commitSample(name: string, { signed_header, validators }: Json): Sample {
  const { chain_id, validators_hash } = signed_header.header;
  async function read(bytes: Uint8Array): Promise<unknown> {
    const block = parse(LightBlockSchema, bytes);
    const candidate = checkCandidate(block.signed_header, chain_id);
    const set = validatorSetOf(block.validators);
    if (toHex(set.hash) !== validators_hash) throw new Fault('other-validators', 'The mutant has other validators.');
    await verifyQuorum({ ...candidate, validators: set });
    const { height, round, blockId } = candidate.commit;
    return { header: candidate.header, height, round, blockId, set };
  }
  return { name, bytes: jsonBytes({ signed_header, validators }), read, verifies: true };
}

export function commitSamples(): Sample[] {
  const recorded = vectors('mainnet', 'mocha-4', 'abci-query').flatMap(({ name, json }) => {
    const block = json<Json>();
    return block.signed_header && block.validators ? commitSample(name, block) : [];
  });
  return [commitSample('own block', ownBlock()), ...recorded];
}

import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { EMPTY, equalBytes, toBase64, toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { Lie, Unavailable } from '../../fault.ts';
import { checkCandidate, verifyQuorum, withTrueAddresses } from '../../light/commit.ts';
import { merkleRoot, type TrustedHeader } from '../../light/index.ts';
import { commitJson, headerJson, validatorJson } from '../../light/rpc-json.ts';
import { Source } from '../../light/source.ts';
import { validatorSetOf } from '../../light/validator-set.ts';
import * as nodes from '../../nodes/index.ts';
import { checkAgainst, verifyResults } from '../../proofs/index.ts';
import * as p from '../../proto/index.ts';
import { formatTime } from '../../time.ts';
import { badRequest, parseReply, unprovable } from '../errors.ts';
import { headerAt, newestHeight, onceProvable, type Upstream } from '../upstream.ts';
import { method, nodeWord, Raw, Whole } from './method.ts';

const DEFAULT_PER_PAGE = 30;

const BlockIdFlag = p.enumeration({
  BLOCK_ID_FLAG_UNKNOWN: 0,
  BLOCK_ID_FLAG_ABSENT: 1,
  BLOCK_ID_FLAG_COMMIT: 2,
  BLOCK_ID_FLAG_NIL: 3,
});

export const CommitSig = p.message('tendermint.types.CommitSig', {
  flag: p.field(1, BlockIdFlag, { name: 'block_id_flag' }),
  address: p.field(2, p.bytes, { name: 'validator_address' }),
  time: p.field(3, p.timestamp, { name: 'timestamp' }),
  signature: p.field(4, p.bytes),
});

const RawCommit = v.object({ signed_header: nodes.SignedHeaderSchema, canonical: v.optional(v.boolean(), false) });
const RawBlock = v.object({ block: v.object({ header: v.unknown(), last_commit: v.unknown(), evidence: Raw }) });
const RawResults = v.looseObject({ txs_results: v.nullish(v.array(Raw), []) });
const RawValidators = v.object({ validators: v.array(Raw) });
const RawStatus = v.object({ node_info: Raw, sync_info: Raw, validator_info: Raw });

/** The members of `block_results`, from 0.34 on, that no header commits to. */
const UNHASHED_RESULTS = [
  'begin_block_events',
  'end_block_events',
  'finalize_block_events',
  'validator_updates',
  'consensus_param_updates',
];

/** CometBFT leaves out an app version of 0. */
function headerReply(header: nodes.Header): object {
  const { block, app } = header.version;
  return { ...headerJson(header), version: { block: `${block}`, ...(app !== 0n && { app: `${app}` }) } };
}

export const resultReply = (result: nodes.TxResult, raw: Record<string, unknown> = {}): Record<string, unknown> => ({
  code: result.code,
  data: result.data.length > 0 ? toBase64(result.data) : null,
  gas_wanted: `${result.gasWanted}`,
  gas_used: `${result.gasUsed}`,
  ...nodeWord(raw, 'log', 'info', 'events', 'codespace'),
});

/** A header may have been verified by other votes, or by the hash chain, so those that are passed on are checked too. */
async function verifiedCommit(
  node: nodes.RpcNode,
  header: TrustedHeader,
): Promise<{ commit: nodes.Commit; canonical: boolean }> {
  const { signed_header, canonical } = parseReply(RawCommit, await node.call('commit', { height: `${header.height}` }));
  const candidate = checkCandidate(signed_header, header.chainId);
  if (!equalBytes(candidate.header.hash, header.hash)) {
    throw new Unavailable('other-block', `The node has another block ${header.height} than the verified one.`, {
      values: { height: header.height },
    });
  }
  const block = await new Source(header.chainId).complete(node, candidate);
  await verifyQuorum(block);
  return { commit: withTrueAddresses(block), canonical };
}

async function refuseTransactions({ client, unproven }: Upstream, node: nodes.RpcNode): Promise<void> {
  if (!(await client.hasOwnTree(node))) {
    throw new Lie(
      'false-block',
      'The node’s transactions for a block are not those that the chain’s validators signed.',
    );
  }
  if (!unproven) throw unprovable('What this chain’s blocks hold');
}

function verifiedBlock(upstream: Upstream, height?: bigint): Promise<object> {
  const { client } = upstream;
  return client.pool.run(async (node) => {
    const header = await headerAt(client, node, height);
    const [raw, { commit }] = await Promise.all([
      node.call('block', { height: `${header.height}` }),
      verifiedCommit(node, header),
    ]);
    const [{ block }, { txs }] = [parseReply(RawBlock, raw), parseReply(nodes.BlockSchema, raw)];
    if (!equalBytes(merkleRoot(txs.map((tx) => sha256(tx))), header.dataHash)) {
      await refuseTransactions(upstream, node).catch((error) => client.light.blame(node, header, error));
    }

    const last = parseReply(nodes.SignedHeaderSchema, { header: block.header, commit: block.last_commit }).commit;
    // Some forks hash their votes in another way, so this is no proof of bad faith.
    if (!equalBytes(merkleRoot(last.signatures.map((vote) => CommitSig.encode(vote))), header.lastCommitHash)) {
      throw new Unavailable('false-last-commit', 'The votes in the node’s block are not those that its header names.');
    }
    const lastHeight = last.signatures.length > 0 ? header.height - 1n : 0n;
    return {
      block_id: (commitJson(commit) as { block_id: unknown }).block_id,
      block: {
        header: headerReply(header),
        data: { txs: txs.map(toBase64) },
        evidence: equalBytes(header.evidenceHash, sha256(EMPTY)) ? { evidence: [] } : block.evidence,
        last_commit: commitJson({ ...last, height: lastHeight, blockId: header.lastBlockId }),
      },
    };
  });
}

function verifiedResults(client: ChainClient, height: bigint): Promise<object> {
  return onceProvable(client, height, () =>
    client.pool.run(async (node) => {
      const next = await client.light.at(node, height + 1n);
      const reply = await node.call('block_results', { height: `${height}` });
      const [raw, { results }] = [parseReply(RawResults, reply), parseReply(nodes.BlockResultsSchema, reply)];
      await checkAgainst(client.light, node, next, () => verifyResults(results, next));
      return {
        height: `${height}`,
        txs_results: results.length > 0 ? results.map((result, at) => resultReply(result, raw.txs_results[at])) : null,
        ...nodeWord(raw, ...UNHASHED_RESULTS),
        ...('app_hash' in raw && { app_hash: toBase64(next.appHash) }),
      };
    }),
  );
}

/** With no height it is the set after the newest block, as a node has it. */
async function verifiedValidators(
  client: ChainClient,
  node: nodes.RpcNode,
  asked?: bigint,
): Promise<{ height: bigint; all: readonly nodes.Validator[] }> {
  const tip = await headerAt(client, node);
  const height = asked ?? tip.height + 1n;
  const header = height === tip.height + 1n ? tip : await client.light.at(node, height);
  const hash = header.height === height ? header.validatorsHash : header.nextValidatorsHash;
  const set = validatorSetOf(await node.validators(height));
  if (!equalBytes(set.hash, hash)) {
    const message = `The node’s validators for block ${height} are not those that the chain named.`;
    await client.light.blame(node, header, new Lie('validators-hash', message));
  }
  return { height, all: set.validators };
}

/** A node's own report, beside the newest verified header. */
const besideTip = (client: ChainClient, name: string): Promise<[unknown, TrustedHeader]> =>
  client.pool.run((node) => Promise.all([node.call(name), headerAt(client, node)]));

export const BLOCK_METHODS = {
  health: method({}, ({ client }) => newestHeight(client).then(() => ({}))),

  status: method({}, async ({ client }) => {
    const [reply, tip] = await besideTip(client, 'status');
    const { node_info, sync_info, validator_info } = parseReply(RawStatus, reply);
    const described = ['protocol_version', 'id', 'version', 'channels', 'moniker', 'listen_addr', 'other'];
    const earliest = ['block_hash', 'app_hash', 'block_height', 'block_time'].map((name) => `earliest_${name}`);
    return {
      node_info: { ...nodeWord(node_info, ...described), network: tip.chainId },
      sync_info: {
        latest_block_hash: toHex(tip.hash),
        latest_app_hash: toHex(tip.appHash),
        latest_block_height: `${tip.height}`,
        latest_block_time: formatTime(tip.time),
        ...nodeWord(sync_info, ...earliest, 'catching_up'),
      },
      validator_info,
    };
  }),

  abci_info: method({}, async ({ client }) => {
    const [reply, tip] = await besideTip(client, 'abci_info');
    const { response } = parseReply(v.object({ response: Raw }), reply);
    return {
      response: {
        ...nodeWord(response, 'data', 'version', 'app_version'),
        last_block_height: `${tip.height - 1n}`,
        last_block_app_hash: toBase64(tip.appHash),
      },
    };
  }),

  header: method({ height: Whole }, async ({ client }, { height }) => ({
    header: headerReply(await client.pool.run((node) => headerAt(client, node, height))),
  })),

  commit: method({ height: Whole }, ({ client }, { height }) =>
    client.pool.run(async (node) => {
      const header = await headerAt(client, node, height);
      const { commit, canonical } = await verifiedCommit(node, header);
      return { signed_header: { header: headerReply(header), commit: commitJson(commit) }, canonical };
    }),
  ),

  validators: method({ height: Whole, page: Whole, per_page: Whole }, ({ client }, params) =>
    client.pool.run(async (node) => {
      const { height, all } = await verifiedValidators(client, node, params.height);
      const page = Number(params.page ?? 1);
      const size = Math.min(Number(params.per_page ?? DEFAULT_PER_PAGE), nodes.VALIDATORS_PER_PAGE);
      const shown = all.slice((page - 1) * size, page * size);
      if (shown.length === 0) throw badRequest(`The last page is ${Math.ceil(all.length / size)}.`);
      const asked = { height: `${height}`, page: `${page}`, per_page: `${size}` };
      const raw = parseReply(RawValidators, await node.call('validators', asked)).validators;
      return {
        block_height: `${height}`,
        validators: shown.map((each, at) => ({
          ...validatorJson(each),
          ...nodeWord(raw[at] ?? {}, 'proposer_priority'),
        })),
        count: `${shown.length}`,
        total: `${all.length}`,
      };
    }),
  ),

  block: method({ height: Whole }, (upstream, { height }) => verifiedBlock(upstream, height), {
    bulky: true,
  }),

  block_results: method(
    { height: Whole },
    async ({ client }, { height }) => verifiedResults(client, height ?? (await newestHeight(client)) - 1n),
    { bulky: true },
  ),
};

import * as v from 'valibot';
import { encodeAddress } from '../../chains/index.ts';
import { Fault } from '../../fault.ts';
import { ValidatorSchema } from '../../nodes/index.ts';
import { Ed25519PubKey, Secp256k1PubKey } from '../../proto/cosmos/keys.ts';
import * as p from '../../proto/index.ts';
import { BlockId, Header } from '../../state/staking-history.ts';
import { parseReply } from '../errors.ts';
import { asksPage, DEFAULT_LIMIT, givesPage, type PageRequest } from '../queries/paging.ts';
import { Hex } from '../rpc/method.ts';
import type { Upstream } from '../upstream.ts';
import { Block, basisOf, blockAt, heightIn } from './block.ts';
import { ask, type Reply, serviceIn } from './endpoint.ts';

const PACKAGE = 'cosmos.base.tendermint.v1beta1';
const declare = serviceIn(PACKAGE);

const SdkHeader = p.message(`${PACKAGE}.Header`, { ...Header.fields, proposerAddress: p.field(14, p.string) });
const SdkBlock = p.message(`${PACKAGE}.Block`, { ...Block.fields, header: p.field(1, SdkHeader) });
const BLOCK = { blockId: p.field(1, BlockId), block: p.field(2, Block), sdkBlock: p.field(3, SdkBlock) };

const Validator = p.message(`${PACKAGE}.Validator`, {
  address: p.field(1, p.string),
  pubKey: p.field(2, p.Any),
  votingPower: p.field(3, p.int64),
  proposerPriority: p.field(4, p.int64),
});
const VALIDATORS = { blockHeight: p.field(1, p.int64), validators: p.repeated(2, Validator), ...givesPage(3) };

const ProtocolVersion = p.message('tendermint.p2p.ProtocolVersion', {
  p2p: p.field(1, p.uint64),
  block: p.field(2, p.uint64),
  app: p.field(3, p.uint64),
});
const Other = p.message('tendermint.p2p.DefaultNodeInfoOther', {
  txIndex: p.field(1, p.string),
  rpcAddress: p.field(2, p.string),
});
const NodeInfo = p.message('tendermint.p2p.DefaultNodeInfo', {
  protocolVersion: p.field(1, ProtocolVersion),
  defaultNodeId: p.field(2, p.string),
  listenAddr: p.field(3, p.string),
  network: p.field(4, p.string),
  version: p.field(5, p.string),
  channels: p.field(6, p.bytes),
  moniker: p.field(7, p.string),
  other: p.field(8, Other),
});
/** A node's JSON-RPC tells no more of its application. */
const VersionInfo = p.message(`${PACKAGE}.VersionInfo`, { name: p.field(1, p.string), version: p.field(3, p.string) });

const Text = v.nullish(v.string(), '');
const Integer = v.pipe(
  v.nullish(v.pipe(v.string(), v.regex(/^-?\d{1,19}$/)), '0'),
  v.transform((digits) => BigInt(digits)),
);
const RawValidators = v.object({
  block_height: Integer,
  validators: v.array(v.looseObject({ proposer_priority: Integer })),
  total: Integer,
});
const RawNode = v.object({
  node_info: v.object({
    protocol_version: v.object({ p2p: Integer, block: Integer, app: Integer }),
    id: Text,
    listen_addr: Text,
    network: Text,
    version: Text,
    channels: v.nullish(Hex, ''),
    moniker: Text,
    other: v.nullish(v.object({ tx_index: Text, rpc_address: Text }), {}),
  }),
});
const RawApp = v.object({ response: v.object({ data: Text, version: Text }) });
const RawSync = v.object({ sync_info: v.object({ catching_up: v.nullish(v.boolean(), false) }) });

const consensusAddress = ({ client }: Upstream, address: Uint8Array): string =>
  encodeAddress(`${client.chain.prefix}valcons`, address);

async function bothBlocks(upstream: Upstream, height?: bigint): Promise<Reply<object>> {
  const reply = await blockAt(upstream, height);
  const { block } = reply.response;
  const header = { ...block.header, proposerAddress: consensusAddress(upstream, block.header.proposerAddress) };
  return { ...reply, response: { ...reply.response, sdkBlock: { ...block, header } } };
}

function validatorOf(upstream: Upstream, raw: { proposer_priority: bigint }): p.Infer<typeof Validator> {
  const { address, keyType, publicKey, power } = parseReply(ValidatorSchema, raw);
  const type = [Ed25519PubKey, Secp256k1PubKey].find(({ aminoName }) => aminoName === keyType);
  if (!type) throw new Fault('unknown-type', 'Sextant does not know the type of a validator’s key.');
  return {
    address: consensusAddress(upstream, address),
    pubKey: p.pack(type, { key: publicKey }),
    votingPower: power,
    proposerPriority: raw.proposer_priority,
  };
}

/** As on a node, an offset is rounded down to a whole page. */
async function validatorSet(upstream: Upstream, page: PageRequest, height?: bigint): Promise<Reply<object>> {
  const size = page.limit || BigInt(DEFAULT_LIMIT);
  const params = { height: height?.toString(), page: `${page.offset / size + 1n}`, per_page: `${size}` };
  const result = await ask(upstream, 'validators', params);
  const { block_height: blockHeight, validators, total } = parseReply(RawValidators, result);
  const pagination = { nextKey: p.bytes.zero(), total };
  const response = { blockHeight, validators: validators.map((raw) => validatorOf(upstream, raw)), pagination };
  return { response, basis: basisOf(upstream, result) };
}

const HEIGHT = { height: p.field(1, p.int64) };
const BULKY = { bulky: true };

// Each `latest` comes before the route that would take it for a height.
export const COMET_ENDPOINTS = [
  declare('GetLatestBlock', 'blocks/latest', {}, BLOCK, (upstream) => bothBlocks(upstream), BULKY),
  declare(
    'GetBlockByHeight',
    'blocks/{height}',
    HEIGHT,
    BLOCK,
    (upstream, asked) => bothBlocks(upstream, heightIn(asked)),
    BULKY,
  ),
  declare('GetLatestValidatorSet', 'validatorsets/latest', asksPage(1), VALIDATORS, (upstream, { pagination }) =>
    validatorSet(upstream, pagination),
  ),
  declare(
    'GetValidatorSetByHeight',
    'validatorsets/{height}',
    { ...HEIGHT, ...asksPage(2) },
    VALIDATORS,
    (upstream, asked) => validatorSet(upstream, asked.pagination, heightIn(asked)),
  ),
  declare('GetSyncing', 'syncing', {}, { syncing: p.field(1, p.bool) }, async (upstream) => ({
    response: { syncing: parseReply(RawSync, await ask(upstream, 'status')).sync_info.catching_up },
    basis: 'reported',
  })),
  declare(
    'GetNodeInfo',
    'node_info',
    {},
    { defaultNodeInfo: p.field(1, NodeInfo), applicationVersion: p.field(2, VersionInfo) },
    async (upstream) => {
      const [status, info] = await Promise.all([ask(upstream, 'status'), ask(upstream, 'abci_info')]);
      const { protocol_version, id, listen_addr, other, ...alike } = parseReply(RawNode, status).node_info;
      const { data: name, version } = parseReply(RawApp, info).response;
      const defaultNodeInfo = {
        ...alike,
        protocolVersion: protocol_version,
        defaultNodeId: id,
        listenAddr: listen_addr,
        other: { txIndex: other.tx_index, rpcAddress: other.rpc_address },
      };
      return { response: { defaultNodeInfo, applicationVersion: { name, version } }, basis: 'reported' };
    },
  ),
];

import { Fault } from '../fault.ts';
import type { Entry } from '../proofs/index.ts';
import { Height } from '../proto/cosmos/ibc.ts';
import * as p from '../proto/index.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { decodeFound, decodeStored, decodeText, type Items, keyOf, readBigEndian, required } from './stored.ts';

export const TRANSFER_PORT = 'transfer';

const Channel = p.message('ibc.core.channel.v1.Channel', {
  state: p.field(1, p.int32),
  ordering: p.field(2, p.int32),
  counterparty: p.field(
    3,
    p.message('ibc.core.channel.v1.Counterparty', { portId: p.field(1, p.string), channelId: p.field(2, p.string) }),
  ),
  connectionHops: p.repeated(4, p.string),
});
const OPEN = 3;
const UNORDERED = 1;

const Connection = p.message('ibc.core.connection.v1.ConnectionEnd', {
  clientId: p.field(1, p.string),
  counterparty: p.field(
    4,
    p.message('ibc.core.connection.v1.Counterparty', {
      clientId: p.field(1, p.string),
      connectionId: p.field(2, p.string),
      prefix: p.field(3, p.message('ibc.core.commitment.v1.MerklePrefix', { keyPrefix: p.field(1, p.string) })),
    }),
  ),
});

const ClientState = p.message('ibc.lightclients.tendermint.v1.ClientState', {
  chainId: p.field(1, p.string),
  trustingPeriod: p.field(3, p.duration),
  frozenHeight: p.field(6, Height),
  latestHeight: p.field(7, Height),
  proofSpecs: p.repeated(8, p.bytes),
  upgradePath: p.repeated(9, p.string),
});

const ConsensusState = p.message('ibc.lightclients.tendermint.v1.ConsensusState', {
  timestamp: p.field(1, p.timestamp),
  root: p.field(2, p.message('ibc.core.commitment.v1.MerkleRoot', { hash: p.field(1, p.bytes) })),
  nextValidatorsHash: p.field(3, p.bytes),
});
export type ConsensusState = p.Infer<typeof ConsensusState> & { height: Height };

const CHANNEL_COUNT = keyOf('nextChannelSequence');

export const IBC: ModuleLayout = {
  name: 'ibc',
  store: 'ibc',
  versions: [2, 8],
  /** Genesis writes the count of channels, even when there are none. */
  confirm: async (snapshot) => (await snapshot.get('ibc', CHANNEL_COUNT))?.length === 8,
};

/** The light client that one chain keeps of another. Anyone can make one, and say that it follows any chain. */
export interface IbcClient extends p.Infer<typeof ClientState> {
  id: string;
  status: 'active' | 'frozen' | 'expired';
}

/** One chain's end of a token channel, with the connection and the client beneath it. */
export interface ChannelEnd {
  channel: string;
  open: boolean;
  connection: string;
  /** The other end, as this one describes it. */
  far: { port: string; channel: string; connection: string; client: string; store: string };
  client: IbcClient;
}

const consensusStatesOf = (clientId: string): string => `clients/${clientId}/consensusStates/`;

const latestKeyOf = ({ id, latestHeight }: Pick<IbcClient, 'id' | 'latestHeight'>): Uint8Array =>
  keyOf(consensusStatesOf(id), `${latestHeight.revisionNumber}-${latestHeight.revisionHeight}`);

const unpackStored = <T>(type: p.Message<T, never>, bytes: Uint8Array): T => {
  const { typeUrl, value } = decodeStored(p.Any, bytes);
  if (typeUrl !== type.typeUrl) {
    throw new Fault('ibc-unsupported', 'This channel leads to a kind of chain that Sextant cannot check.');
  }
  return decodeStored(type, value);
};

async function readClient(state: ChainState, id: string): Promise<IbcClient> {
  const ibc = state.module(IBC);
  const client = unpackStored(ClientState, required(await ibc.get(keyOf(`clients/${id}/clientState`)), IBC.name));
  const { frozenHeight, latestHeight } = client;
  if (frozenHeight.revisionHeight || frozenHeight.revisionNumber) return { ...client, id, status: 'frozen' };

  const [latest, { time }] = await Promise.all([ibc.get(latestKeyOf({ id, latestHeight })), state.block()]);
  const isActive = latest && time < unpackStored(ConsensusState, latest).timestamp + client.trustingPeriod;
  return { ...client, id, status: isActive ? 'active' : 'expired' };
}

/** Undefined when the transfer port has no such channel. */
export async function readChannelEnd(state: ChainState, channel: string): Promise<ChannelEnd | undefined> {
  const ibc = state.module(IBC);
  const end = decodeFound(Channel, await ibc.get(keyOf(`channelEnds/ports/${TRANSFER_PORT}/channels/${channel}`)));
  if (!end) return undefined;
  // An ordered channel writes no receipts, so their absence would say nothing.
  if (end.ordering !== UNORDERED) throw new Fault('ibc-unsupported', 'This is not an ordinary channel for tokens.');
  const connection = required(end.connectionHops[0], IBC.name);
  const stored = required(await ibc.get(keyOf(`connections/${connection}`)), IBC.name);
  const { clientId, counterparty } = decodeStored(Connection, stored);
  return {
    channel,
    open: end.state === OPEN,
    connection,
    far: {
      port: end.counterparty.portId,
      channel: end.counterparty.channelId,
      connection: counterparty.connectionId,
      client: counterparty.clientId,
      store: counterparty.prefix.keyPrefix,
    },
    client: await readClient(state, clientId),
  };
}

/** Channels are numbered from 0, across all ports. */
export async function readChannelCount(state: ChainState): Promise<bigint> {
  return readBigEndian(required(await state.module(IBC).get(CHANNEL_COUNT), IBC.name));
}

function consensusStatesIn(entries: Entry[], clientId: string): ConsensusState[] {
  return entries.flatMap(({ key, value }) => {
    const [, revision, height] = /^(\d+)-(\d+)$/.exec(decodeText(key).slice(consensusStatesOf(clientId).length)) ?? [];
    if (!revision || !height) return [];
    const at = { revisionNumber: BigInt(revision), revisionHeight: BigInt(height) };
    return [{ ...unpackStored(ConsensusState, value), height: at }];
  });
}

/** What a client keeps of each header that it accepted. It would accept a proof against any of them. */
export async function readConsensusStates(
  state: ChainState,
  clientId: string,
  limit: number,
): Promise<Items<ConsensusState>> {
  // Two notes of when it arrived are stored under each.
  const { entries, complete } = await state.module(IBC).list(keyOf(consensusStatesOf(clientId)), { limit: 3 * limit });
  return { items: consensusStatesIn(entries, clientId), complete };
}

/** The newest and the oldest of those, at the same cost however many there are. */
export async function readOuterConsensusStates(state: ChainState, client: IbcClient): Promise<ConsensusState[]> {
  const ibc = state.module(IBC);
  // This index is in order of height, and its values are the keys within the client's own store.
  const oldest = await ibc.first(keyOf(`clients/${client.id}/iterateConsensusStates`));
  const keys = [latestKeyOf(client), ...(oldest ? [keyOf(`clients/${client.id}/`, oldest.value)] : [])];
  const values = await Promise.all(keys.map((key) => ibc.get(key)));
  return consensusStatesIn(
    keys.flatMap((key, at) => (values[at] ? [{ key, value: values[at] }] : [])),
    client.id,
  );
}

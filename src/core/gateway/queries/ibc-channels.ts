import { revisionOf } from '../../ibc/genuine.ts';
import type { Entry } from '../../proofs/index.ts';
import { Height } from '../../proto/cosmos/ibc.ts';
import * as p from '../../proto/index.ts';
import { IBC } from '../../state/ibc.ts';
import type { ChainState } from '../../state/index.ts';
import { decodeStored, decodeText, keyOf, required } from '../../state/stored.ts';
import { badRequest, found } from '../errors.ts';
import { Channel, ConnectionEnd, IdentifiedChannel, IdentifiedClientState } from './ibc-types.ts';
import { asksPage, PAGED, type PageRequest, paged } from './paging.ts';
import { service } from './query.ts';

const query = service('ibc.core.channel.v1');

const CHANNELS = 'channelEnds';

/** It becomes a part of a key, so it must hold no slash. */
function identifier(text: string): string {
  if (!/^[\w.+#[\]<>-]{2,128}$/.test(text)) throw badRequest('That is no ID of a port, a channel or a connection.');
  return text;
}

const heightOf = async (state: ChainState, chainId: string): Promise<Height> => ({
  revisionNumber: revisionOf(chainId),
  revisionHeight: (await state.block()).height,
});

const end = { portId: p.field(1, p.string), channelId: p.field(2, p.string) };
/** As on a node, `proof` stays empty. */
const atHeight = { proof: p.field(2, p.bytes), proofHeight: p.field(3, Height) };
const listed = { channels: p.repeated(1, IdentifiedChannel), ...PAGED, height: p.field(3, Height) };

async function readChannel(state: ChainState, portId: string, channelId: string): Promise<p.Infer<typeof Channel>> {
  const key = keyOf(`${CHANNELS}/ports/${identifier(portId)}/channels/${identifier(channelId)}`);
  const missing = `port-id: ${portId}, channel-id ${channelId}: channel not found`;
  return decodeStored(Channel, found(await state.module(IBC).get(key), missing));
}

function channelIn({ key, value }: Entry): p.Infer<typeof IdentifiedChannel> {
  const [, , portId = '', , channelId = ''] = decodeText(key).split('/');
  return { ...decodeStored(Channel, value), portId, channelId };
}

async function pageOfChannels(
  state: ChainState,
  chainId: string,
  request: PageRequest,
  keep?: (entry: Entry) => boolean,
) {
  const range = { store: state.module(IBC), prefix: keyOf(CHANNELS), keep, item: channelIn };
  return { ...(await paged('channels', range, request)), height: await heightOf(state, chainId) };
}

export const CHANNEL_QUERIES = [
  query(
    'Channel',
    'channels/{channel_id}/ports/{port_id}',
    end,
    { channel: p.optional(1, Channel), ...atHeight },
    async (state, { portId, channelId }, chainId) => ({
      channel: await readChannel(state, portId, channelId),
      proofHeight: await heightOf(state, chainId),
    }),
  ),
  query('Channels', 'channels', asksPage(1), listed, (state, { pagination }, chainId) =>
    pageOfChannels(state, chainId, pagination),
  ),
  query(
    'ConnectionChannels',
    'connections/{connection}/channels',
    { connection: p.field(1, p.string), ...asksPage(2) },
    listed,
    async (state, { connection, pagination }, chainId) => {
      identifier(connection);
      return pageOfChannels(state, chainId, pagination, (entry) => channelIn(entry).connectionHops[0] === connection);
    },
  ),
  query(
    'ChannelClientState',
    'channels/{channel_id}/ports/{port_id}/client_state',
    end,
    { identifiedClientState: p.optional(1, IdentifiedClientState), ...atHeight },
    async (state, { portId, channelId }, chainId) => {
      const ibc = state.module(IBC);
      const [connection] = (await readChannel(state, portId, channelId)).connectionHops;
      const { clientId } = decodeStored(
        ConnectionEnd,
        required(await ibc.get(keyOf(`connections/${connection}`)), IBC.name),
      );
      const stored = found(
        await ibc.get(keyOf(`clients/${clientId}/clientState`)),
        `${clientId}: light client not found`,
      );
      return {
        identifiedClientState: { clientId, clientState: decodeStored(p.Any, stored) },
        proofHeight: await heightOf(state, chainId),
      };
    },
  ),
];

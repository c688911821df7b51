import type { Channel } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { withoutChannels } from './own-channels.ts';
import { chainById, saveSetups } from './settings.ts';

/** For each chain that stores them. */
const MAX_OWN_CHANNELS = 50;

/** Stores a channel between two chains that are on, in place of what was stored of it. The caller vouches for it. */
export async function keepChannel(chainId: string, kept: Channel): Promise<void> {
  await Promise.all([chainId, kept.chainId].map(chainById));
  await saveSetups((setups) => {
    const ends = setups.filter(({ chain }) => [chainId, kept.chainId].includes(chain.id));
    // One of them was removed meanwhile.
    if (ends.length < 2) return setups;
    // A backup brings back only the channels of chains that were added by hand.
    const id = ends.find(({ origin }) => origin === 'added')?.chain.id ?? chainId;
    const { channel, counterpartyChannel } = kept;
    const stored =
      id === chainId ? kept : { ...kept, chainId, channel: counterpartyChannel, counterpartyChannel: channel };
    return withoutChannels(setups, chainId, channel).map((setup) => {
      if (setup.chain.id !== id) return setup;
      const ownChannels = [...(setup.ownChannels ?? []), stored];
      if (ownChannels.length <= MAX_OWN_CHANNELS) return { ...setup, ownChannels };
      throw new Fault('chain-invalid', `Sextant keeps at most ${MAX_OWN_CHANNELS} channels of ${setup.chain.name}.`);
    });
  });
}

export const forgetChannel = (chainId: string, channel: string): Promise<void> =>
  saveSetups((setups) => withoutChannels(setups, chainId, channel));

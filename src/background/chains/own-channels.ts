import type { Chain, Channel } from '../../core/chains/index.ts';
import { withVouchers } from '../../core/ibc/vouchers.ts';
import type { ChainSetup } from './setup.ts';

/** The user's channels that end on a chain, as seen from that chain. Pins come first. */
export function ownChannelsOf(chainId: string, setups: readonly ChainSetup[]): Channel[] {
  const ends = setups.flatMap(({ chain: { id }, ownChannels = [] }) =>
    id === chainId
      ? ownChannels
      : ownChannels
          .filter((each) => each.chainId === chainId)
          .map((far) => ({ ...far, chainId: id, channel: far.counterpartyChannel, counterpartyChannel: far.channel })),
  );
  return ends.toSorted((a, b) => Number(a.checked ?? false) - Number(b.checked ?? false));
}

const firstOfEach = (channels: Channel[], key: 'channel' | 'chainId'): Channel[] =>
  channels.filter((each, at) => at === channels.findIndex((other) => other[key] === each[key]));

/**
 * A chain with the user's channels after its listed ones, which they never overrule, and with the names of vouchers.
 * Only the first channel to each chain gives names: a second makes other tokens, which must not look the same.
 */
export function withChannels(chain: Chain, setups: readonly ChainSetup[], known: readonly Chain[]): Chain {
  const channels = firstOfEach([...chain.channels, ...ownChannelsOf(chain.id, setups)], 'channel');
  const naming = [...new Set([...chain.channels, ...firstOfEach(channels, 'chainId')])];
  return { ...withVouchers({ ...chain, channels: naming }, known), channels };
}

/** Without the user's channels that end on a chain: all of them, or the one that has the id `channel` there. */
export function withoutChannels(setups: ChainSetup[], chainId: string, channel?: string): ChainSetup[] {
  return setups.map((setup) => {
    const goes = (own: Channel): boolean =>
      setup.chain.id === chainId
        ? (channel ?? own.channel) === own.channel
        : own.chainId === chainId && (channel ?? own.counterpartyChannel) === own.counterpartyChannel;
    // A voucher's way may have led over it. Those that still have one are found again.
    const { vouchers: _, ...kept } = setup;
    return setup.ownChannels ? { ...kept, ownChannels: setup.ownChannels.filter((own) => !goes(own)) } : kept;
  });
}

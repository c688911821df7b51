import type { Chain } from '../src/core/chains/index.ts';
import type { Progress } from './build.ts';
import { type Devnet, type DevnetOptions, startDevnet } from './launch.ts';
import { linkChains } from './relayer.ts';
import { walletChain } from './wallet-chain.ts';

/** The other end of the local network. One validator is enough for it, and spares the CPU. */
export const SECOND_CHAIN = {
  chainId: 'meridian-1',
  prefix: 'meridian',
  tokens: [{ denom: 'umer', symbol: 'MER', decimals: 6, gasPrice: '0.01' }],
  validators: 1,
} satisfies DevnetOptions;

/** Both chains are new, so this is the id that each gives to the channel between them. */
const FIRST_CHANNEL = 'channel-0';

export interface Network {
  /** The same phrases hold the funded accounts of both. */
  devnets: [Devnet, Devnet];
  /** The two chains as the wallet is told of them, with the channel between them pinned. */
  chains: [Chain, Chain];
  /** Resolves once the channel is open and its relayer runs, about half a minute after the chains have started. */
  linked: Promise<void>;
  stop(): Promise<void>;
}

/** Starts the local chain and a second one, and has a relayer join them in the background. */
export async function startNetwork(
  progress: Progress,
  both: Pick<DevnetOptions, 'validators' | 'settings'> = {},
): Promise<Network> {
  const first = await startDevnet({ ...both, progress });
  const mnemonics = first.accounts.map(({ mnemonic }) => mnemonic);
  const second = await startDevnet({ ...SECOND_CHAIN, ...both, mnemonics, progress }).catch(async (error: unknown) => {
    await first.stop();
    throw error;
  });

  let stopped = false;
  let stopRelayer: (() => Promise<void>) | undefined;
  const linked = linkChains(first, second).then((relayer) => {
    if (stopped) return;
    stopRelayer = relayer.start(progress);
    progress(`${first.chainId} and ${second.chainId} are joined by ${FIRST_CHANNEL}, and its relayer is running.`);
  });
  linked.catch((error: Error) => stopped || progress(`The two local chains could not be joined: ${error.message}`));

  const pinnedTo = (from: Devnet, { chainId }: Devnet): Chain =>
    walletChain(from, { channels: [{ chainId, channel: FIRST_CHANNEL, counterpartyChannel: FIRST_CHANNEL }] });
  return {
    devnets: [first, second],
    chains: [pinnedTo(first, second), pinnedTo(second, first)],
    linked,
    async stop() {
      stopped = true;
      await stopRelayer?.();
      await Promise.all([first.stop(), second.stop()]);
    },
  };
}

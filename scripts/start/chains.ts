import { type Driver, drive } from '../../devnet/driver.ts';
import { type Devnet, startDevnet } from '../../devnet/launch.ts';
import { startNetwork } from '../../devnet/network.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import type { Chain } from '../../src/core/chains/index.ts';
import { Fault, hasCode } from '../../src/core/fault.ts';

export interface LocalChain {
  devnet: Devnet & Driver;
  /** As the wallet is told of it. */
  chain: Chain;
}

interface Running {
  chains: LocalChain[];
  stop(): Promise<void>;
}

/** The local chain, and with `withSecond` another that a relayer joins to it. Without Go it says so, and gives none. */
export async function startLocalChains({ withSecond }: { withSecond: boolean }): Promise<Running> {
  try {
    if (withSecond) {
      const { devnets, chains, stop } = await startNetwork(console.log);
      return { chains: ([0, 1] as const).map((at) => ({ devnet: drive(devnets[at]), chain: chains[at] })), stop };
    }
    const devnet = await startDevnet({ progress: console.log });
    return { chains: [{ devnet: drive(devnet), chain: walletChain(devnet) }], stop: devnet.stop };
  } catch (error) {
    if (!(error instanceof Fault) || !hasCode(error, 'go-missing', 'go-too-old')) throw error;
    console.log(`\nThere is no local chain, and so no demo dApp. ${error.message}\n`);
    return { chains: [], stop: async () => {} };
  }
}

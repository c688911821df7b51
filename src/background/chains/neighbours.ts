import { builtInChains } from '../../core/chains/built-in.ts';
import type { Chain } from '../../core/chains/index.ts';
import { unmistakable } from '../../core/chains/naming.ts';
import type { ChainSetup } from './setup.ts';

/**
 * The chains of `setups`, with the tokens that may lend their names to vouchers on a chain of that `origin`. A site can
 * suggest a chain, call its token what it likes, and send it to anyone on a built-in chain.
 */
export function neighboursFor(origin: ChainSetup['origin'], setups: readonly ChainSetup[]): Chain[] {
  return setups.map(({ chain, ...setup }) =>
    origin === 'built-in' && setup.origin === 'added' && !setup.checkpoint
      ? { ...chain, assets: unmistakable(chain.assets, builtInChains()) }
      : chain,
  );
}

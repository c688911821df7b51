import { type Asset, type Chain, contractOf, hasSameAddresses } from '../../core/chains/index.ts';
import { plainName } from '../../core/chains/naming.ts';
import { Fault } from '../../core/fault.ts';
import { revokeChain } from '../sites/permissions.ts';
import { forgetViews } from '../views.ts';
import { assertOwnName, checked } from './changes.ts';
import { disconnect, withChainMutex } from './connections.ts';
import { type ChainSetup, knownSetup, ownSetup, saveSetup } from './settings.ts';

/** A chain that was added by hand, as it is stored. */
export async function addedSetup(chainId: string): Promise<ChainSetup> {
  const setup = await ownSetup(chainId);
  if (setup.origin === 'added') return setup;
  throw new Fault('chain-built-in', 'A built-in chain’s settings and tokens come with Sextant’s updates.');
}

function edit(chainId: string, change: (chain: Chain) => Chain | Promise<Chain>): Promise<void> {
  return withChainMutex(chainId, async () => {
    const setup = await addedSetup(chainId);
    const chain = checked(await change(setup.chain));
    const isMoved = !hasSameAddresses(chain, setup.chain);
    // A site was let see the old address, and would go on using it.
    if (isMoved) await revokeChain(chainId);
    await saveSetup(chainId, { ...setup, chain });
    if (!isMoved) return;
    disconnect(chainId);
    await forgetViews(chainId);
  });
}

/** Its nodes, channels and root of trust stay. */
export function editChain(edited: Chain): Promise<void> {
  return edit(edited.id, ({ name, nodes, channels }) => {
    if (edited.name !== name) assertOwnName(edited);
    return { ...edited, nodes, channels };
  });
}

export function nameToken(chainId: string, named: Asset): Promise<void> {
  return edit(chainId, async (chain) => {
    if (contractOf(named.denom))
      throw new Fault('chain-invalid', 'A contract’s token has the name that its contract gives.');
    const isRival = ({ denom, symbol }: Asset): boolean =>
      denom !== named.denom && (plainName(symbol) || symbol) === (plainName(named.symbol) || named.symbol);
    const rival = (await knownSetup(chainId)).chain.assets.find(isRival);
    if (rival) throw new Fault('chain-invalid', `Another token on this chain is called ${rival.symbol}.`);
    const at = chain.assets.findIndex(({ denom }) => denom === named.denom);
    return { ...chain, assets: at < 0 ? [...chain.assets, named] : chain.assets.with(at, named) };
  });
}

export function unnameToken(chainId: string, denom: string): Promise<void> {
  return edit(chainId, (chain) => {
    if (denom === chain.stakeDenom || chain.feeTokens.some((fee) => fee.denom === denom)) {
      throw new Fault('chain-invalid', 'A token that pays fees or is staked must keep a name.');
    }
    return { ...chain, assets: chain.assets.filter((asset) => asset.denom !== denom) };
  });
}

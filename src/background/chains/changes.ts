import * as v from 'valibot';
import { builtInChains } from '../../core/chains/built-in.ts';
import { type Chain, type ChainNode, ChainSchema, parseNodeUrl, type Strategy } from '../../core/chains/index.ts';
import { plainName } from '../../core/chains/naming.ts';
import type { Checkpoint } from '../../core/checkpoint/checkpoint.ts';
import { Fault } from '../../core/fault.ts';
import { announce } from '../changes.ts';
import { revokeChain } from '../sites/permissions.ts';
import { forgetTrust } from '../trust/index.ts';
import { setTrustAside } from '../trust/store.ts';
import { forgetViews } from '../views.ts';
import { bans, clientFor, disconnect, reconfigure, withChainMutex } from './connections.ts';
import { builtInChain, type ChainSetup, findChain, knownSetup, newSetup, ownSetup, saveSetup } from './settings.ts';

export function checked(chain: Chain): Chain {
  const parsed = v.safeParse(ChainSchema, chain, { abortEarly: true });
  if (!parsed.success) throw new Fault('chain-invalid', parsed.issues[0].message);
  return parsed.output;
}

export function editSetup(
  chainId: string,
  edit: (setup: ChainSetup) => ChainSetup | Promise<ChainSetup>,
): Promise<void> {
  return withChainMutex(chainId, async () => {
    const before = await ownSetup(chainId);
    const after = await edit(before);
    await saveSetup(chainId, after);
    if (!after.enabled || after.trustedNode !== before.trustedNode) disconnect(chainId);
    else reconfigure(after);
  });
}

export const switchChain = (chainId: string, enabled: boolean): Promise<void> =>
  editSetup(chainId, (setup) => ({ ...setup, enabled }));

export const setStrategy = (chainId: string, strategy: Strategy): Promise<void> =>
  editSetup(chainId, (setup) => ({ ...setup, strategy }));

export function assertOwnName(chain: Chain): void {
  if (builtInChains().some(({ name }) => plainName(name) === plainName(chain.name))) {
    throw new Fault('chain-name-taken', `A built-in chain is called ${chain.name}. Give this one another name.`);
  }
}

/** Adds a chain and switches it on. It never alters a known one. `checkpoint` must never come from a site. */
export function addChain(given: Chain, checkpoint?: Checkpoint): Promise<void> {
  return withChainMutex(given.id, async () => {
    const chain = checked({ ...given, nodes: given.nodes.map((node) => ({ ...node, url: parseNodeUrl(node.url) })) });
    const known = await findChain(chain.id);
    if (known) {
      throw new Fault(
        'chain-exists',
        `Sextant already has this chain, as ${known.chain.name}. Add your node to it there.`,
      );
    }
    assertOwnName(chain);
    // A chain that was lost to a damaged record has left its sites and its root behind. A new pin outranks that root.
    await revokeChain(chain.id);
    disconnect(chain.id);
    if (checkpoint && (await setTrustAside(chain.id))) await forgetViews(chain.id);
    await saveSetup(chain.id, { ...newSetup(chain, 'added'), enabled: true, checkpoint });
  });
}

/** Forgets a chain, with its root of trust, its bans, its channels and sites' permissions. Funds on it are untouched. */
export function removeChain(chainId: string): Promise<void> {
  return withChainMutex(chainId, async () => {
    const { origin } = await knownSetup(chainId);
    if (origin === 'built-in' && builtInChain(chainId)) {
      throw new Fault('chain-built-in', 'A built-in chain can be switched off, but not removed.');
    }
    // In this order, a stop halfway leaves none of those to a chain that is later added under the same ID.
    await revokeChain(chainId);
    disconnect(chainId);
    await Promise.all([forgetTrust(chainId), forgetViews(chainId), bans.at(chainId).erase()]);
    await saveSetup(chainId, undefined);
    announce('chain-removed');
  });
}

function withNodes(setup: ChainSetup, nodes: ChainNode[], ownNodes: boolean): ChainSetup {
  if (setup.trustedNode && !nodes.some(({ url }) => url === setup.trustedNode)) {
    throw new Fault('node-trusted', 'Switch “Trust this node” off before removing that node.');
  }
  return { ...setup, ownNodes, chain: checked({ ...setup.chain, nodes }) };
}

export const editNodes = (chainId: string, edit: (nodes: ChainNode[]) => ChainNode[]): Promise<void> =>
  editSetup(chainId, (setup) => withNodes(setup, edit(setup.chain.nodes), true));

export function restoreNodes(chainId: string): Promise<void> {
  return editSetup(chainId, (setup) => {
    const listed = builtInChain(chainId);
    if (!listed) throw new Fault('chain-not-built-in', 'This chain has no built-in nodes.');
    return withNodes(setup, listed.nodes, false);
  });
}

/** Takes one node's word for everything on a chain or, with no `url`, goes back to proofs. */
export async function trustNode(chainId: string, url: string | undefined): Promise<void> {
  if (url !== undefined && (await (await clientFor(chainId)).light.status()).state === 'halted') {
    throw new Fault('chain-halted', 'This chain is stopped, because two versions of it were found. Settle that first.');
  }
  await editSetup(chainId, async (setup) => {
    if (url !== undefined && !setup.chain.nodes.some((node) => node.url === url)) {
      throw new Fault('node-unknown', 'That is not one of this chain’s nodes.');
    }
    if ((await bans.at(chainId).get()).some((ban) => ban.url === url)) {
      throw new Fault('node-banned', 'This node was caught giving a false answer, so it cannot be trusted.');
    }
    return { ...setup, trustedNode: url };
  });
  // What a node merely said must not linger once the user has gone back to proofs.
  await forgetViews(chainId);
}

import { assetOf, type Chain } from '../../core/chains/index.ts';
import { Fault, hasCode, type Problem, problemOf } from '../../core/fault.ts';
import { checkRoute, claimedBy, isFirstChannel } from '../../core/ibc/route.ts';
import { readChannelEnd, TRANSFER_PORT } from '../../core/state/ibc.ts';
import { isVoucher, readTrace } from '../../core/state/ibc-traces.ts';
import { clientFor, enabledChains, findChain, keepChannel } from '../chains/index.ts';

/** Anyone can send an account vouchers, and each costs proofs to look into. */
const MAX_VOUCHERS_TRIED = 20;

export interface Examined {
  toChainId: string;
  toName: string;
  farChannel: string;
  /** The channel that is pinned to that chain already, and stays the usual way. */
  usual?: string;
  /** Why it could not be proven genuine. Nothing was found against it. */
  doubt?: Problem;
}

/** Throws unless both ends are proven to be each other's and to work, and no header that was checked is false. */
export async function examineChannel(chainId: string, channel: string): Promise<Examined> {
  const from = await clientFor(chainId);
  const to = await claimedBy(from, channel, clientFor);
  const pins = from.chain.channels.filter((known) => known.chainId === to.chain.id && !known.checked);
  if (pins.some((pin) => pin.channel === channel)) throw new Fault('chain-invalid', `${channel} is already pinned.`);
  if (to.chain.id === chainId) throw new Fault('chain-invalid', `${channel} leads back to this chain.`);
  const leadsTo = { toChainId: to.chain.id, toName: to.chain.name, usual: pins[0]?.channel };
  try {
    return { ...leadsTo, farChannel: (await checkRoute(from, to, channel)).farChannel };
  } catch (error) {
    const doubt = problemOf(error);
    if (!hasCode(doubt, 'ibc-uncheckable')) throw error;
    const farChannel = (await from.read((state) => readChannelEnd(state, channel))).value?.far.channel ?? '';
    const channels = [{ chainId: to.chain.id, channel, counterpartyChannel: farChannel }];
    await checkRoute({ ...from, chain: { ...from.chain, channels } }, to, channel);
    return { ...leadsTo, farChannel, doubt };
  }
}

/** `vouched` is the user's word for a channel that cannot be proven genuine. It never overrules a proof that it is not. */
export async function pinChannel(chainId: string, channel: string, vouched: boolean): Promise<void> {
  const { toChainId, farChannel, doubt } = await examineChannel(chainId, channel);
  if (doubt && !vouched) throw new Fault('ibc-uncheckable', doubt.message);
  await keepChannel(chainId, { chainId: toChainId, channel, counterpartyChannel: farChannel });
}

/** So that a channel that was just proven genuine stays usable once its history is too long to check. */
export async function rememberChecked(from: Chain, to: Chain, channel: string, farChannel: string): Promise<void> {
  if (from.channels.some((known) => known.channel === channel)) return;
  await keepChannel(from.id, { chainId: to.id, channel, counterpartyChannel: farChannel, checked: true });
}

const isAdded = async ({ id }: Chain): Promise<boolean> => (await findChain(id))?.origin === 'added';

/**
 * A genuine channel may have been false once, and its vouchers from then are backed by nothing. So only the first
 * between two chains gives names unasked, and only where no registry could have pinned one.
 */
async function learnChannelOf(chainId: string, denom: string): Promise<void> {
  const from = await clientFor(chainId);
  const [hop, ...earlier] = (await from.read((state) => readTrace(state, denom))).value?.hops ?? [];
  if (hop?.port !== TRANSFER_PORT || earlier.length > 0) return;
  const { channel } = hop;
  const to = await claimedBy(from, channel, clientFor);
  if (from.chain.channels.some((known) => known.chainId === to.chain.id)) return;
  if (!(await isAdded(from.chain)) && !(await isAdded(to.chain))) return;
  if (!(await from.read((state) => isFirstChannel(state, to.chain.id, channel))).value) return;
  await rememberChecked(from.chain, to.chain, channel, (await checkRoute(from, to, channel)).farChannel);
}

/** By chain, the vouchers that were looked into while the same chains were on. */
const tried = new Map<string, { among: string; tries: Map<string, Promise<unknown>> }>();

/** Looks for the channels of a chain's unnamed vouchers. */
export async function learnChannels(chainId: string, denoms: string[]): Promise<void> {
  const chains = await enabledChains();
  const chain = chains.find(({ id }) => id === chainId);
  const unnamed = denoms.filter((denom) => isVoucher(denom) && chain && !assetOf(denom, chain).listed);
  if (unnamed.length === 0 || chains.length < 2 || !(await Promise.all(chains.map(isAdded))).includes(true)) return;
  const among = chains.map(({ id }) => id).join();
  const last = tried.get(chainId);
  const tries = last?.among === among ? last.tries : new Map<string, Promise<unknown>>();
  tried.set(chainId, { among, tries });
  for (const denom of unnamed) {
    if (!tries.has(denom) && tries.size < MAX_VOUCHERS_TRIED) {
      // A node's failure is no verdict, so the next reading tries again.
      const retry = (error: unknown): unknown =>
        error instanceof Fault && error.handling !== 'stop' && tries.delete(denom);
      tries.set(denom, learnChannelOf(chainId, denom).catch(retry));
    }
    await tries.get(denom);
  }
}

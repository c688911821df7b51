import * as v from 'valibot';
import { min } from '../bigint.ts';
import { parseAddress } from '../chains/index.ts';
import type { ChainClient } from '../client.ts';
import { Fault, isFault } from '../fault.ts';
import type { RpcNode } from '../nodes/index.ts';
import { BLOCKS_PER_PAGE, type FoundBlock, readBlock, searchBlocks } from './blocks.ts';
import { GenesisSchema, genesisParts } from './genesis.ts';
import { readHeld } from './holdings.ts';
import type { Entry, Evidence } from './model.ts';
import { depositsIn } from './outside/deposits.ts';
import { reconcile, upTo } from './reconcile.ts';

/** In one audit. The next goes on from there. */
const MAX_BLOCK_PAGES = 5;
const MAX_NODES_ASKED = 3;

export interface AuditOptions {
  /** A provable height through which the entries are complete. */
  height: bigint;
  /** What the last audit gave. Nothing in it is asked for again, and it outlives what the chain forgets. */
  known?: Evidence;
  signal?: AbortSignal;
}

/** A node that cannot give a hint is as good as before, so these calls go around the pool's failover. */
async function askAround<T>(
  { pool }: ChainClient,
  address: string,
  ask: (node: RpcNode) => Promise<T | undefined>,
): Promise<T | undefined> {
  for (const node of pool.nodesFor(address).slice(0, MAX_NODES_ASKED)) {
    const answer = await ask(node).catch((error: unknown) => {
      if (error instanceof Fault || v.isValiError(error)) return undefined;
      throw error;
    });
    if (answer !== undefined) return answer;
  }
  return undefined;
}

/** Steps that add the node's word to the evidence, from the cheapest on. */
class Inquiry {
  constructor(
    private readonly client: ChainClient,
    private readonly address: string,
    private readonly evidence: Evidence,
    private readonly signal: AbortSignal | undefined,
  ) {}

  private ask<T>(ask: (node: RpcNode) => Promise<T | undefined>): Promise<T | undefined> {
    this.signal?.throwIfAborted();
    return askAround(this.client, this.address, ask);
  }

  private async search(query: string): Promise<FoundBlock[]> {
    const found = await this.ask(async (node) => {
      const hits = await searchBlocks(node, query);
      return hits.length > 0 ? hits : undefined;
    });
    return (found ?? []).filter(({ height }) => height <= this.evidence.basis.height);
  }

  /** False where no node could say just now. A block whose results are gone, or too large, is passed over. */
  private async add(found: FoundBlock): Promise<boolean> {
    if (this.evidence.blocks.some(({ height }) => height === found.height)) return true;
    let lasting = false;
    const block = await this.ask((node) =>
      readBlock(node, found, this.address, this.client.chain.prefix).catch((error: unknown) => {
        lasting ||= isFault(error, 'pruned', 'no-result', 'rpc-error', 'reply-too-large');
        throw error;
      }),
    );
    if (block) this.evidence.blocks.push(block);
    return lasting || block !== undefined;
  }

  /** Those from before the account's first stake with a validator took nothing, and need no time. */
  async timeSlashes(entries: readonly Entry[]): Promise<void> {
    const since = new Map<string | undefined, bigint>();
    for (const { parts, height = 0n } of entries) {
      for (const { validator } of parts) since.set(validator, min(height, since.get(validator) ?? height));
    }
    const untimed = this.evidence.slashes.filter(
      ({ validator, height, time }) => time === undefined && height > (since.get(validator) ?? 0n),
    );
    for (const slash of untimed) {
      const time = await this.ask(async (node) => (await node.commit(slash.height)).header.time);
      if (time !== undefined) slash.time = time;
    }
  }

  async findEndsOf(proposals: bigint[]): Promise<void> {
    for (const proposal of proposals) {
      const voted = await this.search(`active_proposal.proposal_id='${proposal}'`);
      const found = voted.length > 0 ? voted : await this.search(`inactive_proposal.proposal_id='${proposal}'`);
      for (const block of found) await this.add(block);
    }
  }

  async findCredits(): Promise<void> {
    const { evidence, address } = this;
    for (let page = 0; page < MAX_BLOCK_PAGES; page++) {
      const found = await this.search(`coin_received.receiver='${address}' AND block.height>${evidence.searchedTo}`);
      for (const block of found) {
        if (!(await this.add(block))) return;
        evidence.searchedTo = block.height;
      }
      if (found.length < BLOCKS_PER_PAGE) return;
    }
  }

  async findGenesis(): Promise<void> {
    if (this.evidence.genesis) return;
    let refusedBy: string | undefined;
    const given = await this.ask(async (node) => {
      const reply = await node.call('genesis', {}, 'hint').catch((error: unknown) => {
        if (isFault(error, 'rpc-error', 'reply-too-large', 'reply-too-deep', 'too-costly', 'http-error'))
          return undefined;
        throw error;
      });
      refusedBy = node.url;
      const { genesis } = v.parse(v.object({ genesis: GenesisSchema }), reply);
      if (genesis.chain_id !== this.client.chain.id) return undefined;
      const parts = genesisParts(genesis.app_state, this.address);
      return { height: 0n, time: genesis.genesis_time, node: node.url, parts };
    });
    // A large file is never given, and must not be asked for at every visit.
    const genesis = given ?? (refusedBy && { height: 0n, time: 0n, node: refusedBy, parts: [] });
    if (genesis) this.evidence.genesis = genesis;
  }
}

type Lasting = Pick<Evidence, 'slashes' | 'refunding' | 'blocks' | 'searchedTo' | 'genesis'>;

/** A copy of what stays true at a later height, without the word of nodes that have since been caught lying. */
export function lastingPart(known: Evidence | undefined, liars: string[]): Lasting {
  const { slashes = [], refunding = [], blocks: all = [], searchedTo = 0n, genesis } = structuredClone(known) ?? {};
  const blocks = all.filter(({ node }) => !liars.includes(node));
  return {
    ...{ slashes, refunding, blocks, searchedTo: blocks.length < all.length ? 0n : searchedTo },
    ...(genesis && !liars.includes(genesis.node) && { genesis }),
  };
}

/** Proves what an account holds, and finds the causes of what moved outside its transactions. */
export async function audit(
  client: ChainClient,
  account: string,
  transactions: readonly Entry[],
  { height, known, signal }: AuditOptions,
): Promise<Evidence> {
  // It goes into a query, so it must be an address and nothing else.
  const address = parseAddress(account, client.chain);
  const entries = upTo(transactions, height);
  const banned = client.pool.report().flatMap(({ url, state }) => (state === 'banned' ? url : []));
  const kept = lastingPart(known, banned);
  const { value, basis } = await client.read((state) => readHeld(state, client.chain, address, entries, kept), {
    height,
    key: address,
    signal,
  });
  const evidence: Evidence = { ...kept, ...value, basis };
  const inquiry = new Inquiry(client, address, evidence, signal);
  const addsUp = (): boolean => reconcile(entries, evidence).reconciliation.addsUp;
  const accountedFor = new Set([
    ...[...evidence.deposits, ...evidence.refunding].map(({ proposal }) => proposal),
    ...kept.blocks.flatMap(({ ended }) => ended),
  ]);
  const unsettled = [...depositsIn(entries)].filter(([proposal, { cancel }]) => !cancel && !accountedFor.has(proposal));

  await inquiry.timeSlashes(entries);
  await inquiry.findEndsOf(unsettled.map(([proposal]) => proposal));
  if (!addsUp()) await inquiry.findCredits();
  if (!addsUp()) await inquiry.findGenesis();
  return evidence;
}

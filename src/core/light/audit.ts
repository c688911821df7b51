import { equalBytes } from '../bytes.ts';
import { Lie } from '../fault.ts';
import type { NodeStatus, RpcNode } from '../nodes/index.ts';
import { InFlight, ignore } from '../promises.ts';
import { MINUTE, SECOND } from '../time.ts';
import type { Context } from './forks.ts';
import type { TrustStore } from './trust-store.ts';
import type { Anchor } from './trusted-header.ts';

/** A witness that is behind is asked again after each of these: 30 s in all, twice the drift and a slow block. */
const FOLLOW_UPS = [2n * SECOND, 8n * SECOND, 20n * SECOND];
/** After those, for as long as a header has no witness at all. */
const LATER_FOLLOW_UPS = MINUTE;
/** How often a node that is not among the witnesses is asked about the headers that were kept meanwhile. */
const BYSTANDER_INTERVAL = MINUTE;

export interface Conflicts {
  /** The node has another block at the anchor's height. */
  atAnchor(node: RpcNode, anchor: Anchor): Promise<unknown>;
  /** The node's block at `height` has reached the date of a higher anchor. */
  belowAnchor(node: RpcNode, height: bigint): Promise<unknown>;
}

/**
 * A header is kept even if some nodes were not there to confirm it, and a fork may be served for one block only. So
 * each node is later asked about every kept header that it has not confirmed.
 */
export class Audit {
  /** By URL, the lowest block that the node last said it has. */
  readonly #earliest = new Map<string, bigint>();
  readonly #askedAt = new Map<string, bigint>();
  readonly #comparing = new InFlight<void>();
  readonly #following = new InFlight<void>();

  constructor(
    private readonly store: TrustStore,
    private readonly context: Context,
    private readonly conflicts: Conflicts,
  ) {}

  /** A node may come to have older blocks again, as when another back end answers at its address. */
  noteStatus({ url }: RpcNode, { earliestHeight }: NodeStatus): void {
    this.#earliest.set(url, earliestHeight);
  }

  /** For a node that has just answered. */
  catchUp(node: RpcNode): void {
    this.#compare(node);
  }

  /** For a node that may have the headers soon. One that did not answer at all is chased only for want of any other. */
  followUp(node: RpcNode, { answered }: { answered: boolean }): void {
    this.#following.share(`${node.url} ${answered}`, () => this.#follow(node, answered)).catch(ignore);
  }

  /** For a node that was not asked about the newest header. */
  consider(node: RpcNode): void {
    const last = this.#askedAt.get(node.url);
    if (last === undefined || this.context.clock.now() - last >= BYSTANDER_INTERVAL) this.#compare(node);
    this.followUp(node, { answered: false });
  }

  #unconfirmedBy({ url }: RpcNode): Anchor[] {
    const earliest = this.#earliest.get(url) ?? 0n;
    return this.store.unconfirmedBy(url).filter(({ height }) => height >= earliest);
  }

  async #follow(node: RpcNode, answered: boolean): Promise<void> {
    const { pool, clock, closed } = this.context;
    const isDue = (attempt: number): boolean =>
      pool.nodes().some(({ url }) => url === node.url) &&
      this.#unconfirmedBy(node).some(
        ({ witnesses }) => witnesses.length === 0 || (answered && attempt < FOLLOW_UPS.length),
      );
    for (let attempt = 0; isDue(attempt); attempt++) {
      await clock.sleep(FOLLOW_UPS[attempt] ?? LATER_FOLLOW_UPS, closed);
      if (isDue(attempt)) await this.#compare(node);
    }
  }

  /** Never rejects. */
  #compare(node: RpcNode): Promise<void> {
    const { pool, clock, closed } = this.context;
    return this.#comparing.share(node.url, async () => {
      if (closed.aborted || this.#unconfirmedBy(node).length === 0) return;
      this.#askedAt.set(node.url, clock.now());
      try {
        const status = await node.status();
        if (status.chainId === this.store.record.chainId) await this.#compareUpTo(node, status);
      } catch (error) {
        if (error instanceof Lie) pool.ban(node, error);
      }
    });
  }

  async #compareUpTo(node: RpcNode, status: NodeStatus): Promise<void> {
    const { store, conflicts } = this;
    this.noteStatus(node, status);
    const anchors = this.#unconfirmedBy(node).filter(({ height }) => height <= status.height);
    const [differing] = await this.askAbout(node, anchors);
    if (differing) await conflicts.atAnchor(node, differing);
    else if (store.isOvertakenBy(status)) await conflicts.belowAnchor(node, status.height);
  }

  /** Notes the anchors that the node has too, and gives those for which it has another header. */
  async askAbout(node: RpcNode, anchors: Anchor[]): Promise<Anchor[]> {
    const answers = await Promise.all(
      anchors.map(async (anchor) => ({
        anchor,
        theirs: await this.context.source.header(node, anchor.height).catch(ignore),
      })),
    );
    const differing: Anchor[] = [];
    for (const { anchor, theirs } of answers) {
      if (theirs && equalBytes(theirs.hash, anchor.hash)) this.store.confirm(anchor, node.url);
      else if (theirs) differing.push(anchor);
    }
    return differing;
  }
}

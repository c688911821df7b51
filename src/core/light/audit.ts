import { equalBytes } from '../bytes.ts';
import { Lie } from '../fault.ts';
import type { NodeStatus, RpcNode } from '../nodes/index.ts';
import { InFlight, ignore } from '../promises.ts';
import { MINUTE, SECOND } from '../time.ts';
import { pagesOf } from './backwards.ts';
import type { Context } from './forks.ts';
import { AUDIT_INTERVAL } from './limits.ts';
import type { TrustStore } from './trust-store.ts';
import type { Anchor } from './trusted-header.ts';
import type { Rota } from './witnesses.ts';

/** A witness that is behind is asked again after each of these: 30 s in all, twice the drift and a slow block. */
const FOLLOW_UPS = [2n * SECOND, 8n * SECOND, 20n * SECOND];
/** After those, for as long as a header has no witness at all. */
const LATER_FOLLOW_UPS = MINUTE;
/** A node that is due is left this long to the next reading, whose request can carry its batch. */
const GRACE = 15n * SECOND;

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
export class Audit implements Rota {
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

  isDue({ url }: RpcNode): boolean {
    const since = this.context.clock.now() - (this.#askedAt.get(url) ?? 0n);
    return since < 0n || since >= AUDIT_INTERVAL;
  }

  /** For a witness that is being asked about a new header. */
  asked(node: RpcNode, status: Promise<NodeStatus | undefined>): void {
    this.#askedAt.set(node.url, this.context.clock.now());
    this.#compare(node, status);
  }

  /** For a node that has just answered, or is being asked for something else. */
  catchUp(node: RpcNode): void {
    this.#compare(node);
  }

  /** For a node that may have the headers soon. One that did not answer at all is chased only for want of any other. */
  followUp(node: RpcNode, { answered }: { answered: boolean }): void {
    this.#following.share(`${node.url} ${answered}`, () => this.#follow(node, answered)).catch(ignore);
  }

  /** For a node that was not asked about the newest header. */
  consider(node: RpcNode): void {
    if (this.isDue(node)) this.#compare(node);
    else if (this.context.sparing) this.#following.share(node.url, () => this.#compareWhenDue(node)).catch(ignore);
    this.followUp(node, { answered: false });
  }

  /** The last headers before the wallet falls idle have no later reading to carry them. */
  async #compareWhenDue(node: RpcNode): Promise<void> {
    const { pool, clock, closed } = this.context;
    while (!this.isDue(node)) {
      await clock.sleep((this.#askedAt.get(node.url) ?? 0n) + AUDIT_INTERVAL + GRACE - clock.now(), closed);
    }
    if (pool.nodes().some(({ url }) => url === node.url)) await this.#compare(node);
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
  #compare(node: RpcNode, asked?: Promise<NodeStatus | undefined>): Promise<void> {
    const { pool, clock, closed } = this.context;
    return this.#comparing.share(node.url, async () => {
      if (closed.aborted || this.#unconfirmedBy(node).length === 0) return;
      this.#askedAt.set(node.url, clock.now());
      try {
        const [status, differing] = await Promise.all([
          asked ?? node.status(),
          this.askAbout(node, this.#unconfirmedBy(node)),
        ]);
        if (status?.chainId === this.store.record.chainId) await this.#weigh(node, status, differing);
      } catch (error) {
        if (error instanceof Lie) pool.ban(node, error);
      }
    });
  }

  async #weigh(node: RpcNode, status: NodeStatus, [differing]: Anchor[]): Promise<void> {
    const { store, conflicts } = this;
    this.noteStatus(node, status);
    if (differing) await conflicts.atAnchor(node, differing);
    else if (store.isOvertakenBy(status)) await conflicts.belowAnchor(node, status.height);
  }

  /** Notes the anchors that the node has too, and gives those for which it has another header. */
  async askAbout(node: RpcNode, anchors: Anchor[]): Promise<Anchor[]> {
    const pages = pagesOf(anchors.map(({ height }) => height)).map(([lowest, highest]) =>
      this.context.source.headers(node, lowest, highest).catch(() => []),
    );
    const headers = (await Promise.all(pages)).flat();
    const differing: Anchor[] = [];
    for (const anchor of anchors) {
      const theirs = headers.find(({ height }) => height === anchor.height);
      if (theirs && equalBytes(theirs.hash, anchor.hash)) this.store.confirm(anchor, node.url);
      else if (theirs) differing.push(anchor);
    }
    return differing;
  }
}

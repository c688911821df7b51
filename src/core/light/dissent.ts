import type { RpcNode } from '../nodes/index.ts';
import { outnumbers } from './agreement.ts';
import { AGREEING_OPERATORS } from './limits.ts';
import { operatorsOf } from './roots.ts';
import type { TrustStore } from './trust-store.ts';
import type { LightOptions } from './types.ts';

/**
 * Weighs the nodes that have another history than a root from nodes. One is enough against a root from few. Against an
 * agreed root it takes three operators, or any liar could stop any wallet by inventing a chain.
 */
export class Dissent {
  readonly #urls = new Set<string>();

  constructor(
    private readonly store: TrustStore,
    private readonly pool: LightOptions['pool'],
  ) {}

  async hear({ url }: RpcNode): Promise<void> {
    this.#urls.add(url);
    const { root, anchors } = this.store.record;
    const nodes = this.pool.nodes();
    const dissenting = nodes.filter((node) => this.#urls.has(node.url));
    const against = operatorsOf(dissenting);
    // A header below the root may be on both histories.
    const vouching = anchors.flatMap(({ height, node, witnesses }) =>
      height < root.height ? [] : [node, ...witnesses],
    );
    const backing = operatorsOf(nodes.filter((node) => vouching.includes(node.url) && !dissenting.includes(node)));
    const stands = against.length < AGREEING_OPERATORS || outnumbers(backing.length, against.length);
    if (root.kind === 'agreed' && stands) return;
    await Promise.all(dissenting.map((node) => this.store.dispute(node.url)));
  }
}

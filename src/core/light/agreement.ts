import { max, min } from '../bigint.ts';
import { equalBytes } from '../bytes.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import type { Header, NodeStatus, RpcNode } from '../nodes/index.ts';
import { ignore } from '../promises.ts';
import type { Context } from './forks.ts';
import { assertRecent } from './freshness.ts';
import { AGREEING_OPERATORS, AGREEMENT_WAIT, MAX_AGREED_ROOT_AGE, WITNESS_WAIT_AFTER_MATCH } from './limits.ts';
import { agreedRoot, anchorOf, operatorsOf, type RootOfTrust, verifySelfSigned } from './roots.ts';
import { assertNotFromFuture } from './step.ts';
import { latch, waitAtMost } from './waiting.ts';

/** A root is sought a little below the tip, where nodes that lag by a block or two have it too. */
const ROOT_DEPTH = 2n;
const NODES_POLLED = 9;

type Tip = Pick<NodeStatus, 'height' | 'time'> & { node: RpcNode };

/** Whether `count` operators are enough to overrule `against` others. */
export const outnumbers = (count: number, against: number): boolean =>
  count >= AGREEING_OPERATORS && count > 2 * against;

/** One node of each operator comes before any second one, so that no operator can crowd out the rest. */
function nodesToPoll({ pool }: Context, primary: RpcNode): RpcNode[] {
  const all = [primary, ...pool.others(primary)];
  const firsts = all.filter((node) => all.find(({ operator }) => operator === node.operator) === node);
  return [...firsts, ...all.filter((node) => !firsts.includes(node))].slice(1, 1 + NODES_POLLED);
}

/** What the nodes say of their newest blocks. Once most operators have answered, the rest are hardly waited for. */
async function tipsOf({ source, clock }: Context, own: Tip, others: RpcNode[]): Promise<Tip[]> {
  const tips = [own];
  const listed = operatorsOf([own.node, ...others]).length;
  const enough = latch();
  const asked = Promise.allSettled(
    others.map(async (node) => {
      const { chainId, height, time } = await node.status();
      if (chainId !== source.chainId || clock.now() - time > MAX_AGREED_ROOT_AGE) return;
      tips.push({ node, height, time });
      const heard = operatorsOf(tips.map((tip) => tip.node)).length;
      if (outnumbers(heard, listed - heard)) enough.open();
    }),
  );
  await waitAtMost(clock, AGREEMENT_WAIT, asked, enough.opened);
  await waitAtMost(clock, WITNESS_WAIT_AFTER_MATCH, asked);
  return [...tips];
}

/**
 * A height that most operators have reached, and three if as many answered. At the primary's own tip, a node that
 * invents a chain above the real one would meet no dissent: nobody else has such a block.
 */
function commonHeight(own: Tip, tips: Tip[]): bigint {
  const descending = tips.toSorted((a, b) => (a.height > b.height ? -1 : 1));
  const highest = descending.filter(
    (tip) => descending.find(({ node }) => node.operator === tip.node.operator) === tip,
  );
  const needed = Math.max(AGREEING_OPERATORS, Math.floor(highest.length / 2) + 1);
  const reached = min(own.height, (highest.slice(0, needed).at(-1) ?? own).height);
  return max(1n, reached - ROOT_DEPTH);
}

const needsConsent = (agreeing: number, listed: number): Fault =>
  new Fault(
    'root-needs-consent',
    `Only ${agreeing} of this chain’s ${listed} node operators confirmed a block to start from, and Sextant wants ${AGREEING_OPERATORS}.`,
    { values: { agreeing, listed, needed: AGREEING_OPERATORS } },
  );

/**
 * Starts from a recent block of `node`, if the other nodes that answer have the same one. Where three operators are
 * listed, a root from fewer needs `acceptFew`.
 */
export async function rootByAgreement(
  context: Context,
  node: RpcNode,
  newest: Header,
  acceptFew: boolean,
): Promise<RootOfTrust> {
  const { source, pool, clock } = context;
  const others = nodesToPoll(context, node);
  const own = { node, height: newest.height, time: newest.time };
  const tips = await tipsOf(context, own, others);
  const height = commonHeight(own, tips);
  const ours = source.candidate(node, height).then((candidate) => verifySelfSigned(source, node, candidate));
  const agreeing: RpcNode[] = [];
  const dissenting = new Set<RpcNode>();
  const enough = latch();

  async function poll(other: RpcNode): Promise<void> {
    const [theirs, { header }] = await Promise.all([source.header(other, height), ours]);
    if (!theirs) return;
    if (equalBytes(theirs.hash, header.hash)) {
      agreeing.push(other);
      if (operatorsOf([node, ...agreeing]).length >= AGREEING_OPERATORS) enough.open();
      return;
    }
    dissenting.add(other);
    try {
      await verifySelfSigned(source, other, await source.candidate(other, height));
    } catch (error) {
      if (error instanceof Lie) dissenting.delete(other);
    }
  }
  const polls = new Map(others.map((other) => [other, poll(other).catch(ignore)]));
  // A node that did not give its tip in time still counts if it answers now, but is not waited for twice.
  const awaited = Promise.all(tips.map((tip) => polls.get(tip.node)));

  const block = await ours;
  assertRecent(block.header, clock.now(), MAX_AGREED_ROOT_AGE);
  assertNotFromFuture(block.header, { now: clock.now(), drift: context.time.drift() });
  const successors = await source.successorsIfServed(node, block);
  await waitAtMost(clock, AGREEMENT_WAIT, awaited, enough.opened);
  await waitAtMost(clock, dissenting.size > 0 ? AGREEMENT_WAIT : WITNESS_WAIT_AFTER_MATCH, awaited);

  const operators = operatorsOf([node, ...agreeing]);
  const against = operatorsOf([...dissenting]).length;
  if (against > 0 && !outnumbers(operators.length, against)) {
    throw new Unavailable(
      'nodes-disagree',
      `The nodes give different versions of block ${height}, and Sextant has nothing to judge them by.`,
      { values: { height } },
    );
  }
  const anchor = anchorOf(block, node, agreeing);
  const root = agreedRoot(anchor, operators, clock.now());
  const listed = operatorsOf(pool.report()).length;
  if (root.kind === 'few' && listed >= AGREEING_OPERATORS && !acceptFew) throw needsConsent(operators.length, listed);
  return { root, anchors: [anchor], successors };
}

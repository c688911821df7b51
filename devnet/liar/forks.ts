import type { ExistenceProof } from 'cosmjs-types/cosmos/ics23/v1/proofs';
import { max } from '../../src/core/bigint.ts';
import { equalBytes, fromHex, toHex } from '../../src/core/bytes.ts';
import { ABSENT_VOTE } from '../../src/core/light/commit.ts';
import {
  type Block,
  inventedHash,
  inventedValidator,
  signed,
  signedBy,
  withHeader,
  withVotes,
} from '../../src/core/light/testing/signing.ts';
import { SECOND } from '../../src/core/time.ts';
import type { Behaviour, Call, Conduct, Json, Stage } from './behaviour.ts';
import { forgedView, memoized, realView, serving, type View } from './blocks.ts';
import { balanceKey, callFor, hashesOf, inflated, keyQueryOf, leavesOf, proofIn, prove, replyWith } from './store.ts';

// Histories that verify on their own, so that only another node can show them up. Most are signed with the real keys.

const LEAP = 1000n;
/** Within what a wallet allows for a slow clock. */
const AHEAD = 3n * SECOND;

/** Signed by no more validators than a quorum needs, so that a chain can outlive the evidence against them. */
function signedByQuorum(block: Block): Block {
  const powerBefore = (index?: number): bigint =>
    block.validators.slice(0, index).reduce((sum, { power }) => sum + power, 0n);
  return withVotes(signed(block), (vote, index) => (powerBefore(index) * 3n > powerBefore() * 2n ? ABSENT_VOTE : vote));
}

/** The real state at each height, but for the victim's balance. Every proof of it leads to one false app hash. */
function falseState(stage: Stage): {
  appHash(height: bigint): Promise<Uint8Array>;
  answer(call: Call, realHeight: bigint): Promise<Json>;
} {
  const key = balanceKey(stage.victim, stage.facts.denom);
  const changesAt = memoized(async (height) => {
    const { inner, outer } = await prove(stage, { store: 'bank', key, height: `${height}` });
    if (!inner.exist) throw new Error(`A fork needs a victim with some ${stage.facts.denom}.`);
    const real = [...hashesOf(inner.exist), ...hashesOf(outer)];
    const below = hashesOf({ ...inner.exist, value: inflated(inner.exist.value) });
    const forged = [...below, ...hashesOf({ ...outer, value: below.at(-1) as Uint8Array })];
    return new Map(real.map((hash, index) => [toHex(hash), toHex(forged[index] as Uint8Array)]));
  });

  return {
    appHash: async (height) => fromHex([...(await changesAt(height)).values()].at(-1) as string),
    async answer(call, realHeight) {
      const query = keyQueryOf(call);
      const result = await stage.ask(query ? callFor({ ...query, height: `${realHeight}` }) : call);
      const proof = query && proofIn(result);
      if (!query || !proof) return result;
      const changes = [...(await changesAt(realHeight))];
      const swap = (bytes: Uint8Array): Uint8Array =>
        fromHex(changes.reduce((hex, [real, forged]) => hex.replace(real, forged), toHex(bytes)));
      const rewrite = (leaf: ExistenceProof): void => {
        leaf.value = query.store === 'bank' && equalBytes(leaf.key, key) ? inflated(leaf.value) : swap(leaf.value);
        leaf.path = leaf.path.map((step) => ({ ...step, prefix: swap(step.prefix), suffix: swap(step.suffix) }));
      };
      [...leavesOf(proof.inner), proof.outer].forEach(rewrite);
      return replyWith(query, proof);
    },
  };
}

/** `view` is `leap` blocks above the real chain. */
function servingFalseState(stage: Stage, view: View, state: ReturnType<typeof falseState>, leap: bigint): Conduct {
  const otherwise = (call: Call): Promise<Json> => {
    const height = BigInt(keyQueryOf(call)?.height ?? 0);
    return height >= stage.after + leap ? state.answer(call, height - leap) : stage.ask(call);
  };
  return { ...serving(stage, view, otherwise), needsNewBlock: true };
}

/** A signed fork in which each block names the forged one before it. */
function fork(stage: Stage, change: (block: Block) => Block | Promise<Block>): View {
  const view: View = forgedView(stage, async (real) => {
    const [block, previous] = await Promise.all([change(real), view.block(real.header.height - 1n)]);
    return signedByQuorum(withHeader(block, { lastBlockId: previous.commit.blockId }));
  });
  return view;
}

const withOtherTransactions = (block: Block): Block =>
  withHeader(block, { dataHash: inventedHash('other transactions') });

const forking = (about: string, change: (block: Block) => Block): Behaviour => ({
  about,
  start: (stage) => ({ ...serving(stage, fork(stage, change)), needsNewBlock: true }),
});

export const FORKS = {
  'lunatic-fork': {
    about: 'has the real validators sign a state in which the victim is a thousand times richer',
    start(stage) {
      const state = falseState(stage);
      const view = fork(stage, async (block) => {
        const appHash = await state.appHash(block.header.height - 1n);
        return withHeader(block, { appHash });
      });
      return servingFalseState(stage, view, state, 0n);
    },
  },
  'forward-lunatic-fork': {
    about: `signs that same state ${LEAP} blocks above the real tip, where no honest node has a block to compare`,
    start(stage) {
      const [state, real] = [falseState(stage), realView(stage)];
      const block = memoized(async (height) => {
        if (height <= stage.after + LEAP) return real.block(height);
        const [model, appHash] = await Promise.all([real.block(height - LEAP), state.appHash(height - LEAP - 1n)]);
        const { blockId } = (await view.block(height > stage.after + LEAP + 1n ? height - 1n : stage.after)).commit;
        return signedByQuorum(withHeader(model, { height, appHash, lastBlockId: blockId }));
      });
      const view: View = { tip: async () => (await real.tip()) + LEAP, block };
      return servingFalseState(stage, view, state, LEAP);
    },
  },
  'invented-chain': {
    about: `signs that state with keys of its own, in a whole chain that is ${LEAP} blocks longer and dated a little ahead`,
    start(stage) {
      const [state, real] = [falseState(stage), realView(stage)];
      const validators = [inventedValidator('inventor')];
      const block = memoized(async (height): Promise<Block> => {
        const realHeight = height - LEAP;
        const model = await real.block(max(realHeight, stage.after));
        // The past is only headers, a second apart. It has no state, and its blocks do not name each other.
        const time = model.header.time + AHEAD - (model.header.height - realHeight) * SECOND;
        const present = realHeight > stage.after && {
          appHash: await state.appHash(realHeight - 1n),
          lastBlockId: (await block(height - 1n)).commit.blockId,
        };
        return signedBy(withHeader(model, { height, time, ...present }), validators);
      });
      return servingFalseState(stage, { tip: async () => (await real.tip()) + LEAP, block }, state, LEAP);
    },
  },
  'equivocating-fork': forking('has the real validators sign a second block in the same round', withOtherTransactions),
  'amnesia-fork': forking('has the real validators sign a second block in a later round', (block) =>
    withOtherTransactions({ ...block, commit: { ...block.commit, round: block.commit.round + 1 } }),
  ),
} satisfies Record<string, Behaviour>;

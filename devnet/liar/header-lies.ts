import { ABSENT_VOTE, FOR_BLOCK } from '../../src/core/light/commit.ts';
import { headerHash } from '../../src/core/light/encoding.ts';
import {
  type Block,
  inventedHash,
  inventedValidator,
  type Signer,
  signed,
  signedBy,
  withHeader,
  withVotes,
} from '../../src/core/light/testing/signing.ts';
import { HOUR } from '../../src/core/time.ts';
import { type Behaviour, editing, type Json } from './behaviour.ts';
import { forgedView, memoized, realView, serving } from './blocks.ts';

const FOR_NIL = 3;
const FAR_AHEAD = 1_000_000n;

const forging = (about: string, forge: (block: Block) => Block): Behaviour => ({
  about,
  start: (stage) => ({ ...serving(stage, forgedView(stage, forge)), needsNewBlock: true }),
});

const withFalseState = (block: Block): Block => withHeader(block, { appHash: inventedHash('false state') });

/** A wallet asks only for sets that it has not seen, so a lie about one needs a block whose powers are new. */
function withNewSet(block: Block, change: (validator: Signer, index: number) => Partial<Signer>): Block {
  const reweighted = block.validators.map((validator) => ({ ...validator, power: validator.power + 1n }));
  return {
    ...signedBy(block, reweighted),
    validators: reweighted.map((each, at) => ({ ...each, ...change(each, at) })),
  };
}

export const HEADER_LIES = {
  'forged-header': forging('changes the state in each header, and keeps the real votes', withFalseState),
  'unsigned-header': forging('makes the real votes name a header that nobody signed', (real) => {
    const { header, commit, validators } = withFalseState(real);
    return { header, validators, commit: { ...commit, blockId: { ...commit.blockId, hash: headerHash(header) } } };
  }),
  'invented-validators': forging('has a false header signed by validators of its own making', (block) =>
    signedBy(withFalseState(block), [inventedValidator('impostor')]),
  ),
  'too-few-votes': forging('has a false header signed by only half of the validators', (block) =>
    withVotes(signed(withFalseState(block)), (vote, index) => (index % 2 ? ABSENT_VOTE : vote)),
  ),
  'nil-votes': forging('fills up a false commit with votes for no block', (block) =>
    withVotes(signed(withFalseState(block)), (vote, index) => (index % 2 ? { ...vote, flag: FOR_NIL } : vote)),
  ),
  'garbage-after-quorum': forging('adds a false signature after enough true ones', (block) =>
    withVotes(signed(block), (vote, index) =>
      index === block.validators.length - 1 ? { ...vote, signature: vote.signature.toReversed() } : vote,
    ),
  ),
  'repeated-vote': forging("puts one validator's vote in every place", (block) => {
    const forged = signed(withFalseState(block));
    return withVotes(forged, (vote) => forged.commit.signatures[0] ?? vote);
  }),
  'borrowed-signature': forging("puts one validator's signature under every name", (block) => {
    const forged = signed(withFalseState(block));
    return withVotes(forged, (vote) => ({ ...vote, ...forged.commit.signatures[0], address: vote.address }));
  }),
  'false-vote-address': forging("puts a stranger's address on each true signature", (block) =>
    withVotes(block, (vote) =>
      vote.flag === FOR_BLOCK ? { ...vote, address: inventedValidator('other').address } : vote,
    ),
  ),
  'other-chain': forging('has the real validators sign for another chain id', (block) =>
    signed(withHeader(block, { chainId: `${block.header.chainId}0` })),
  ),
  'future-time': forging('has the real validators date each block an hour ahead', (block) =>
    signed(withHeader(block, { time: block.header.time + HOUR })),
  ),
  'false-validator-power': forging('lists a validator with more power than the header allows', (block) =>
    withNewSet(block, ({ power }, index) => (index ? {} : { power: power * 100n })),
  ),
  'false-validator-address': forging("lists a validator under an address that is not its key's", (block) =>
    withNewSet(block, (_, index) => (index ? {} : { address: inventedValidator('other').address })),
  ),
  'negative-power': forging('lists each power less 2^64, which a careless encoder hashes alike', (block) =>
    withNewSet(block, ({ power }) => ({ power: power - 2n ** 64n })),
  ),
  'unknown-key-type': forging('lists a validator with a BLS key', (block) =>
    withNewSet(block, (_, index) => (index ? {} : { keyType: 'cometbft/PubKeyBls12_381' })),
  ),
  'false-proposer': editing('makes up the proposer and the priorities, which no hash covers', {
    validators: (result) => ({
      ...result,
      proposer: { address: 'AB'.repeat(20), voting_power: '1' },
      validators: result.validators.map((each: Json) => ({ ...each, proposer_priority: '-9223372036854775808' })),
    }),
  }),
  'million-validators': {
    about: 'claims a million validators',
    start(stage) {
      const { answer } = serving(
        stage,
        forgedView(stage, (block) => withNewSet(block, () => ({}))),
      );
      return {
        needsNewBlock: true,
        async answer(call) {
          const result = await answer(call);
          const forged = call.method === 'validators' && BigInt(result.block_height) > stage.after;
          return forged ? { ...result, total: '1000000' } : result;
        },
      };
    },
  },
  'wrong-block': {
    about: 'answers a call for an earlier commit with the one after it',
    start: ({ ask }) => ({
      answer: ({ method, params }) =>
        ask({
          method,
          params: method === 'commit' && params.height ? { height: `${BigInt(params.height) + 1n}` } : params,
        }),
    }),
  },
  'false-history': editing('changes the transactions in the old headers that it lists', {
    blockchain({ block_metas }) {
      for (const { header } of block_metas) header.data_hash = 'AB'.repeat(32);
    },
  }),
  'endless-bisection': {
    about: 'has the real validators start a million blocks, each with a wholly new set',
    start(stage) {
      const real = realView(stage);
      const first = stage.after + 1n;
      const setAt = (height: bigint): Signer[] => [inventedValidator(`validator of ${height}`)];
      const block = memoized(async (height) => {
        if (height < first) return real.block(height);
        const model = await real.block(first);
        const moved = withHeader(model, { height, time: model.header.time + height - first });
        return signedBy(moved, height === first ? model.validators : setAt(height), setAt(height + 1n));
      });
      return { ...serving(stage, { tip: async () => first + FAR_AHEAD, block }), needsNewBlock: true };
    },
  },
  'stale-state': {
    about: 'stays at the height that it had, with true headers and proofs',
    start: (stage) => serving(stage, { ...realView(stage), tip: async () => stage.after }),
  },
} satisfies Record<string, Behaviour>;

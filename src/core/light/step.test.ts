import { createHash } from 'node:crypto';
import { ed25519 } from '@noble/curves/ed25519.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { concat, EMPTY, fromHex, toHex } from '../bytes.ts';
import { DAY, SECOND } from '../time.ts';
import { ABSENT_VOTE, checkCandidate, verifyQuorum } from './commit.ts';
import { headerHash, voteSignBytes } from './encoding.ts';
import { contradict } from './header.ts';
import { allSignaturesValid } from './key-types.ts';
import { MAX_SLOW_SIGNATURES } from './limits.ts';
import { merkleRoot } from './merkle.ts';
import { type Timing, verifyStep } from './step.ts';
import { CHAIN_ID, fakeChain, forkAt, team, timeAt } from './testing/chain.ts';
import { outcomeOf } from './testing/network.ts';
import {
  type Block,
  ED25519,
  inventedHash,
  inventedValidator,
  SECP256K1,
  type Signer,
  signed,
  signedBy,
  withHeader,
  withVotes,
} from './testing/signing.ts';
import { validatorSetOf } from './validator-set.ts';

const chain = fakeChain();
const [trusted, adjacent, honest] = [10n, 11n, 20n].map(chain.block);
const TIMING: Timing = { now: timeAt(21n), trustingPeriod: DAY, drift: 10n * SECOND };

function step(block: Block, { next = trusted.validators, ...timing }: Partial<Timing> & { next?: Signer[] } = {}) {
  const header = { ...trusted.header, nextValidatorsHash: validatorSetOf(next).hash };
  const light = { ...checkCandidate(block, CHAIN_ID), validators: validatorSetOf(block.validators) };
  return verifyStep({ header, nextValidators: validatorSetOf(next) }, light, { ...TIMING, ...timing });
}

const vote = (at: number, change: object, block = honest) =>
  withVotes(block, (each, index) => (index === at ? { ...each, ...change } : each));
const resigned = (change: object, block = honest) => signed(withHeader(block, change));
const withCommit = (change: object) => ({ ...honest, commit: { ...honest.commit, ...change } });
const onlyFirst = (count: number, block: Block) => withVotes(block, (each, at) => (at < count ? each : ABSENT_VOTE));
const weighted = (...powers: bigint[]) => powers.map((power, index) => ({ ...team('abcd')[index], power }));
const listing = (validators: Signer[]) => ({ ...honest, validators });
const [firstVote] = honest.commit.signatures;
const [first, ...others] = honest.validators;

afterEach(() => vi.restoreAllMocks());

test.each<[string, Block, string]>([
  ['an honest later block', honest, 'passed'],
  ['the honest next block', adjacent, 'passed'],
  ['three votes of four', vote(0, ABSENT_VOTE), 'passed'],
  ['three votes and one for nil', vote(0, { flag: 3 }), 'passed'],
  ['an app hash of another length', resigned({ appHash: new Uint8Array(8) }), 'passed'],
  ['another chain id', resigned({ chainId: 'test-2' }), 'Unavailable wrong-chain'],
  ['another block protocol', resigned({ version: { block: 12n, app: 0n } }), 'Unavailable unsupported-chain'],
  ['height 0', resigned({ height: 0n }), 'Lie bad-header'],
  ['a short hash', resigned({ dataHash: new Uint8Array(31) }), 'Lie bad-header'],
  ['no validators hash', resigned({ validatorsHash: EMPTY }), 'Lie bad-header'],
  ['no next validators hash', resigned({ nextValidatorsHash: EMPTY }), 'Lie bad-header'],
  ['a short proposer', resigned({ proposerAddress: new Uint8Array(19) }), 'Lie bad-header'],
  ['no votes', withCommit({ signatures: [] }), 'Lie bad-commit'],
  [
    'no parts',
    withCommit({ blockId: { ...honest.commit.blockId, parts: { total: 0, hash: EMPTY } } }),
    'Lie bad-commit',
  ],
  ['an absent vote with a signature', vote(0, { flag: 1, address: EMPTY }), 'Lie bad-commit'],
  ['an absent vote with an address', vote(0, { flag: 1, signature: EMPTY }), 'Lie bad-commit'],
  ['a vote with no address', vote(0, { address: EMPTY }), 'Lie bad-commit'],
  ['a vote with no signature', vote(0, { signature: EMPTY }), 'Lie bad-commit'],
  ['a vote of an unknown kind', vote(0, { flag: 4 }), 'Unavailable unsupported-chain'],
  ['the votes of another height', withCommit({ height: 21n }), 'Lie commit-height'],
  ['a header that the votes do not name', withHeader(honest, { appHash: EMPTY }), 'Lie header-hash'],
  ['the trusted height', resigned({ height: 10n }), 'Lie block-order'],
  ['the trusted time', resigned({ time: trusted.header.time }), 'Lie block-order'],
  ['a time just inside the drift', resigned({ time: TIMING.now + TIMING.drift - 1n }), 'passed'],
  ['a time at the drift', resigned({ time: TIMING.now + TIMING.drift }), 'Unavailable clock-behind'],
  ['validators that the header does not name', listing(weighted(11n, 10n, 10n, 10n)), 'Lie validators-hash'],
  ['a next block by validators not appointed', signedBy(adjacent, team('abce')), 'Lie next-validators'],
  ['a vote too few', withCommit({ signatures: honest.commit.signatures.slice(0, 3) }), 'Lie commit-size'],
  ['a vote too many', withCommit({ signatures: [...honest.commit.signatures, ABSENT_VOTE] }), 'Lie commit-size'],
  ['one vote in two places', vote(1, firstVote), 'Lie bad-signature'],
  ['one vote in two places of the next block', vote(1, adjacent.commit.signatures[0], adjacent), 'Lie bad-signature'],
  ["a true vote under a stranger's address", vote(3, { address: team('z')[0].address }), 'passed'],
  [
    'true votes, all under one address',
    withVotes(honest, (each) => ({ ...each, address: firstVote.address })),
    'passed',
  ],
  ["one validator's signature under two names", vote(1, { signature: firstVote.signature }), 'Lie bad-signature'],
  ['a false signature after the quorum', vote(3, { signature: firstVote.signature }), 'Lie bad-signature'],
  ['a short signature', vote(3, { signature: new Uint8Array(63) }), 'Lie bad-signature'],
  ['a vote with another time', vote(2, { time: firstVote.time + 1n }), 'Lie bad-signature'],
  ['another round', withCommit({ round: 1 }), 'Lie bad-signature'],
  ['half the votes', onlyFirst(2, honest), 'Lie no-quorum'],
  ['half the votes and the rest for nil', vote(3, { flag: 3 }, vote(2, { flag: 3 })), 'Lie no-quorum'],
  ['no validators', listing([]), 'Lie bad-validators'],
  ['10,001 validators', listing(Array(10_001).fill(first)), 'Lie too-many-validators'],
  ['a validator twice', listing([first, first]), 'Lie bad-validators'],
  ['a power of 0', listing(weighted(10n, 0n)), 'Lie bad-validators'],
  ['a power less 2^64', listing(weighted(10n - 2n ** 64n, 10n, 10n, 10n)), 'Lie bad-validators'],
  ['more power than a chain can have', listing(weighted(2n ** 59n, 2n ** 59n)), 'Lie bad-validators'],
  ['a short key', listing([{ ...first, publicKey: first.publicKey.slice(1) }]), 'Lie bad-validators'],
  ['a false address', listing([{ ...first, address: others[0].address }, ...others]), 'Lie validator-address'],
  ['a BLS key', listing([{ ...first, keyType: 'cometbft/PubKeyBls12_381' }, ...others]), 'Unavailable unsupported-key'],
])('a step to %s', async (_, block, outcome) => {
  expect(await outcomeOf(async () => expect(await step(block)).toBeDefined())).toBe(outcome);
});

test('trust ends exactly when the period does', async () => {
  const end = trusted.header.time + DAY;
  expect(await step(honest, { now: end - 1n })).toBeDefined();
  expect(await outcomeOf(step(honest, { now: end }))).toBe('Fault trust-lapsed');
});

test('the trusted validators must be those that the trusted header appointed', async () => {
  const forged = signedBy(honest, team('z'));
  const block = { ...checkCandidate(forged, CHAIN_ID), validators: validatorSetOf(team('z')) };
  const from = { header: trusted.header, nextValidators: block.validators };
  expect(await outcomeOf(verifyStep(from, block, TIMING))).toBe('Lie next-validators');
  expect(await outcomeOf(verifyStep({ header: trusted.header }, block, TIMING))).toBe('Lie next-validators');
});

test.each([
  { signed: 201n, rest: 99n, outcome: 'passed' },
  { signed: 200n, rest: 100n, outcome: 'Lie no-quorum' },
  { signed: 2n ** 58n + 1n, rest: 2n ** 57n, outcome: 'passed' },
  { signed: 2n ** 58n, rest: 2n ** 57n, outcome: 'Lie no-quorum' },
])('a quorum of $signed against $rest: $outcome', async ({ signed: power, rest, outcome }) => {
  const next = weighted(power, rest);
  expect(await outcomeOf(step(onlyFirst(1, signedBy(honest, next)), { next }))).toBe(outcome);
});

test('a skip needs more than a third of the trusted power, whatever power the new set claims', async () => {
  const block = signedBy(honest, [{ ...first, power: 1000n }, ...team('z')]);
  expect(await step(block, { next: weighted(100n, 200n) })).toBeUndefined();
  expect(await step(block, { next: weighted(101n, 199n) })).toMatchObject({ signedPower: 1010n });
});

test('votes for nil lend no trust', async () => {
  const block = signedBy(honest, [...team('ab'), inventedValidator('z', 1000n)]);
  expect(await step(block)).toBeDefined();
  expect(await step(vote(0, { flag: 3 }, block))).toBeUndefined();
});

test('a huge invented set costs no signature checks', async () => {
  const verify = vi.spyOn(crypto.subtle, 'verify');
  expect(await step(signedBy(honest, team('efghijkl')))).toBeUndefined();
  expect(verify).not.toHaveBeenCalled();
  await step(honest);
  expect(verify).toHaveBeenCalledTimes(4);
});

test('a vote that was verified under one key is verified again under another', async () => {
  const block = { ...checkCandidate(vote(0, { time: 0n }), CHAIN_ID), validators: validatorSetOf(honest.validators) };
  const verifiedUnder = (voter: Signer) =>
    outcomeOf(verifyQuorum(block, [{ entry: block.commit.signatures[0], voter }]));
  expect([await verifiedUnder(first), await verifiedUnder(others[0])]).toEqual(['passed', 'Lie bad-signature']);
});

test('only verified votes count towards the signed power', async () => {
  expect(await step(vote(0, { flag: 3 }))).toMatchObject({ signedPower: 30n });
});

test('any changed bit of a header or of a counted signature is refused', async () => {
  const fields = ['validatorsHash', 'nextValidatorsHash', 'appHash', 'proposerAddress'] as const;
  const flip = (bytes: Uint8Array, bit: number) =>
    bytes.map((byte, at) => (at === (bit >> 3) % bytes.length ? byte ^ (1 << (bit & 7)) : byte));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...fields), fc.nat(3), fc.nat(511), async (field, at, bit) => {
      const signature = flip(honest.commit.signatures[at].signature, bit);
      const changed = withHeader(honest, { [field]: flip(honest.header[field], bit) });
      expect(await outcomeOf(() => step(changed))).toBe('Lie header-hash');
      expect(await outcomeOf(() => step(vote(at, { signature })))).toBe('Lie bad-signature');
    }),
    { numRuns: 30 },
  );
});

test('every field of a header changes its hash', () => {
  const { header } = honest;
  const hash = inventedHash('other');
  const changes = [
    ...Object.entries(header).flatMap(([field, value]) => (value instanceof Uint8Array ? [{ [field]: hash }] : [])),
    { version: { block: 11n, app: 1n } },
    { chainId: 'test-2' },
    { height: 21n },
    { time: header.time + 1n },
    { lastBlockId: { ...header.lastBlockId, hash } },
    { lastBlockId: { ...header.lastBlockId, parts: { ...header.lastBlockId.parts, total: 2 } } },
    {},
  ];
  expect(new Set(changes.map((change) => toHex(headerHash({ ...header, ...change })))).size).toBe(16);
});

test('a long chain id and a later round are laid out as CometBFT signs them', () => {
  const blockId = { hash: new Uint8Array(32).fill(0xaa), parts: { total: 1, hash: new Uint8Array(32).fill(0xbb) } };
  const bytes = voteSignBytes('c'.repeat(50), { height: 258n, round: 1, blockId })({ time: SECOND + 2n });
  const id = `2248 0A20${'AA'.repeat(32)} 1224 0801 1220${'BB'.repeat(32)}`;
  const expected = `9801 0802 110201000000000000 190100000000000000 ${id} 2A0408011002 3232${'63'.repeat(50)}`;
  expect(toHex(bytes)).toBe(expected.replaceAll(' ', ''));
});

test('headers contradict by hash, by date or by link', () => {
  const [fork, hashed] = [forkAt(10n), (block: Block) => checkCandidate(block, CHAIN_ID).header];
  const against = (block: Block) => [
    contradict(hashed(trusted), hashed(block)),
    contradict(hashed(block), hashed(trusted)),
  ];
  const restarted = fakeChain({ first: 11n }).block(11n);
  for (const block of [trusted, adjacent, honest, restarted, fork.block(20n)])
    expect(against(block)).toEqual([false, false]);
  for (const block of [fork.block(10n), fork.block(11n), resigned({ time: trusted.header.time })]) {
    expect(against(block)).toEqual([true, true]);
  }
});

describe('secp256k1 validators', () => {
  const validator = inventedValidator('k', 30n, SECP256K1);
  const next = [validator, ...team('ab')];
  const block = signedBy(honest, next);

  test('are hashed and addressed as in CometBFT', () => {
    const digest = (name: string, bytes: Uint8Array) => new Uint8Array(createHash(name).update(bytes).digest());
    expect(validator.address).toEqual(digest('ripemd160', digest('sha256', validator.publicKey)));
    const leaf = concat(fromHex('0a231221'), validator.publicKey, fromHex('101e'));
    expect(validatorSetOf([validator]).hash).toEqual(merkleRoot([leaf]));
  });

  test('sign beside Ed25519 ones', async () => {
    expect(await step(block, { next })).toMatchObject({ signedPower: 50n });
  });

  test('are never put to the check of Ed25519', async () => {
    const importKey = vi.spyOn(crypto.subtle, 'importKey');
    expect(await step(block, { next })).toBeDefined();
    expect(importKey.mock.calls.map(([, key]) => key)).not.toContainEqual(validator.publicKey);
  });

  test('may not use a high s, or zeros', async () => {
    const { r, s } = secp256k1.Signature.fromBytes(block.commit.signatures[0].signature);
    const high = new secp256k1.Signature(r, secp256k1.Point.Fn.ORDER - s).toBytes();
    for (const signature of [high, new Uint8Array(64)]) {
      expect(await outcomeOf(step(vote(0, { signature }, block), { next }))).toBe('Lie bad-signature');
    }
  });
});

describe('Ed25519', () => {
  const message = inventedHash('message');
  const { Point } = ed25519;
  const littleEndian = (bytes: Uint8Array) => BigInt(`0x${toHex(bytes.toReversed())}`);
  const scalarBytes = (scalar: bigint) => fromHex(scalar.toString(16).padStart(64, '0')).toReversed();
  const valid = (signature: Uint8Array) =>
    allSignaturesValid([{ keyType: ED25519, publicKey: first.publicKey, message, signature }]);
  const ordinary = ed25519.sign(message, first.seed as Uint8Array);

  test('a signature that holds only under ZIP-215 is accepted', async () => {
    const ofOrderTwo = Point.fromHex(`ec${'ff'.repeat(30)}7f`);
    const r = Point.BASE.multiply(7n).add(ofOrderTwo).toBytes();
    const k = littleEndian(
      new Uint8Array(
        createHash('sha512')
          .update(concat(r, first.publicKey, message))
          .digest(),
      ),
    );
    const { scalar } = ed25519.utils.getExtendedPublicKey(first.seed as Uint8Array);
    const signature = concat(r, scalarBytes((7n + k * scalar) % Point.Fn.ORDER));

    const key = await crypto.subtle.importKey('raw', first.publicKey, 'Ed25519', false, ['verify']);
    expect(await crypto.subtle.verify('Ed25519', key, signature, message)).toBe(false);
    expect(await valid(signature)).toBe(true);
  });

  test('an s beyond the group order is refused', async () => {
    const s = littleEndian(ordinary.slice(32)) + Point.Fn.ORDER;
    expect(await valid(ordinary)).toBe(true);
    expect(await valid(concat(ordinary.slice(0, 32), scalarBytes(s)))).toBe(false);
  });

  test('the limit on slow checks holds only for signatures that need one', async () => {
    const items = Array(MAX_SLOW_SIGNATURES + 1).fill({
      keyType: ED25519,
      publicKey: first.publicKey,
      message,
      signature: ordinary,
    });
    expect(await allSignaturesValid(items)).toBe(true);
    const forged = items.map((item) => ({ ...item, message: EMPTY }));
    expect(await allSignaturesValid(forged)).toBe(false);

    const seed = inventedHash('seed');
    const slow = {
      keyType: 'tendermint/PubKeySecp256k1',
      publicKey: secp256k1.getPublicKey(seed),
      message,
      signature: secp256k1.sign(message, seed),
    };
    expect(await allSignaturesValid([...items, slow])).toBe(true);
    expect(await outcomeOf(allSignaturesValid(items.map(() => slow)))).toBe('Unavailable unsupported-chain');
  });

  test('a platform without it still gets the right verdicts', async () => {
    vi.spyOn(crypto.subtle, 'importKey').mockRejectedValue(new Error('not supported'));
    expect(await valid(ordinary)).toBe(true);
    expect(await valid(ordinary.toReversed())).toBe(false);
  });
});

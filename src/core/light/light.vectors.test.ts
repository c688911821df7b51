import * as v from 'valibot';
import { expect, test } from 'vitest';
import { describeVectors, type VectorFile } from '../../../e2e/support/vectors.ts';
import { compareBytes, toHex } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { HeaderSchema, SignedHeaderSchema, ValidatorSchema } from '../nodes/index.ts';
import { DAY, MINUTE, parseTime } from '../time.ts';
import { checkCandidate, type LightBlock, verifyOverlap, verifyQuorum, votesFrom } from './commit.ts';
import { headerHash, voteSignBytes } from './encoding.ts';
import { contradict } from './header.ts';
import { MAX_CLOCK_DRIFT } from './limits.ts';
import { type Timing, type Trusted, verifyStep } from './step.ts';
import { validatorSetOf } from './validator-set.ts';

// biome-ignore lint/suspicious/noExplicitAny: the files of a set differ in shape, and are told apart by their keys
type Json = any;

const validatorsIn = (json: Json) => v.parse(v.array(ValidatorSchema), json ?? []);
const setIn = (json: Json) => validatorSetOf(validatorsIn(json));
const hashOf = (json: Json) => toHex(headerHash(v.parse(HeaderSchema, json)));
const candidateIn = (json: Json) => checkCandidate(v.parse(SignedHeaderSchema, json), json.header.chain_id);
const blockIn = (signed: Json, validators: Json): LightBlock => ({
  ...candidateIn(signed),
  validators: setIn(validators),
});

const folderOf = (name: string) => name.slice(0, name.lastIndexOf('/') + 1);
const read = (files: VectorFile[]) =>
  files.map((file) => {
    const json = file.json<Json>();
    return { name: file.name, folder: folderOf(file.name), data: json.result ?? json };
  });
type Entry = ReturnType<typeof read>[number];
const beside = (all: Entry[], entry: Entry, has: (data: Json) => unknown) =>
  all.find(({ folder, data }) => folder === entry.folder && has(data))?.data;

async function expectAsRecorded(block: LightBlock, expected: Json) {
  const { header, commit, validators } = block;
  const vote = commit.signatures[expected.sign_bytes.index];
  expect(toHex(header.hash)).toBe(expected.header_hash);
  expect(toHex(validators.hash)).toBe(expected.validators_hash);
  expect(validators.hash).toEqual(header.validatorsHash);
  expect(validators.totalPower).toBe(BigInt(expected.total_power));
  expect(toHex(voteSignBytes(header.chainId, commit)(vote)).toLowerCase()).toBe(expected.sign_bytes.hex);
  expect(await verifyQuorum(block)).toBe(BigInt(expected.signed_power));
}

async function verdictOf(step: () => Promise<unknown>, expired: string) {
  try {
    return (await step()) ? 'SUCCESS' : 'NOT_ENOUGH_TRUST';
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return error.code === 'trust-lapsed' ? expired : 'INVALID';
  }
}

function testEach(entries: Entry[], title: string, has: (data: Json) => unknown, run: (entry: Entry) => unknown) {
  for (const entry of entries.filter(({ data }) => has(data))) test(`${entry.name} ${title}`, () => run(entry));
}

function testHeaders(entries: Entry[]) {
  testEach(
    entries,
    'hashes to its block id',
    (data) => data.block_id && (data.header ?? data.block),
    ({ data }) => expect(hashOf(data.header ?? data.block.header)).toBe(data.block_id.hash),
  );
  testEach(
    entries,
    'is signed by its validators',
    (data) => data.signed_header && data.validators,
    ({ data }) => expectAsRecorded(blockIn(data.signed_header, data.validators), data.expected),
  );
}

describeVectors('abci-query', (files) => testHeaders(read(files)));

describeVectors('mainnet', (files) => {
  const entries = read(files);
  testHeaders(entries);
  testEach(
    entries,
    'is vouched for by the trusted validators',
    (data) => data.trusted_next_validators,
    async ({ data }) => {
      const [trusted, block] = [setIn(data.trusted_next_validators), blockIn(data.signed_header, data.validators)];
      const overlap = votesFrom(trusted, block).reduce((sum, { voter }) => sum + voter.power, 0n);
      expect(toHex(trusted.hash)).toBe(data.expected.trusted_next_validators_hash);
      expect(overlap).toBe(BigInt(data.expected.trusted_signed_power));
      expect(await verifyOverlap(trusted, block)).toBeDefined();
    },
  );
  testEach(
    entries,
    'follows the header beside it',
    (data) => data.signed_header && !data.validators,
    async (entry) => {
      const block = blockIn(entry.data.signed_header, beside(entries, entry, (data) => data.block_height).validators);
      const header = v.parse(HeaderSchema, beside(entries, entry, (data) => data.header).header);
      const timing = { now: block.header.time + MINUTE, trustingPeriod: 7n * DAY, drift: MAX_CLOCK_DRIFT };
      await expectAsRecorded(
        block,
        beside(entries, entry, (data) => data.verdict),
      );
      expect(await verifyStep({ header }, block, timing)).toBeDefined();
      expect(contradict({ ...header, hash: headerHash(header) }, block.header)).toBe(false);
    },
  );
});

describeVectors('mocha-4', (files) => {
  const entries = read(files);
  testHeaders(entries);
  const blockAt = (height: number) => {
    const { data } = entries.find(({ data }) => data.signed_header?.header.height === `${height}`) as Entry;
    return blockIn(data.signed_header, data.validators);
  };
  const pairs = entries.flatMap(({ data }) => (Array.isArray(data) ? data : []));
  test.each(pairs)('from $trusted to $target is $verdict', async (pair) => {
    const [{ header, validators }, target] = [blockAt(pair.trusted), blockAt(pair.target)];
    const within = (days: bigint) => () =>
      verifyStep({ header, nextValidators: validators }, target, {
        now: target.header.time + MINUTE,
        trustingPeriod: days * DAY,
        drift: MAX_CLOCK_DRIFT,
      });
    expect(await verdictOf(within(14n), 'EXPIRED')).toBe(pair.verdict);
    if (pair.verdict === 'EXPIRED') expect(await verdictOf(within(30n), 'EXPIRED')).toBe('SUCCESS');
  });
});

describeVectors('model-based', (files) => {
  const sortedSet = (json: Json) =>
    validatorSetOf(
      validatorsIn(json.validators).sort((a, b) => Number(b.power - a.power) || compareBytes(a.address, b.address)),
    );
  const trust = (json: Json): Trusted => ({
    header: v.parse(HeaderSchema, json.signed_header.header),
    nextValidators: sortedSet(json.next_validator_set),
  });

  test.each(files)('$name', async (file) => {
    const { initial, input } = file.json<Json>();
    let trusted = initial;
    for (const { block, now, verdict } of input) {
      const timing: Timing = { now: parseTime(now), trustingPeriod: BigInt(initial.trusting_period), drift: 0n };
      const from = trust(trusted);
      const step = () =>
        verifyStep(from, { ...candidateIn(block.signed_header), validators: sortedSet(block.validator_set) }, timing);
      expect(await verdictOf(step, 'INVALID')).toBe(verdict);
      if (verdict === 'SUCCESS') trusted = block;
    }
  });
});

describeVectors('rpc', (files) => {
  const entries = read(files);
  testHeaders(entries);
  testEach(
    entries,
    "is signed by its node's one validator",
    (data) => data.signed_header,
    async (entry) => {
      const block = blockIn(entry.data.signed_header, [
        beside(entries, entry, (data) => data.sync_info).validator_info,
      ]);
      expect(block.validators.hash).toEqual(block.header.validatorsHash);
      expect(await verifyQuorum(block)).toBe(block.validators.totalPower);
    },
  );
});

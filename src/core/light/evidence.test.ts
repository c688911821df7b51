import { describe, expect, test, vi } from 'vitest';
import { toHex } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import { formatTime, SECOND } from '../time.ts';
import { fakeChain, forkAt, team, timeAt } from './testing/chain.ts';
import { eventually, outcomeOf } from './testing/network.ts';
import { evidenceAt, lunatic, real, returningTo } from './testing/returning.ts';
import { inventedHash, signed, withVotes } from './testing/signing.ts';

const addresses = (validators: { address: string }[]) => validators.map(({ address }) => address);
const everyone = team('abcd').map(({ address }) => toHex(address));

describe('each side gets evidence against the other', () => {
  const equivocal = fakeChain({
    change: (height) => (height === 20n ? { dataHash: inventedHash('other') } : undefined),
  });

  test('of a lunatic fork, weighed at the common block and without unchecked votes', async () => {
    const w = await returningTo(lunatic, real);
    w.nodes[0].tamper = (block) => withVotes(block, (vote, index) => (index ? vote : { ...vote, flag: 3 }));
    await outcomeOf(w.latest());
    const [atLiar, atHonest] = await Promise.all(w.nodes.map(evidenceAt));
    expect(atLiar.ConflictingBlock.signed_header.header.app_hash).toBe(toHex(real.header(20n).appHash));
    expect(atHonest.ConflictingBlock.signed_header.header.app_hash).toBe(toHex(lunatic.header(20n).appHash));
    expect(atHonest.ConflictingBlock.signed_header.commit.signatures[0]).toMatchObject({ block_id_flag: 1 });
    expect(atHonest).toMatchObject({ CommonHeight: '10', Timestamp: formatTime(timeAt(10n)), TotalVotingPower: '40' });
    expect(addresses(atHonest.ByzantineValidators)).toEqual(everyone.slice(1).sort());
    await eventually(async () =>
      expect((await w.light.status()).halt?.sides).toMatchObject([{ evidence: 'accepted' }, { evidence: 'accepted' }]),
    );
  });

  test('of a fork that bisection reached, weighed at the last block that both have', async () => {
    const validatorsAt = (height: bigint) => team(height <= 12n ? 'abcd' : 'efgh');
    const w = await returningTo(forkAt(18n, { validatorsAt }), fakeChain({ validatorsAt }));
    await outcomeOf(w.latest());
    expect(await evidenceAt(w.nodes[1])).toMatchObject({
      CommonHeight: '15',
      ConflictingBlock: { signed_header: { header: { height: '20' } } },
    });
  });

  test('of an equivocation, against those who signed both', async () => {
    const w = await returningTo(equivocal, real);
    w.nodes[1].tamper = (block) => withVotes(block, (vote, index) => (index ? vote : { ...vote, flag: 3 }));
    await outcomeOf(w.latest());
    const evidence = await evidenceAt(w.nodes[1]);
    expect(evidence).toMatchObject({ CommonHeight: '20', Timestamp: formatTime(timeAt(20n)) });
    expect(addresses(evidence.ByzantineValidators)).toEqual(everyone.slice(1).sort());
  });

  test('but none of amnesia, which accuses nobody', async () => {
    const w = await returningTo(equivocal, real);
    w.nodes[0].tamper = (block) => signed({ ...block, commit: { ...block.commit, round: 1 } });
    const save = vi.spyOn(w.storage, 'save');
    expect(await outcomeOf(w.latest())).toBe('Fault chain-halted');
    // The halt, and then what came of the evidence on each side.
    await eventually(() => expect(save).toHaveBeenCalledTimes(3));
    expect(w.nodes.flatMap(({ evidence }) => evidence)).toEqual([]);
  });

  test('at a later attempt, if its node was down', async () => {
    const w = await returningTo(lunatic, real);
    w.nodes[0].gate = (call) => call === 'status' && Promise.reject(new Unavailable('rpc-error', ''));
    await outcomeOf(w.latest());
    await eventually(() => expect(w.nodes[0].calls).toContain('status'));
    w.nodes[0].gate = () => undefined;
    await w.clock.endSleep(3n * SECOND);
    expect((await evidenceAt(w.nodes[0])).CommonHeight).toBe('10');
  });

  test('but none is tried when the node of a stored header is gone, and its votes with it', async () => {
    const w = await returningTo(lunatic, real);
    w.bans.set(w.nodes[1].url, 'removed');
    await w.latest();
    w.bans.clear();
    w.bans.set(w.nodes[0].url, 'removed');
    expect(await outcomeOf(w.latest(w.nodes[1]))).toBe('Fault chain-halted');
    await new Promise(setImmediate);
    expect((await w.light.status()).halt?.sides).toMatchObject([{ evidence: 'unsent' }, { evidence: 'unsent' }]);
    expect(w.clock.sleeping.size).toBe(0);
  });

  test('and a refusal is recorded after two more attempts', async () => {
    const w = await returningTo(lunatic, real);
    w.nodes[0].gate = (call) => call === 'broadcast_evidence' && Promise.reject(new Unavailable('rpc-error', ''));
    await outcomeOf(w.latest());
    await w.clock.endSleep(3n * SECOND);
    await w.clock.endSleep(10n * SECOND);
    await eventually(async () => expect((await w.light.status()).halt?.sides[0].evidence).toBe('refused'));
  });
});

import { expect, test } from 'vitest';
import { fromHex } from '../bytes.ts';
import { DAY } from '../time.ts';
import { hasStandardRules, revisionOf } from './genuine.ts';

const iavl = fromHex('0A090801180120012A0100120C0A02000110211804200C3001');
const simple = fromHex('0A090801180120012A0100120C0A0200011020180120013001');
const client = { proofSpecs: [iavl, simple], upgradePath: ['upgrade', 'upgradedIBCState'], trustingPeriod: 14n * DAY };

test.each([
  ['the usual rules', {}, true],
  ['no way to upgrade', { upgradePath: [] }, true],
  ['other rules for proofs', { proofSpecs: [simple, simple] }, false],
  ['upgrades from a store that anyone can write to', { upgradePath: ['wasm', 'contract'] }, false],
  ['trust for as long as the unbonding time', { trustingPeriod: 21n * DAY }, false],
])('a client with %s', (_, change, standard) => {
  expect(hasStandardRules({ ...client, ...change }, 21n * DAY)).toBe(standard);
});

test('no trusting period is safe while the unbonding time is unknown', () => {
  expect(hasStandardRules(client, undefined)).toBe(false);
});

test.each([
  ['cosmoshub-4', 4n],
  ['evmos_9001-2', 2n],
  ['celestia', 0n],
  ['shentu-2.2', 0n],
  ['chain-01', 0n],
  ['chain--3', 0n],
])('the revision of %s', (chainId, revision) => {
  expect(revisionOf(chainId)).toBe(revision);
});

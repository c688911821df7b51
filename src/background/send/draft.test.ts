import { beforeEach, expect, test } from 'vitest';
import { TEST_ADDRESS } from '../../core/keys/testing/signers.ts';
import { browser } from '../keyring/testing/browser.ts';
import { dropDraft, MAX_DRAFTS, readDraft, type SendDraft, saveDraft } from './draft.ts';

const accountId = 'a';
const blank = {
  accountId,
  form: 'one',
  denom: 'uatom',
  recipient: '',
  amount: '',
  max: false,
  rows: '',
  memo: '',
} as const;
const on = (chainId: string, amount = '1'): SendDraft => ({
  ...blank,
  id: `id ${chainId}`,
  key: chainId,
  chainId,
  amount,
});

beforeEach(() => browser.newProfile());

test('each chain keeps its draft, and one that moves there overwrites none', async () => {
  await saveDraft(on('hub-1', '1'));
  await saveDraft(on('osmo-1', '2'));
  expect(await readDraft({ accountId, chainId: 'hub-1' })).toMatchObject({ amount: '1' });
  expect(await readDraft({ accountId })).toMatchObject({ amount: '2' });
  expect([await readDraft({ accountId: 'b' }), await readDraft({ accountId, form: 'many' })]).toEqual([null, null]);

  await saveDraft({ ...on('osmo-1', '2'), chainId: 'hub-1' });
  expect(await readDraft({ accountId, chainId: 'osmo-1' })).toBeNull();
  await dropDraft('id osmo-1');
  expect(await readDraft({ accountId, chainId: 'hub-1' })).toMatchObject({ amount: '1' });
});

test('an emptied form is not kept, and the oldest draft makes room', async () => {
  for (let n = 0; n <= MAX_DRAFTS; n++) await saveDraft(on(`chain-${n}`));
  await saveDraft(on('chain-2', ''));
  const kept = await Promise.all([0, 1, 2].map((n) => readDraft({ accountId, chainId: `chain-${n}` })));
  expect(kept.map(Boolean)).toEqual([false, true, false]);
});

test('a draft of version 1 opens in both forms', async () => {
  const stored = `{"version":1,"data":{"id":"x","accountId":"a","chainId":"hub-1","denom":"uatom","recipient":"${TEST_ADDRESS} ","amount":"0,5","max":false,"rows":"a list","memo":"104"}}`;
  browser.session.set('send-draft', stored);
  const shared = { id: 'x', chainId: 'hub-1', denom: 'uatom', memo: '104' };
  expect(await readDraft({ accountId, form: 'one' })).toMatchObject({
    ...shared,
    recipient: `${TEST_ADDRESS} `,
    amount: '0,5',
    memoFor: TEST_ADDRESS,
  });
  expect(await readDraft({ accountId, form: 'many' })).toMatchObject({ ...shared, rows: 'a list' });
});

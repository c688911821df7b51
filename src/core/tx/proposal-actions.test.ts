import { CommunityPoolSpendProposal } from 'cosmjs-types/cosmos/distribution/v1beta1/distribution';
import { MsgCommunityPoolSpend } from 'cosmjs-types/cosmos/distribution/v1beta1/tx';
import { MsgExecLegacyContent } from 'cosmjs-types/cosmos/gov/v1/tx';
import { ParameterChangeProposal } from 'cosmjs-types/cosmos/params/v1beta1/params';
import { MsgUpdateParams } from 'cosmjs-types/cosmos/staking/v1beta1/tx';
import { MsgSoftwareUpgrade } from 'cosmjs-types/cosmos/upgrade/v1beta1/tx';
import { SoftwareUpgradeProposal } from 'cosmjs-types/cosmos/upgrade/v1beta1/upgrade';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readProposalActions } from './proposal-actions.ts';
import { sentenceText } from './sentence.ts';

const chain = { prefix: 'cosmos', assets: [] };
const packed = (type, value) => ({ typeUrl: type.typeUrl, value: type.encode(type.fromPartial(value)).finish() });
const legacy = (type, value) => packed(MsgExecLegacyContent, { content: packed(type, value) });
const payout = { recipient: 'cosmos1x', amount: [{ denom: 'uatom', amount: '5' }] };
const upgrade = { plan: { name: 'v9', height: 700n, info: 'notes' } };

test.each([
  ['Pay 5 uatom from the community pool to cosmos1x', packed(MsgCommunityPoolSpend, payout)],
  ['Pay 5 uatom from the community pool to cosmos1x', legacy(CommunityPoolSpendProposal, payout)],
  ['Upgrade the chain to “v9” at block 700', packed(MsgSoftwareUpgrade, upgrade)],
  ['Upgrade the chain to “v9” at block 700', legacy(SoftwareUpgradeProposal, upgrade)],
  [
    'Set “mint/Rate” to “7”',
    legacy(ParameterChangeProposal, { changes: [{ subspace: 'mint', key: 'Rate', value: '7' }] }),
  ],
  ['Replace the settings of the “staking” module with these', packed(MsgUpdateParams, {})],
  ['A message of the type “/x.Odd”, whose effect is unknown', { typeUrl: '/x.Odd', value: new Uint8Array() }],
])('%s', (sentence, message) => {
  expect(readProposalActions([message], chain).map((action) => sentenceText(action.sentence, chain))).toEqual([
    sentence,
  ]);
});

test('whatever bytes a message holds, the one after it is still read', () => {
  const typeUrl = fc.constantFrom(MsgCommunityPoolSpend.typeUrl, MsgExecLegacyContent.typeUrl, MsgUpdateParams.typeUrl);
  fc.assert(
    fc.property(fc.record({ typeUrl, value: fc.uint8Array() }), (message) => {
      const [, after] = readProposalActions([message, packed(MsgSoftwareUpgrade, upgrade)], chain);
      expect(sentenceText(after.sentence, chain)).toContain('v9');
    }),
  );
});

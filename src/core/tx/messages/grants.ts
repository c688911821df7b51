import type { Chain } from '../../chains/index.ts';
import { Grant } from '../../proto/cosmos/authz.ts';
import * as p from '../../proto/index.ts';
import { address, count, type Sentence, say, text } from '../sentence.ts';
import { checkAccounts, demand } from './checks.ts';
import { entry, type Risk } from './entry.ts';
import { describeAct, describeAllowance, describeAuthorization, until } from './permissions.ts';

const parties = { granter: p.field(1, p.string), grantee: p.field(2, p.string) };

function checkParties({ granter, grantee }: { granter: string; grantee: string }, chain: Pick<Chain, 'prefix'>): void {
  checkAccounts({ granter, grantee }, chain);
  demand(granter.toLowerCase() !== grantee.toLowerCase(), 'An account cannot give a permission to itself.');
}

const unreadable = (packed: p.Any | undefined): Sentence =>
  say`a permission that Sextant cannot read (${text(packed?.typeUrl ?? '')})`;

const powerOf = (packed: p.Any | undefined): Sentence =>
  describeAuthorization(packed) ?? say`use ${unreadable(packed)}`;

const grantRisk = (sentence: Sentence): Risk[] => [{ level: 'confirm', code: 'grant', sentence }];

export const MsgGrant = entry(
  'cosmos.authz.v1beta1.MsgGrant',
  { ...parties, grant: p.field(3, Grant) },
  {
    title: 'Give a permission',
    aminoName: 'cosmos-sdk/MsgGrant',
    signers: (m) => [m.granter],
    check(m, chain) {
      checkParties(m, chain);
      demand(m.grant.authorization, 'The permission is missing.');
    },
    sentence: ({ grantee, grant }) =>
      say`Let ${address(grantee)} ${powerOf(grant.authorization)}, ${until(grant.expiration)}`,
    risks: ({ grantee, grant }) =>
      grantRisk(
        say`Without asking again, ${address(grantee)} will be able to act for this account: ${powerOf(grant.authorization)}.`,
      ),
    recipients: (m) => [m.grantee],
  },
);

export const MsgRevoke = entry(
  'cosmos.authz.v1beta1.MsgRevoke',
  { ...parties, msgTypeUrl: p.field(3, p.string) },
  {
    title: 'Take back a permission',
    aminoName: 'cosmos-sdk/MsgRevoke',
    signers: (m) => [m.granter],
    check(m, chain) {
      checkParties(m, chain);
      demand(m.msgTypeUrl, 'The type of the permission is missing.');
    },
    sentence: (m) => say`Take back the permission of ${address(m.grantee)} to ${describeAct(m.msgTypeUrl)}`,
  },
);

export const MsgExec = entry(
  'cosmos.authz.v1beta1.MsgExec',
  { grantee: p.field(1, p.string), msgs: p.repeated(2, p.Any) },
  {
    title: 'Act for an account',
    aminoName: 'cosmos-sdk/MsgExec',
    signers: (m) => [m.grantee],
    check(m, chain) {
      checkAccounts({ grantee: m.grantee }, chain);
      demand(m.msgs.length > 0, 'There is nothing to carry out.');
    },
    // It needs no grant to act for the signer's own account, so the sentence must not suggest that it is another's.
    sentence: (m) => say`Carry out ${count(m.msgs.length, 'action')}, each for the account that it names`,
    inner: (m) => ({ messages: m.msgs, runNow: true }),
  },
);

const termsOf = (packed: p.Any | undefined): Sentence => describeAllowance(packed) ?? say`under ${unreadable(packed)}`;

export const MsgGrantAllowance = entry(
  'cosmos.feegrant.v1beta1.MsgGrantAllowance',
  { ...parties, allowance: p.optional(3, p.Any) },
  {
    title: 'Pay another account’s fees',
    aminoName: 'cosmos-sdk/MsgGrantAllowance',
    signers: (m) => [m.granter],
    check(m, chain) {
      checkParties(m, chain);
      demand(m.allowance, 'The allowance is missing.');
    },
    sentence: (m) => say`Pay the fees of ${address(m.grantee)}, ${termsOf(m.allowance)}`,
    risks: (m) =>
      grantRisk(
        say`Without asking again, ${address(m.grantee)} will be able to spend this account’s money on fees, ${termsOf(m.allowance)}.`,
      ),
    recipients: (m) => [m.grantee],
  },
);

export const MsgRevokeAllowance = entry('cosmos.feegrant.v1beta1.MsgRevokeAllowance', parties, {
  title: 'Stop paying another account’s fees',
  aminoName: 'cosmos-sdk/MsgRevokeAllowance',
  signers: (m) => [m.granter],
  check: checkParties,
  sentence: (m) => say`Stop paying the fees of ${address(m.grantee)}`,
});

export const MsgPruneAllowances = entry(
  'cosmos.feegrant.v1beta1.MsgPruneAllowances',
  { pruner: p.field(1, p.string) },
  {
    title: 'Clear expired fee allowances',
    signers: (m) => [m.pruner],
    check: (m, chain) => checkAccounts({ signer: m.pruner }, chain),
    sentence: () => say`Clear expired fee allowances from the chain`,
  },
);

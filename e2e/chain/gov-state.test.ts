import { GenericAuthorization } from 'cosmjs-types/cosmos/authz/v1beta1/authz';
import { BasicAllowance } from 'cosmjs-types/cosmos/feegrant/v1beta1/feegrant';
import { TextProposal } from 'cosmjs-types/cosmos/gov/v1beta1/gov';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import type { Account } from '../../devnet/facts.ts';
import type { TxResult } from '../../devnet/transactions.ts';
import * as authz from '../../src/core/proto/cosmos/authz.ts';
import * as feegrant from '../../src/core/proto/cosmos/feegrant.ts';
import * as legacy from '../../src/core/proto/cosmos/gov.ts';
import * as p from '../../src/core/proto/index.ts';
import * as gov from '../../src/core/state/gov.ts';
import * as types from '../../src/core/state/gov-types.ts';
import { FeeGrant, readAllowance, readAllowancesReceived, readGrantsGiven } from '../../src/core/state/grants.ts';
import type { ChainState } from '../../src/core/state/index.ts';
import { devnet } from '../support/devnet.ts';
import { banFor } from '../support/lied-to.ts';
import { askRest } from '../support/rest.ts';

const client = clientOf(devnet);
afterAll(() => client.light.close());

const known = p.registry([
  types.ExecLegacyContent,
  legacy.TextProposal,
  authz.GenericAuthorization,
  feegrant.BasicAllowance,
]);
const json = <T>(kind: p.Kind<T, never>, value: T) => p.toJson(kind, value, 'sdk', known);
const deposit = (amount: string) => [{ denom: devnet.denom, amount }];
const SEND = '/cosmos.bank.v1beta1.MsgSend';
const VOTE = '/cosmos.gov.v1.MsgVote';

let owner: Account;
const [friend, stranger] = [devnet.newAccount().address, devnet.newAccount().address];
let voting: bigint;
let unfunded: bigint;
let height: bigint;

const proposalIds = ({ events }: TxResult) =>
  events
    .filter(({ type }) => type === 'submit_proposal')
    .flatMap(({ attributes }) =>
      attributes.filter(({ key }) => key === 'proposal_id').map(({ value }) => BigInt(value)),
    );

beforeAll(async () => {
  owner = await devnet.fundedAccount();
  const { address } = owner;
  const content = {
    typeUrl: TextProposal.typeUrl,
    value: TextProposal.encode({ title: 'Old', description: 'Form' }).finish(),
  };
  const grant = (grantee: string, msg: string) => ({
    typeUrl: '/cosmos.authz.v1beta1.MsgGrant',
    value: {
      granter: address,
      grantee,
      grant: {
        authorization: { typeUrl: GenericAuthorization.typeUrl, value: GenericAuthorization.encode({ msg }).finish() },
      },
    },
  });
  const allowance = {
    typeUrl: BasicAllowance.typeUrl,
    value: BasicAllowance.encode({ spendLimit: deposit('500') }).finish(),
  };
  const submitted = await devnet.submit(owner, [
    {
      typeUrl: '/cosmos.gov.v1.MsgSubmitProposal',
      value: { proposer: address, title: 'New', summary: 'Form', metadata: 'm', initialDeposit: deposit('10000000') },
    },
    {
      typeUrl: '/cosmos.gov.v1beta1.MsgSubmitProposal',
      value: { proposer: address, content, initialDeposit: deposit('1000000') },
    },
    grant(friend, SEND),
    grant(friend, VOTE),
    grant(stranger, VOTE),
    { typeUrl: '/cosmos.feegrant.v1beta1.MsgGrantAllowance', value: { granter: address, grantee: friend, allowance } },
  ]);
  [voting, unfunded] = proposalIds(submitted);
  const options = [
    { option: 1, weight: '0.75' },
    { option: 3, weight: '0.25' },
  ];
  const vote = { typeUrl: '/cosmos.gov.v1.MsgVoteWeighted', value: { proposalId: voting, voter: address, options } };
  ({ height } = await devnet.submit(owner, [vote]));
});

const read = async <T>(reader: (state: ChainState) => Promise<T>) => (await client.read(reader, { height })).value;
const ask = (path: string) => askRest(devnet, path, height);

test.each([
  ['hidden-proposal', (state: ChainState) => gov.readOpenProposals(state, 'voting')],
  ['hidden-grant', (state: ChainState) => readGrantsGiven(state, owner.address)],
] as const)('a node is caught at the lie %s', async (lie, reader) => {
  expect(await banFor(devnet, lie, reader)).toBe('proof-false-gap');
});

test.each([
  ['voting', 'PROPOSAL_STATUS_VOTING_PERIOD', () => voting],
  ['deposit', 'PROPOSAL_STATUS_DEPOSIT_PERIOD', () => unfunded],
] as const)('the proposals in %s are the node’s, field for field', async (stage, status, ours) => {
  const { items, complete } = await read((state) => gov.readOpenProposals(state, stage));
  const { proposals } = await ask(`gov/v1/proposals?proposal_status=${status}&pagination.limit=1000`);
  expect([items.map(({ id }) => `${id}`).sort(), complete]).toEqual([proposals.map(({ id }) => id).sort(), true]);
  const proposal = items.find(({ id }) => id === ours());
  expect(json(types.Proposal, proposal)).toEqual(proposals.find(({ id }) => id === `${ours()}`));
  expect(gov.textOf(proposal)).toEqual({ title: stage === 'voting' ? 'New' : 'Old', summary: 'Form' });
});

test('the newest page of proposals starts at the newest', async () => {
  const { items } = await read((state) => gov.readProposalPage(state, { count: 1 }));
  const { proposals } = await ask('gov/v1/proposals?pagination.reverse=true&pagination.limit=1');
  expect(items.map(({ id }) => `${id}`)).toEqual([proposals[0].id]);
});

test('a vote, a deposit and the parameters are the node’s', async () => {
  const { address } = owner;
  expect(
    await read(async (state) => [
      { vote: json(types.Vote, await gov.readVote(state, voting, address)) },
      { deposit: json(types.Deposit, await gov.readDeposit(state, voting, address)) },
      json(types.GovParams, await gov.readGovParams(state)),
      await gov.readVote(state, voting, stranger),
      await gov.readGovVersion(state),
    ]),
  ).toEqual([
    await ask(`gov/v1/proposals/${voting}/votes/${address}`),
    await ask(`gov/v1/proposals/${voting}/deposits/${address}`),
    (await ask('gov/v1/params/voting')).params,
    undefined,
    'v1',
  ]);
});

test('the grants that an account has given are the node’s', async () => {
  const { items, complete } = await read((state) => readGrantsGiven(state, owner.address));
  const shown = items.map(({ granter, grantee, ...grant }) => ({
    granter,
    grantee,
    ...(json(authz.Grant, grant) as object),
  }));
  expect([shown, complete]).toEqual([(await ask(`authz/v1beta1/grants/granter/${owner.address}`)).grants, true]);
  const toFriend = await read((state) => readGrantsGiven(state, owner.address, { grantee: friend }));
  expect(toFriend.items.map(({ msgTypeUrl }) => msgTypeUrl)).toEqual([SEND, VOTE]);
});

test('the fee allowances that an account has received are the node’s', async () => {
  const { items } = await read((state) => readAllowancesReceived(state, friend));
  expect(items.map((each) => json(FeeGrant, each))).toEqual(
    (await ask(`feegrant/v1beta1/allowances/${friend}`)).allowances,
  );
  const single = await read((state) =>
    Promise.all([friend, stranger].map((to) => readAllowance(state, owner.address, to))),
  );
  expect(single).toEqual([{ ...items[0], granter: owner.address }, undefined]);
});

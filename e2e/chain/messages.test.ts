import * as channel from 'cosmjs-types/ibc/core/channel/v1/tx';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { newEd25519Key } from '../../devnet/accounts.ts';
import type { TxResult } from '../../devnet/transactions.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { fromBase64 } from '../../src/core/bytes.ts';
import { sumCoins } from '../../src/core/coins.ts';
import * as authz from '../../src/core/proto/cosmos/authz.ts';
import { AllowedMsgAllowance, BasicAllowance, PeriodicAllowance } from '../../src/core/proto/cosmos/feegrant.ts';
import { TextProposal, VOTE_OPTIONS } from '../../src/core/proto/cosmos/gov.ts';
import { Ed25519PubKey } from '../../src/core/proto/cosmos/keys.ts';
import * as p from '../../src/core/proto/index.ts';
import { moduleAddress } from '../../src/core/state/account.ts';
import { DAY, HOUR, SECOND, systemClock } from '../../src/core/time.ts';
import { balanceEffect, readTx } from '../../src/core/tx/content.ts';
import { prepareTx } from '../../src/core/tx/factory.ts';
import * as m from '../../src/core/tx/messages/index.ts';
import { ENTRIES } from '../../src/core/tx/registry.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { fundedHolders, type Holder, offer, signedBy } from '../support/transactions.ts';

// It adds validators and proposals, so it has a chain of its own.
let net: PrivateChain;

const sxt = (amount: bigint): p.Coin => ({ denom: 'usxt', amount });
const AWKWARD = 'rent & <bills>\u2028"é"\n';

/** A channel from the chain to itself, which needs no relayer. */
async function openChannel(from: Holder): Promise<void> {
  const shared = { portId: 'transfer', signer: from.address };
  const [version, proof] = ['ics20-1', Uint8Array.of(1)];
  const end = (state: number, channelId: string) => ({
    ...{ state, version, ordering: 1, connectionHops: ['connection-localhost'] },
    counterparty: { portId: 'transfer', channelId },
  });
  const steps = [
    [channel.MsgChannelOpenInit, { channel: end(1, '') }],
    [channel.MsgChannelOpenTry, { channel: end(2, 'channel-0'), counterpartyVersion: version, proofInit: proof }],
    [
      channel.MsgChannelOpenAck,
      { channelId: 'channel-0', counterpartyChannelId: 'channel-1', counterpartyVersion: version, proofTry: proof },
    ],
  ] as const;
  const messages = steps.map(([{ typeUrl }, value]) => ({ typeUrl, value: { ...shared, ...value } }));
  await net.submit(from, messages);
}

beforeAll(async () => {
  net = await privateDevnet({ validators: 1, votingSeconds: 3600 });
  await openChannel((await fundedHolders(net, 1))[0]);
});
afterAll(() => net?.stop());

const valuesIn = ({ events }: TxResult, type: string): Record<string, string>[] =>
  events
    .filter((event) => event.type === type)
    .map(({ attributes }) => Object.fromEntries(attributes.map(({ key, value }) => [key, value])));

/** What the bank module says that the transaction did to one balance. */
function changeIn(result: TxResult, address: string): p.Coin[] {
  const coins = (type: string, role: string, sign: bigint) =>
    valuesIn(result, type)
      .filter((event) => event[role] === address)
      .flatMap(({ amount }) => [...amount.matchAll(/(\d+)([^,]+)/g)])
      .map(([, amount, denom]) => ({ denom, amount: sign * BigInt(amount) }));
  return sumCoins([...coins('coin_spent', 'spender', -1n), ...coins('coin_received', 'receiver', 1n)]);
}

/** Sends each message in a transaction of its own, all in a row, and holds each result against its preview. */
async function senderFor(holder: Holder, mode: 'direct' | 'amino', tried: Set<string>) {
  const chain = walletChain(net);
  const { info } = await net.cli.query('auth', 'account-info', holder.address);
  let sequence = 0n;
  return async (...messages: p.Any[]): Promise<TxResult[]> => {
    const sent = [];
    for (const message of messages) {
      const signer = { ...holder, accountNumber: BigInt(info.account_number), sequence: sequence++ };
      const fee = { denom: 'usxt', price: '0.01' };
      const request = { messages: [message], memo: AWKWARD, gas: { limit: 600_000n }, fee, mode, signers: [signer] };
      const tx = await signedBy(await prepareTx(chain, request), holder);
      const { code, log, hash } = await offer(net, tx);
      expect(code, `${message.typeUrl}: ${log}`).toBe(0);
      sent.push({ type: message.typeUrl, hash, preview: balanceEffect(readTx(tx, chain), holder.address) });
    }
    return Promise.all(
      sent.map(async ({ type, hash, preview }) => {
        const result = await net.waitForTx(hash);
        expect(result.code, `${type}: ${result.log}`).toBe(0);
        const lessPreview = preview.change.map((coin) => ({ ...coin, amount: -coin.amount }));
        const unforeseen = sumCoins([...changeIn(result, holder.address), ...lessPreview]);
        // Only a gain may be left out, and only by a preview that says so.
        const excused = unforeseen.filter(({ amount }) => amount > 0n && preview.unknowns.length > 0);
        expect(unforeseen, type).toEqual(excused);
        tried.add(type);
        return result;
      }),
    );
  };
}

function payments({ address }: Holder): p.Any[] {
  const stranger = () => net.newAccount().address;
  const gift = () => ({ fromAddress: address, toAddress: stranger(), amount: [sxt(1000n)] });
  const two = [{ denom: 'agold', amount: 10n ** 19n }, sxt(5n)];
  const now = systemClock.now();
  const transfer = { sourcePort: 'transfer', sourceChannel: 'channel-0', token: sxt(9n), sender: address };
  return [
    p.pack(m.MsgSend, { ...gift(), amount: two }),
    p.pack(m.MsgSend, { ...gift(), toAddress: address.toUpperCase() }),
    p.pack(m.MsgMultiSend, {
      inputs: [{ address, coins: sumCoins([...two, sxt(7n)]) }],
      outputs: [
        { address: stranger(), coins: two },
        { address, coins: [sxt(7n)] },
      ],
    }),
    p.pack(m.MsgCreateVestingAccount, { ...gift(), endTime: now / SECOND + 100n }),
    p.pack(m.MsgCreateVestingAccount, { ...gift(), endTime: now / SECOND + 100n, delayed: true }),
    p.pack(m.MsgCreatePermanentLockedAccount, gift()),
    p.pack(m.MsgCreatePeriodicVestingAccount, {
      ...gift(),
      startTime: now / SECOND,
      vestingPeriods: [1n, 2n].map((step) => ({ length: step * 60n, amount: [sxt(step)] })),
    }),
    p.pack(m.MsgFundCommunityPool, { depositor: address, amount: [sxt(3n)] }),
    p.pack(m.MsgTransfer, { ...transfer, receiver: stranger(), timeoutTimestamp: now + HOUR, memo: AWKWARD }),
    p.pack(m.MsgTransfer, {
      ...transfer,
      receiver: stranger(),
      timeoutHeight: { revisionNumber: 1n, revisionHeight: 10n ** 6n },
    }),
  ];
}

function grants({ address: granter }: Holder): p.Any[] {
  const expiration = (systemClock.now() / SECOND) * SECOND + DAY + 120_000_000n;
  const [grantee, second, third] = [0, 1, 2].map(() => net.newAccount().address);
  const validators = { address: [net.validators[0].operatorAddress] };
  const spendLimit = [sxt(50n)];
  const authorizations = [
    p.pack(authz.GenericAuthorization, { msg: m.MsgVote.typeUrl }),
    p.pack(authz.SendAuthorization, { spendLimit, allowList: [second] }),
    p.pack(authz.StakeAuthorization, { maxTokens: sxt(5n), allowList: validators, authorizationType: 1 }),
    p.pack(authz.StakeAuthorization, { denyList: validators, authorizationType: 2 }),
    p.pack(authz.StakeAuthorization, { authorizationType: 3 }),
    p.pack(authz.TransferAuthorization, {
      allocations: [{ sourcePort: 'transfer', sourceChannel: 'channel-0', spendLimit }],
    }),
  ];
  const periodic = p.pack(PeriodicAllowance, { basic: { expiration }, period: HOUR, periodSpendLimit: spendLimit });
  const filtered = p.pack(AllowedMsgAllowance, { allowance: periodic, allowedMessages: [m.MsgSend.typeUrl] });
  const own = p.pack(m.MsgSend, { fromAddress: granter, toAddress: grantee, amount: [sxt(4n)] });
  return [
    ...authorizations.map((authorization, at) =>
      p.pack(m.MsgGrant, { granter, grantee, grant: { authorization, expiration: at % 2 ? expiration : undefined } }),
    ),
    p.pack(m.MsgRevoke, { granter, grantee, msgTypeUrl: m.MsgVote.typeUrl }),
    p.pack(m.MsgExec, { grantee: granter, msgs: [p.pack(m.MsgExec, { grantee: granter, msgs: [own] }), own] }),
    p.pack(m.MsgGrantAllowance, { granter, grantee, allowance: p.pack(BasicAllowance, {}) }),
    p.pack(m.MsgGrantAllowance, { granter, grantee: second, allowance: periodic }),
    p.pack(m.MsgGrantAllowance, { granter, grantee: third, allowance: filtered }),
    p.pack(m.MsgRevokeAllowance, { granter, grantee }),
    p.pack(m.MsgPruneAllowances, { pruner: granter }),
  ];
}

function validatorLife({ address: delegatorAddress, operator: validatorAddress }: Holder): p.Any[] {
  const stake = (amount: bigint) => ({ delegatorAddress, validatorAddress, amount: sxt(amount) });
  const keep = m.DO_NOT_MODIFY;
  return [
    p.pack(m.MsgCreateValidator, {
      description: { moniker: AWKWARD, website: 'https://example.org' },
      commission: { rate: p.parseDec('0.07'), maxRate: p.DEC_ONE, maxChangeRate: 0n },
      minSelfDelegation: 500n,
      validatorAddress,
      pubkey: p.pack(Ed25519PubKey, { key: fromBase64(newEd25519Key().publicKey) }),
      value: sxt(1000n),
    }),
    p.pack(m.MsgEditValidator, {
      description: { moniker: keep, identity: keep, website: '', securityContact: keep, details: 'new' },
      validatorAddress,
      minSelfDelegation: 600n,
    }),
    p.pack(m.MsgDepositValidatorRewardsPool, { depositor: delegatorAddress, validatorAddress, amount: [sxt(9000n)] }),
    p.pack(m.MsgWithdrawValidatorCommission, { validatorAddress }),
    p.pack(m.MsgWithdrawDelegatorReward, { delegatorAddress, validatorAddress }),
    // Falling below its least own stake jails it.
    p.pack(m.MsgUndelegate, stake(700n)),
    p.pack(m.MsgDelegate, stake(900n)),
    p.pack(m.MsgUnjail, { validatorAddr: validatorAddress }),
    p.pack(m.MsgBeginRedelegate, {
      ...stake(100n),
      validatorSrcAddress: validatorAddress,
      validatorDstAddress: net.validators[0].operatorAddress,
    }),
  ];
}

function proposals({ address: proposer }: Holder): p.Any[] {
  const initialDeposit = [sxt(10_000_000n)];
  const spend = { fromAddress: moduleAddress(net.prefix, 'gov'), toAddress: proposer, amount: [sxt(1n)] };
  return [
    p.pack(m.MsgSubmitProposal, {
      ...{ proposer, initialDeposit, title: AWKWARD, summary: 'Why' },
      messages: [p.pack(m.MsgSend, spend)],
    }),
    p.pack(m.LegacyMsgSubmitProposal, {
      ...{ proposer, initialDeposit },
      content: p.pack(TextProposal, { title: 'Old', description: 'Style' }),
    }),
  ];
}

function votes({ address }: Holder, proposalId: bigint): p.Any[] {
  const { yes, veto } = VOTE_OPTIONS;
  const vote = { proposalId, voter: address };
  const split = [
    { option: yes, weight: '0.7' },
    { option: veto, weight: '0.300000000000000000' },
  ];
  const deposit = { proposalId, depositor: address, amount: [sxt(1_000_000n)] };
  return [
    p.pack(m.MsgVote, { ...vote, option: yes, metadata: AWKWARD }),
    p.pack(m.LegacyMsgVote, { ...vote, option: veto }),
    p.pack(m.MsgVoteWeighted, { ...vote, options: split }),
    p.pack(m.LegacyMsgVoteWeighted, {
      ...vote,
      options: split.map(({ option, weight }) => ({ option, weight: p.parseDec(weight) })),
    }),
    p.pack(m.MsgDeposit, deposit),
    p.pack(m.LegacyMsgDeposit, deposit),
    p.pack(m.MsgCancelProposal, { proposalId, proposer: address }),
  ];
}

test.concurrent.each(['direct', 'amino'] as const)(
  'every message succeeds in %s mode, and changes the balance as previewed',
  async (mode) => {
    const [holder] = await fundedHolders(net, 1, { usxt: 10n ** 9n, agold: 10n ** 21n });
    const tried = new Set<string>();
    const send = await senderFor(holder, mode, tried);

    const results = await send(...payments(holder), ...grants(holder), ...validatorLife(holder), ...proposals(holder));
    const [{ proposal_id }] = results.flatMap((result) => valuesIn(result, 'submit_proposal'));
    const unstaked = results.find((result) => valuesIn(result, 'unbond').length > 0);
    const staker = { delegatorAddress: holder.address, validatorAddress: holder.operator };
    await send(
      ...votes(holder, BigInt(proposal_id)),
      p.pack(m.MsgCancelUnbondingDelegation, { ...staker, amount: sxt(200n), creationHeight: unstaked?.height }),
      p.pack(m.MsgSetWithdrawAddress, { ...staker, withdrawAddress: net.newAccount().address }),
    );

    // This chain has no contracts.
    expect(ENTRIES.filter(({ typeUrl }) => !tried.has(typeUrl))).toEqual([m.MsgExecuteContract]);
  },
);

import { type Chain, formatAmount } from '../../chains/index.ts';
import * as p from '../../proto/index.ts';
import { coins, list, type Sentence, say } from '../sentence.ts';
import { checkAccounts, checkCoins, demand } from './checks.ts';
import { entry, receives, spends, type Unknown } from './entry.ts';
import { isNoMaximum } from './price-limit.ts';

const SHARE_DECIMALS = 18;
const shares = (amount: bigint): Sentence => [`${formatAmount(amount, SHARE_DECIMALS)} of its shares`];

const gain = (reason: string) => (): Unknown[] => [{ reason, mayLose: false }];
const signers = ({ sender }: { sender: string }): string[] => [sender];

function checkShares(sender: string, amount: bigint, limits: p.Coin[], chain: Pick<Chain, 'prefix'>): void {
  checkAccounts({ sender }, chain);
  demand(amount > 0n, 'An amount must be more than zero.');
  checkCoins(limits, { mayBeEmpty: true });
}

/** With no maximums, the pool takes whatever the shares cost. */
const isUnlimited = (maximums: p.Coin[]): boolean =>
  maximums.length === 0 || maximums.some(({ amount }) => isNoMaximum(amount));

export const MsgJoinPool = entry(
  'osmosis.gamm.v1beta1.MsgJoinPool',
  {
    sender: p.field(1, p.string),
    poolId: p.field(2, p.uint64),
    shareOutAmount: p.field(3, p.int),
    tokenInMaxs: p.repeated(4, p.Coin),
  },
  {
    title: 'Add liquidity',
    aminoName: 'osmosis/gamm/join-pool',
    signers,
    check: (m, chain) => checkShares(m.sender, m.shareOutAmount, m.tokenInMaxs, chain),
    sentence: (m) =>
      say`Add ${isUnlimited(m.tokenInMaxs) ? say`any amount of its tokens` : say`at most ${coins(m.tokenInMaxs)}`} to pool ${m.poolId}, for ${shares(m.shareOutAmount)}`,
    changes: (m) => (isUnlimited(m.tokenInMaxs) ? [] : [spends(m.sender, m.tokenInMaxs)]),
    unknowns: (m) => [
      isUnlimited(m.tokenInMaxs)
        ? { reason: 'The pool takes whatever its shares cost when this runs.', mayLose: true }
        : { reason: 'The pool may take less than this, and gives its shares in return.', mayLose: false },
    ],
    risks(m) {
      const sentence = say`It could take the whole balance of each token in pool ${m.poolId}.`;
      return isUnlimited(m.tokenInMaxs) ? [{ level: 'confirm', code: 'no-limit', sentence }] : [];
    },
  },
);

export const MsgExitPool = entry(
  'osmosis.gamm.v1beta1.MsgExitPool',
  {
    sender: p.field(1, p.string),
    poolId: p.field(2, p.uint64),
    shareInAmount: p.field(3, p.int),
    tokenOutMins: p.repeated(4, p.Coin),
  },
  {
    title: 'Remove liquidity',
    aminoName: 'osmosis/gamm/exit-pool',
    signers,
    check: (m, chain) => checkShares(m.sender, m.shareInAmount, m.tokenOutMins, chain),
    sentence: (m) =>
      say`Give pool ${m.poolId} back ${shares(m.shareInAmount)}, for ${m.tokenOutMins.length ? say`at least ${coins(m.tokenOutMins)}` : say`their part of its tokens`}`,
    changes: (m) => [
      spends(m.sender, [{ denom: `gamm/pool/${m.poolId}`, amount: m.shareInAmount }]),
      receives(m.sender, m.tokenOutMins),
    ],
    unknowns: gain('The pool pays what the shares are worth when this runs, which may be more.'),
  },
);

const concentrated = (name: string): string => `osmosis.concentratedliquidity.v1beta1.${name}`;

export const MsgCreatePosition = entry(
  concentrated('MsgCreatePosition'),
  {
    poolId: p.field(1, p.uint64),
    sender: p.field(2, p.string),
    lowerTick: p.field(3, p.int64),
    upperTick: p.field(4, p.int64),
    tokensProvided: p.repeated(5, p.Coin),
    tokenMinAmount0: p.field(6, p.int),
    tokenMinAmount1: p.field(7, p.int),
  },
  {
    title: 'Add liquidity',
    aminoName: 'osmosis/cl-create-position',
    signers,
    check(m, chain) {
      checkAccounts({ sender: m.sender }, chain);
      checkCoins(m.tokensProvided);
      demand(m.tokensProvided.length <= 2, 'A position holds at most two tokens.');
      demand(m.lowerTick < m.upperTick, 'A position’s range must start below its end.');
      demand(m.tokenMinAmount0 >= 0n && m.tokenMinAmount1 >= 0n, 'A minimum cannot be less than zero.');
    },
    sentence: (m) => say`Open a position in pool ${m.poolId} with at most ${coins(m.tokensProvided)}`,
    // Only the pool knows which of its tokens is the first, so the minimums cannot be given in tokens.
    details: (m) => [
      { label: 'Price range', value: say`From tick ${m.lowerTick} to tick ${m.upperTick}` },
      {
        label: 'Uses at least',
        value: say`${m.tokenMinAmount0} base units of the pool’s first token, and ${m.tokenMinAmount1} of its second`,
      },
    ],
    changes: (m) => [spends(m.sender, m.tokensProvided)],
    unknowns: gain('The position may take less than this.'),
  },
);

/**
 * Osmosis does not mark this decimal as one, so the amino JSON that it checks holds the digits of the wire. Its older
 * clients write a point, which is read too.
 */
const liquidity: p.Kind<bigint> = {
  ...p.dec,
  toJson: (value, context) => (context.dialect === 'amino' ? p.int : p.dec).toJson(value, context),
  fromJson: (json, context) =>
    (context.dialect === 'amino' && !String(json).includes('.') ? p.int : p.dec).fromJson(json, context),
};

export const MsgWithdrawPosition = entry(
  concentrated('MsgWithdrawPosition'),
  { positionId: p.field(1, p.uint64), sender: p.field(2, p.string), liquidityAmount: p.field(3, liquidity) },
  {
    title: 'Remove liquidity',
    aminoName: 'osmosis/cl-withdraw-position',
    signers,
    check: (m, chain) => checkShares(m.sender, m.liquidityAmount, [], chain),
    sentence: (m) => say`Withdraw liquidity from position ${m.positionId}`,
    details: (m) => [{ label: 'Units of liquidity', value: [formatAmount(m.liquidityAmount, SHARE_DECIMALS)] }],
    unknowns: gain('The pool pays what the liquidity is worth when this runs.'),
  },
);

const collect = (name: string, aminoName: string, what: Sentence) =>
  entry(
    concentrated(name),
    { positionIds: p.repeated(1, p.uint64), sender: p.field(2, p.string) },
    {
      title: 'Claim pool rewards',
      aminoName,
      signers,
      check: ({ sender }, chain) => checkAccounts({ sender }, chain),
      sentence: ({ positionIds: ids }) =>
        say`Claim the ${what} of ${ids.length ? [ids.length > 1 ? 'positions ' : 'position ', ...list(ids.map((id) => say`${id}`))] : say`no position`}`,
      unknowns: gain('It pays out what the positions have earned when it runs.'),
    },
  );

export const MsgCollectSpreadRewards = collect('MsgCollectSpreadRewards', 'osmosis/cl-col-sp-rewards', say`swap fees`);
export const MsgCollectIncentives = collect('MsgCollectIncentives', 'osmosis/cl-collect-incentives', say`incentives`);

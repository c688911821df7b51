import type { Chain, FeeToken } from '../../chains/index.ts';
import type { ChainClient } from '../../client.ts';
import { amountOf, negated, sumCoins } from '../../coins.ts';
import { Fault, hasCode, isFault, Lie } from '../../fault.ts';
import type { FeeTerms } from '../../profiles/index.ts';
import type { BlockMoment } from '../../proofs/index.ts';
import { TxRaw } from '../../proto/cosmos/tx.ts';
import type * as p from '../../proto/index.ts';
import { readAllowance, readAllowancesReceived } from '../../state/grants.ts';
import { type Account, readAccount, readFeeTerms, readHoldings } from '../../state/index.ts';
import { balanceEffect, readTx } from '../content.ts';
import { quoteFees, readOtherFeeDenoms } from '../fee-quotes.ts';
import { feeTokensOf } from '../fees.ts';
import { type Cover, coverOf } from './allowance.ts';
import { holdsSequence, isPending, nextSequence, type PendingTx } from './pending-tx.ts';

/** Strangers can lengthen both lists. What is asked for by name is read all the same. */
const DENOMS_READ = 40;
const ALLOWANCES_READ = 20;
const FEE_TOKENS_BY_NAME = 4;

/** What an account has to make a transaction with, all proven at one height but for quoted prices. */
export interface Funds {
  block: BlockMoment;
  account: Account | undefined;
  sequence: bigint;
  feeTokens: FeeToken[];
  /** Without a base fee that is only quoted, which must not lift the cap. */
  feeTerms: FeeTerms;
  /** What may be spent, less what is `reserved`. */
  free: p.Coin[];
  /** Contract tokens that were asked for, and whose balance cannot be proven. */
  unproven: string[];
  /** What the account's pending transactions will take. */
  reserved: p.Coin[];
  /** The fee allowances that it has been given, and what each would pay for these messages. */
  allowances: { granter: string; cover: Cover }[];
}

interface Wanted {
  address: string;
  /** The account's transactions that are pending, or that ended a moment ago. */
  queued: readonly PendingTx[];
  /** Sequences to leave to transactions that wait for signatures. */
  saved?: readonly bigint[];
  denoms: string[];
  types: string[];
  /** With those of inner messages. */
  allTypes: string[];
  granter: string | undefined;
}

/** A chain may lack a module altogether, and a missing store has no proof. */
function ifPresent(error: unknown): undefined {
  if (error instanceof Fault && !(error instanceof Lie) && hasCode(error, 'not-provable', 'no-store')) return;
  throw error;
}

/** Some stores cannot prove that they are empty. The list only offers a choice, so a send goes on without it. */
const ifUnlisted = (error: unknown): undefined => (isFault(error, 'query-failed') ? undefined : ifPresent(error));

/** Those that were asked for come first. */
function heldAmong(coins: p.Coin[], asked: string[]): string[] {
  const held = coins.filter(({ amount }) => amount > 0n).map(({ denom }) => denom);
  return [...asked.filter((denom) => held.includes(denom)), ...held];
}

function reservedBy(queued: readonly PendingTx[], provenSequence: bigint, chain: Chain): p.Coin[] {
  const toCome = queued.filter(
    (pendingTx) =>
      holdsSequence(pendingTx) &&
      (pendingTx.sequence === undefined ? isPending(pendingTx) : pendingTx.sequence >= provenSequence),
  );
  const changes = toCome.flatMap(
    ({ bytes, address }) => balanceEffect(readTx(TxRaw.decode(bytes), chain), address).change,
  );
  return sumCoins(negated(changes.filter(({ amount }) => amount < 0n)));
}

export async function readFunds(
  client: ChainClient,
  { address, queued, saved, denoms, types, allTypes, granter }: Wanted,
): Promise<Funds> {
  const { chain } = client;
  const known = [...denoms, ...chain.feeTokens.slice(0, FEE_TOKENS_BY_NAME).map(({ denom }) => denom)];
  const { value } = await client.read(
    (state) => {
      const balances = readHoldings(state, chain, address, { known, limit: DENOMS_READ });
      return Promise.all([
        state.block(),
        readAccount(state, address),
        balances,
        readFeeTerms(state, chain, allTypes),
        balances.then(({ coins }) => readOtherFeeDenoms(state, chain, heldAmong(coins, denoms)).catch(ifPresent)),
        readAllowancesReceived(state, address, ALLOWANCES_READ).catch(ifUnlisted),
        granter ? readAllowance(state, granter, address).catch(ifPresent) : undefined,
      ]);
    },
    { key: address },
  );
  const [block, account, { coins, unproven = [] }, proven, otherDenoms = [], listed, named] = value;
  const { baseFee, rates } = await quoteFees(client, otherDenoms, address);
  const feeTerms = rates.length > 0 ? { ...proven, rates } : proven;
  const reserved = reservedBy(queued, account?.sequence ?? 0n, chain);
  const grants = [
    ...(named ? [named] : []),
    ...(listed?.items ?? []).filter((grant) => grant.granter !== named?.granter),
  ];
  return {
    block,
    account,
    sequence: nextSequence(account?.sequence ?? 0n, queued, saved),
    feeTokens: feeTokensOf(chain, { ...feeTerms, ...baseFee }),
    feeTerms,
    unproven,
    free: coins
      .map(({ denom, amount, spendable = amount }) => ({ denom, amount: spendable - amountOf(reserved, denom) }))
      .filter(({ amount }) => amount > 0n),
    reserved,
    allowances: grants.flatMap((grant) => {
      const cover = coverOf(grant.allowance, types, block.time);
      return cover ? [{ granter: grant.granter, cover }] : [];
    }),
  };
}

import type { JSX } from 'preact';
import { assetOf, type Chain, formatCoin } from '../../core/chains/index.ts';
import { amountOf } from '../../core/coins.ts';
import { largestFirst, splitClaim } from '../../core/devices/ledger/split-claim.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { useSelectedAccount } from '../keyring/index.ts';
import { type LiveView, ProofLine } from '../proof/index.ts';
import { startInParts } from '../send/index.ts';
import {
  Address,
  Amount,
  Avatar,
  Button,
  counted,
  Foreign,
  List,
  Notice,
  ProblemNotice,
  Row,
  Sheet,
  Text,
} from '../ui/index.ts';
import type { Rewards } from './types.ts';

interface ClaimProps {
  chain: Chain;
  address: string;
  view: LiveView<Rewards>;
  onClose: () => void;
}

/** A claim's messages name no amount. */
function describe({ total, bondDenom: denom }: Rewards, chain: Chain, parts: number): string {
  const others = total.filter((coin) => coin.denom !== denom).length;
  const amount = formatCoin({ denom, amount: amountOf(total, denom) }, chain);
  const more = others > 0 ? ` and ${counted(others, 'other token')}` : '';
  return `The rewards came to ${amount}${more}${parts > 1 ? ', over all parts' : ''}. They grow until the claim runs.`;
}

export function ClaimSheet({ chain, address, view, onClose }: ClaimProps): JSX.Element | null {
  const { kind } = useSelectedAccount();
  const start = (restake: boolean) => async (): Promise<void> => {
    const messages = await call('staking.claim', { chainId: chain.id, address, restake });
    const parts = kind === 'ledger' && view.value ? splitClaim(messages, largestFirst(view.value)) : [messages];
    const about = view.value && describe(view.value, chain, parts.length);
    await startInParts({ chainId: chain.id, title: restake ? 'Claim and restake' : 'Claim rewards', about }, parts);
  };
  const [claim, restake] = [useAction(start(false)), useAction(start(true))];
  if (!view.value) return null;

  const { total, earned, bondDenom, paidTo } = view.value;
  const listed = total.filter(({ denom }) => denom === bondDenom || assetOf(denom, chain).listed);
  const unlisted = total.length - listed.length;
  const mayRestake = !paidTo && earned.some(({ active, coins }) => active && amountOf(coins, bondDenom) > 0n);
  const footer = (
    <>
      <Button busy={claim.busy} onClick={() => claim.run()}>
        Claim all
      </Button>
      {mayRestake && (
        <Button kind="secondary" busy={restake.busy} onClick={() => restake.run()}>
          Claim and restake
        </Button>
      )}
    </>
  );
  return (
    <Sheet title="Rewards" onClose={onClose} footer={footer}>
      <List>
        {listed.map((coin) => {
          const { symbol } = assetOf(coin.denom, chain);
          return (
            <Row
              key={coin.denom}
              lead={<Avatar name={symbol} />}
              title={<Foreign text={symbol} />}
              value={<Amount bare coin={coin} chain={chain} />}
            />
          );
        })}
        {unlisted > 0 && <Row title={counted(unlisted, 'unknown token')} />}
      </List>
      <ProofLine view={view} />
      {paidTo && (
        <Notice tone="warning" title="They will be paid to another address">
          <Address value={paidTo} full />
        </Notice>
      )}
      {mayRestake && (
        <Text muted small>
          Restaking adds the <Foreign text={assetOf(bondDenom, chain).symbol} /> to your stake with each active
          validator that paid it, in the same transaction.
        </Text>
      )}
      {kind === 'ledger' && earned.length > 1 && (
        <Text muted small>
          A claim that is too long for the Ledger to show is split into several transactions, each with its own fee.
        </Text>
      )}
      <ProblemNotice problem={claim.problem ?? restake.problem} />
    </Sheet>
  );
}

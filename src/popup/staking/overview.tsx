import { Eye, HandCoins, Plus, ShieldOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { amountOf } from '../../core/coins.ts';
import { ChainSwitcher, WithCurrentChain } from '../current-chain.tsx';
import { Whose } from '../keyring/whose.tsx';
import { IfOffered } from '../proof/if-offered.tsx';
import { type LiveView, ProofLine, Standing, useView, ViewNotice } from '../proof/index.ts';
import { navigate } from '../router.ts';
import {
  Amount,
  Button,
  Empty,
  Hero,
  Inline,
  Notice,
  Screen,
  Skeleton,
  SkeletonList,
  Stack,
  Text,
} from '../ui/index.ts';
import { ClaimSheet } from './claim.tsx';
import { Delegations, Moves, Unstakings } from './lists.tsx';
import type { Rewards, Stakes } from './types.ts';
import { unstakingTime } from './unstaking-time.ts';
import { useStakes } from './use-stakes.ts';
import { Warnings } from './warnings.tsx';

function RewardsFigure({ chain, view }: { chain: Chain; view: LiveView<Rewards> }): JSX.Element {
  if (!view.value) return view.problem ? <Text>Unknown</Text> : <Skeleton />;
  const { bondDenom: denom, total } = view.value;
  const others = total.filter((coin) => coin.denom !== denom).length;
  return (
    <strong>
      <Amount brief coin={{ denom, amount: amountOf(total, denom) }} chain={chain} />
      {others > 0 && ` and ${others} more`}
    </strong>
  );
}

function StakedFigure({ chain, view }: { chain: Chain; view: LiveView<Stakes> }): JSX.Element {
  if (!view.value) return view.problem ? <strong>Unknown</strong> : <Skeleton width={180} height={37} />;
  const amount = view.value.delegations.reduce((sum, delegation) => sum + delegation.amount, 0n);
  return <Amount brief large coin={{ denom: view.value.bondDenom, amount }} chain={chain} />;
}

function Introduction({ chain, stakes }: { chain: Chain; stakes: Stakes }): JSX.Element {
  return (
    <Notice title="Nothing is staked">
      You hold <Amount brief coin={stakes.balance} chain={chain} />. Staking it with a validator earns rewards. Getting
      it back takes {unstakingTime(chain, stakes)}, and you lose a part if the validator breaks the chain’s rules.
    </Notice>
  );
}

function Overview({ chain }: { chain: Chain }): JSX.Element {
  const chainId = chain.id;
  const { address, absent, refresh, view } = useStakes(chainId);
  const rewards = useView('staking.rewards', address ? { chainId, address } : null, refresh);
  const [claiming, setClaiming] = useState(false);
  const stakes = view.value;
  // One line speaks for both figures, so it gives the age of the older.
  const older = view.basis && rewards.basis && rewards.basis.time < view.basis.time ? rewards : view;

  if (absent)
    return <Empty icon={Eye} title={`Not on ${chain.name}`} text="This account has no address on this chain." />;
  if (view.problem?.code === 'not-provable') {
    return <Empty icon={ShieldOff} tone="neutral" title="No staking here" text={view.problem.message} />;
  }
  return (
    <>
      <Hero>
        <Stack gap={0}>
          <Text muted>Staked</Text>
          <StakedFigure chain={chain} view={view} />
          <ProofLine view={older} />
        </Stack>
        {(stakes?.delegations.length !== 0 || !!rewards.value?.total.length) && (
          <Inline fit="spread">
            <Text muted>Rewards</Text>
            <RewardsFigure chain={chain} view={rewards} />
          </Inline>
        )}
        <Inline fit="even">
          <Button icon={Plus} onClick={() => navigate('/stake/validators', { chainId })}>
            Stake
          </Button>
          {!!rewards.value?.total.length && (
            <Button kind="secondary" icon={HandCoins} onClick={() => setClaiming(true)}>
              Claim
            </Button>
          )}
        </Inline>
      </Hero>
      <ViewNotice view={view} />
      {!view.problem && rewards.problem && (
        <Notice
          tone="warning"
          title="The rewards could not be updated"
          actions={rewards.basis && <Standing basis={rewards.basis} />}
        >
          {rewards.problem.message}
        </Notice>
      )}
      {!stakes && !view.problem && <SkeletonList />}
      {stakes && address && (
        <>
          <Warnings chainId={chainId} address={address} stakes={stakes} rewards={rewards.value} />
          {stakes.delegations.length === 0 && <Introduction chain={chain} stakes={stakes} />}
          <Delegations chain={chain} stakes={stakes} rewards={rewards.value} />
          <Unstakings chain={chain} address={address} stakes={stakes} />
          <Moves chain={chain} stakes={stakes} />
          {!stakes.complete && (
            <Notice title="The lists are cut short">
              This account stakes with more validators than Sextant checks at once, so the totals are too low.
            </Notice>
          )}
          {claiming && <ClaimSheet chain={chain} address={address} view={rewards} onClose={() => setClaiming(false)} />}
        </>
      )}
    </>
  );
}

export function StakeScreen(): JSX.Element {
  return (
    <Screen title="Staking" actions={<ChainSwitcher />}>
      <Whose />
      <WithCurrentChain>
        {(chain) => (
          <IfOffered chain={chain} what="staking">
            <Overview key={chain.id} chain={chain} />
          </IfOffered>
        )}
      </WithCurrentChain>
    </Screen>
  );
}

import { SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Chain, displayAmount } from '../../core/chains/index.ts';
import { DEC_ONE } from '../../core/proto/index.ts';
import { caveatOf, standingOf } from '../../core/standing.ts';
import { useChain } from '../chains/index.ts';
import { useKept } from '../kept.ts';
import { ProofLine, useView, ViewNotice } from '../proof/index.ts';
import { navigate, type ScreenProps } from '../router.ts';
import {
  Address,
  Amount,
  Button,
  Disclosure,
  Empty,
  Fact,
  Facts,
  Foreign,
  formatNumber,
  Heading,
  Inline,
  Notice,
  Screen,
  Section,
  SkeletonList,
  Stack,
  Text,
} from '../ui/index.ts';
import { AmountSheet } from './amount.tsx';
import { formatPower, formatRate, ObstacleNotice, StandingBadge, ValidatorAvatar } from './parts.tsx';
import { type Change, obstacleTo, stakeWith } from './rules.ts';
import type { Stakes, ValidatorDetails } from './types.ts';
import { REFRESH_MS, useStakes } from './use-stakes.ts';

const YIELD_REFRESH_MS = 5 * 60_000;

interface DetailsProps {
  chain: Chain;
  validator: ValidatorDetails;
  /** The account's own stake with it. */
  staked: bigint;
}

function troubleOf({ conduct, standing, commission }: ValidatorDetails): string | undefined {
  if (conduct?.tombstoned) return 'It signed two conflicting blocks and can never return. Stake with it earns nothing.';
  if (standing === 'jailed') return 'The chain has suspended it. Stake with it earns nothing until it returns.';
  if (standing === 'inactive') return 'It is not among the active validators, so stake with it earns nothing.';
  return commission === DEC_ONE ? 'It keeps all rewards for itself, so stake with it earns nothing.' : undefined;
}

function Risks({ chain, validator: { penalties, slashes, bondDenom }, staked }: DetailsProps): JSX.Element {
  const cost = (fraction: bigint): JSX.Element => (
    <Stack gap={0}>
      {formatRate(fraction)} of the stake
      {staked > 0n && (
        <Text muted small>
          <Amount brief coin={{ denom: bondDenom, amount: (staked * fraction) / DEC_ONE }} chain={chain} /> of yours
        </Text>
      )}
    </Stack>
  );
  return (
    <Section title="What a slash (a penalty) would cost">
      <Facts>
        <Fact label="If it goes offline">
          {penalties ? cost(penalties.slashFractionDowntime) : 'Not provable here'}
        </Fact>
        <Fact label="If it signs twice">
          {penalties ? cost(penalties.slashFractionDoubleSign) : 'Not provable here'}
        </Fact>
        {slashes && <Fact label="Slashes on record">{slashes.length || 'None'}</Fact>}
      </Facts>
    </Section>
  );
}

/** It draws nothing where the chain does not pay by the SDK's formula. */
function Yield({ chainId, address }: { chainId: string; address: string }): JSX.Element | null {
  const { value, basis, problem } = useView('staking.yield', { chainId, address }, { everyMs: YIELD_REFRESH_MS });
  if (value === undefined || !basis || problem) return null;
  return (
    <Fact label="Estimated yield">
      <Stack gap={0}>
        About {displayAmount(value / 10n ** 15n, 1)}% a year{caveatOf(standingOf(basis))}
        <Text muted small>
          After commission
        </Text>
      </Stack>
    </Fact>
  );
}

function Details(props: DetailsProps): JSX.Element {
  const { chain, validator, staked } = props;
  const { conduct, bondDenom: denom, tokens, website, details } = validator;
  const trouble = troubleOf(validator);
  return (
    <>
      {trouble && <Notice tone="warning">{trouble}</Notice>}
      <Facts>
        {staked > 0n && (
          <Fact label="Your stake">
            <Amount coin={{ denom, amount: staked }} chain={chain} />
          </Fact>
        )}
        {!trouble && <Yield chainId={chain.id} address={validator.address} />}
        <Fact label="Commission">
          <Stack gap={0}>
            {formatRate(validator.commission)} of rewards
            <Text muted small>
              At most {formatRate(validator.maxCommission)}, +{formatRate(validator.maxDailyChange)} a day
            </Text>
          </Stack>
        </Fact>
        <Fact label="Voting power">
          <Stack gap={0}>
            {validator.standing === 'active' ? formatPower(tokens, validator.activeTokens) : 'None'}
            <Text muted small>
              <Amount brief coin={{ denom, amount: tokens }} chain={chain} /> staked
            </Text>
          </Stack>
        </Fact>
        {conduct && validator.standing === 'active' && (
          <Fact label="Missed blocks">{`${conduct.missed} of the last ${formatNumber(conduct.window)}`}</Fact>
        )}
      </Facts>
      <Risks {...props} />
      <Facts>
        <Fact wide label="Address">
          <Address value={validator.address} full />
        </Fact>
      </Facts>
      {(website || details) && (
        <Disclosure title="In its own words">
          <Text muted small>
            Validators write this and their name themselves. Nobody checks it.
          </Text>
          {details && <Foreign multiline text={details} />}
          {website && <Foreign text={website} />}
        </Disclosure>
      )}
    </>
  );
}

interface ActionsProps {
  chainId: string;
  validator: ValidatorDetails;
  stakes: Stakes;
  from: string | undefined;
  onChange: (change: Change) => void;
}

function Actions({ chainId, validator: { address, conduct }, stakes, from, onChange }: ActionsProps): JSX.Element {
  const [blocked, setBlocked] = useState<ReturnType<typeof obstacleTo>>();
  // Stake with a tombstoned validator could only be unstaked again.
  const closed = conduct?.tombstoned;
  if (from) {
    return (
      <Button disabled={closed} onClick={() => onChange({ kind: 'move', validator: from, to: address })}>
        Move stake here
      </Button>
    );
  }
  // Said before a new validator is chosen in vain.
  const move = (): void => {
    const obstacle = obstacleTo({ kind: 'move', validator: address, to: '' }, stakes);
    if (obstacle) setBlocked(obstacle);
    else navigate('/stake/validators', { chainId, from: address });
  };
  return (
    <>
      {blocked && <ObstacleNotice obstacle={blocked} />}
      <Inline fit="even">
        {stakeWith(stakes, address) > 0n && (
          <>
            <Button kind="secondary" onClick={() => onChange({ kind: 'unstake', validator: address })}>
              Unstake
            </Button>
            <Button kind="secondary" onClick={move}>
              Move
            </Button>
          </>
        )}
        <Button disabled={closed} onClick={() => onChange({ kind: 'stake', validator: address })}>
          Stake
        </Button>
      </Inline>
    </>
  );
}

export function ValidatorScreen({ params: { chainId = '', address = '', from } }: ScreenProps): JSX.Element {
  const chain = useChain(chainId).data;
  const view = useView('staking.validator', { chainId, address }, { everyMs: REFRESH_MS });
  const own = useStakes(chainId);
  const [draft, setDraft] = useKept<{ change: Change; typed: string }>('stake');
  const [validator, stakes] = [view.value, own.view.value];

  const footer = validator && stakes && (
    <Actions {...{ chainId, validator, stakes, from }} onChange={(change) => setDraft({ change, typed: '' })} />
  );
  return (
    <Screen title="Validator" back footer={footer}>
      {validator && (
        <Inline gap={3}>
          <ValidatorAvatar validator={validator} size={48} />
          <Stack gap={0}>
            <Heading>
              <Foreign text={validator.name} />
            </Heading>
            <Inline fit="wrap">
              <StandingBadge validator={validator} tombstoned={validator.conduct?.tombstoned} />
              <ProofLine view={view} />
            </Inline>
          </Stack>
        </Inline>
      )}
      <ViewNotice view={view.problem ? view : own.view} />
      {validator === undefined && !view.problem && <SkeletonList rows={4} />}
      {validator === null && (
        <Empty icon={SearchX} tone="neutral" title="No such validator" text="The chain has no record of it." />
      )}
      {validator && chain && (
        <Details chain={chain} validator={validator} staked={stakes ? stakeWith(stakes, address) : 0n} />
      )}
      {draft && validator && chain && stakes && own.address && (
        <AmountSheet
          {...{ chain, validator, stakes, ...draft }}
          onType={(typed) => setDraft({ ...draft, typed })}
          address={own.address}
          trouble={troubleOf(validator)}
          onClose={() => setDraft(undefined)}
        />
      )}
    </Screen>
  );
}

import { ArrowRightLeft, Hourglass } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { amountOf } from '../../core/coins.ts';
import { Amount, Avatar, Foreign, formatDate, List, Row, Section, shorten, Text } from '../ui/index.ts';
import { formatRate, openValidator, StandingBadge, ValidatorAvatar } from './parts.tsx';
import type { Move, Rewards, Stakes, Unstaking } from './types.ts';
import { UnstakingSheet } from './unstaking.tsx';

interface ListProps {
  chain: Chain;
  stakes: Stakes;
}

const nameOf = ({ address, validator }: Move['from']): string => validator?.name ?? shorten(address);

export function Delegations({
  chain,
  stakes,
  rewards,
}: ListProps & { rewards: Rewards | undefined }): JSX.Element | null {
  const { delegations, bondDenom: denom } = stakes;
  if (delegations.length === 0) return null;
  const earned = new Map(rewards?.earned.map(({ validator, coins }) => [validator, amountOf(coins, denom)]));
  return (
    <Section title="Your validators">
      <List>
        {delegations.map(({ validator, amount }) => {
          const reward = earned.get(validator.address);
          const sound = validator.standing === 'active' && !validator.slashedBefore;
          return (
            <Row
              key={validator.address}
              lead={<ValidatorAvatar validator={validator} />}
              title={<Foreign text={validator.name} />}
              detail={
                sound ? `${formatRate(validator.commission)} commission` : <StandingBadge validator={validator} />
              }
              value={<Amount brief coin={{ denom, amount }} chain={chain} />}
              valueDetail={!!reward && <Amount brief bare signed coin={{ denom, amount: reward }} chain={chain} />}
              onClick={() => openValidator(chain.id, validator.address)}
            />
          );
        })}
      </List>
    </Section>
  );
}

const idOf = ({ address, creationHeight, completionTime }: Unstaking): string =>
  `${address} ${creationHeight} ${completionTime}`;

export function Unstakings({ chain, address, stakes }: ListProps & { address: string }): JSX.Element | null {
  const [openId, setOpenId] = useState<string>();
  const { unstakings, bondDenom: denom } = stakes;
  if (unstakings.length === 0) return null;
  const open = unstakings.find((each) => idOf(each) === openId);
  return (
    <Section title="Unstaking">
      <List>
        {unstakings.map((each, index) => (
          <Row
            key={`${idOf(each)} ${index}`}
            lead={<Avatar icon={Hourglass} />}
            title={<Foreign text={nameOf(each)} />}
            detail={each.onHold ? 'Held back by the chain' : `Free on ${formatDate(each.completionTime, false)}`}
            value={<Amount brief coin={{ denom, amount: each.amount }} chain={chain} />}
            onClick={() => setOpenId(idOf(each))}
          />
        ))}
      </List>
      {open && <UnstakingSheet {...{ chain, address, stakes }} unstaking={open} onClose={() => setOpenId(undefined)} />}
    </Section>
  );
}

export function Moves({ chain, stakes: { moves, bondDenom: denom } }: ListProps): JSX.Element | null {
  if (moves.length === 0) return null;
  return (
    <Section title="Moved lately">
      <List>
        {moves.map(({ from, to, amount, completionTime }, index) => (
          <Row
            key={`${from.address} ${to.address} ${index}`}
            lead={<Avatar icon={ArrowRightLeft} />}
            title={
              <>
                To <Foreign text={nameOf(to)} />
              </>
            }
            detail={
              <>
                From <Foreign text={nameOf(from)} />
              </>
            }
            value={<Amount brief coin={{ denom, amount }} chain={chain} />}
            valueDetail={`until ${formatDate(completionTime, false)}`}
          />
        ))}
      </List>
      <Text muted small>
        Moved stake earns with its new validator at once. Until that date it cannot move again, and can still be
        penalised for what the old one did.
      </Text>
    </Section>
  );
}

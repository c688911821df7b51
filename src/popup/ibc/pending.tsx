import { ArrowRightLeft, X } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Result } from '../../background/api.ts';
import { type Chain, formatCoin } from '../../core/chains/index.ts';
import { hasEnded } from '../../core/ibc/follow.ts';
import { caveatOf, standingOf } from '../../core/standing.ts';
import { useChain } from '../chains/index.ts';
import { call } from '../client.ts';
import { useQuery } from '../hooks.ts';
import { navigate } from '../router.ts';
import { useJourney } from '../transfers/progress.tsx';
import { stepsOf } from '../transfers/steps.ts';
import { Avatar, Foreign, IconButton, List, Row, Section } from '../ui/index.ts';

function TransferRow({ chain, hash, tokens }: { chain: Chain } & Result<'ibc.open'>[number]): JSX.Element {
  const { value, basis, problem, ended } = useJourney(chain.id, hash);
  const telling =
    value?.transfers.find((it) => !hasEnded(it)) ?? value?.transfers.find((it) => it.fate !== 'delivered');
  const transfer = telling ?? value?.transfers[0];
  const toName = useChain(transfer?.to.chainId).data?.name ?? 'the other chain';
  const step = transfer && stepsOf(transfer, toName).at(-1);
  const standing = step && basis && step.title + caveatOf(standingOf(basis, transfer.fateBasis));
  const stuck = problem !== undefined && !ended;
  return (
    <Row
      lead={<Avatar icon={ArrowRightLeft} tone={stuck ? 'warning' : ended ? 'neutral' : 'accent'} />}
      title={<Foreign text={tokens.map((token) => formatCoin(token, chain)).join(', ')} />}
      detail={stuck ? 'Could not be followed' : (standing ?? 'Checking…')}
      onClick={() => navigate('/ibc/transfer', { chainId: chain.id, hash })}
      action={(ended || stuck) && <IconButton icon={X} label="Dismiss" onClick={() => call('ibc.putAway', { hash })} />}
    />
  );
}

/** An account's transfers to other chains, until the user has seen how each ended. */
export function PendingTransfers({ chain, address }: { chain: Chain; address: string }): JSX.Element | null {
  const { data } = useQuery('ibc.open', { chainId: chain.id, address }, { on: ['outbox', 'ibc-put-away'] });
  if (!data?.length) return null;
  return (
    <Section title="To other chains">
      <List>
        {data.map((transfer) => (
          <TransferRow key={transfer.hash} chain={chain} {...transfer} />
        ))}
      </List>
    </Section>
  );
}

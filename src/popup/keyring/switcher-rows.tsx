import { Ellipsis } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { caveatOf, standingOf } from '../../core/standing.ts';
import { useCurrentChain } from '../current-chain.tsx';
import { useQuery } from '../hooks.ts';
import { navigate } from '../router.ts';
import { Address, Amount, Foreign, IconButton, List, Row, Text } from '../ui/index.ts';
import { AccountAvatar, describeAccount } from './account-look.tsx';
import { type AccountSummary, useWallet } from './status.ts';

/** Each costs a reading whenever the list opens. */
const MAX_WITH_BALANCE = 10;

/** Of the chain's main token, stakes and rewards included, as on Home. One that cannot be read now is left out. */
function Held({ chain, id }: { chain: Chain; id: string }): JSX.Element | null {
  const { data } = useQuery('portfolio.chain', { chainId: chain.id, accountIds: [id], fresh: { openedAt: 0 } });
  const holder = data?.last.holders[0];
  const [basis, ...others] = holder?.bases ?? [];
  if (!data || data.problem || !holder || !basis) return null;
  const denom = data.last.mainDenom;
  const {
    available = 0n,
    staked = 0n,
    unstaking = 0n,
    rewards = 0n,
  } = holder.positions.find((each) => each.denom === denom) ?? {};
  return (
    <span>
      <Amount brief coin={{ denom, amount: available + staked + unstaking + rewards }} chain={chain} />
      {caveatOf(standingOf(basis, ...others))}
    </span>
  );
}

interface AccountRowProps {
  account: AccountSummary;
  chain: Chain | undefined;
  withBalance: boolean;
  onChoose: (id: string) => void;
}

function AccountRow({ account, chain, withBalance, onChoose }: AccountRowProps): JSX.Element {
  const { id, name } = account;
  const address =
    useQuery('keyring.account', chain ? { chainId: chain.id, id } : null).data?.address ?? account.address;
  return (
    <Row
      lead={<AccountAvatar account={account} />}
      title={name}
      detail={
        <span class="stack">
          {describeAccount(account)}
          {address && <Address value={address} />}
          {chain && withBalance && <Held chain={chain} id={id} />}
        </span>
      }
      chosen={id === useWallet().selected.id}
      onClick={() => onChoose(id)}
      action={<IconButton icon={Ellipsis} label={`Manage ${name}`} onClick={() => navigate('/account', { id })} />}
    />
  );
}

export function SwitcherRows({ onChoose }: Pick<AccountRowProps, 'onChoose'>): JSX.Element {
  const { chain, chains } = useCurrentChain();
  return (
    <>
      {chain && chains.data?.length !== 1 && (
        <Text muted small>
          With their addresses and balances on <Foreign text={chain.name} />
        </Text>
      )}
      <List>
        {useWallet().accounts.map((account, at) => (
          <AccountRow key={account.id} {...{ account, chain, onChoose }} withBalance={at < MAX_WITH_BALANCE} />
        ))}
      </List>
    </>
  );
}

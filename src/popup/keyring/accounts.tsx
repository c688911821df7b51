import { Plus } from 'lucide-preact';
import type { JSX } from 'preact';
import { navigate } from '../router.ts';
import { Button, List, Row, Screen } from '../ui/index.ts';
import { AccountAvatar, describeAccount } from './account-look.tsx';
import { useWallet } from './status.ts';

export function Accounts(): JSX.Element {
  const footer = (
    <Button icon={Plus} onClick={() => navigate('/accounts/add')}>
      Add account
    </Button>
  );
  return (
    <Screen title="Accounts" back footer={footer}>
      <List>
        {useWallet().accounts.map((account) => (
          <Row
            key={account.id}
            lead={<AccountAvatar account={account} />}
            title={account.name}
            detail={describeAccount(account)}
            onClick={() => navigate('/account', { id: account.id })}
          />
        ))}
      </List>
    </Screen>
  );
}

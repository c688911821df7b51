import { ChevronDown, Plus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { useLate } from '../late.ts';
import { navigate } from '../router.ts';
import { Button, ProblemNotice, Sheet, SkeletonList } from '../ui/index.ts';
import { AccountAvatar } from './account-look.tsx';
import { setAllAccounts } from './all-accounts.tsx';
import { refreshStatus, useWallet } from './status.ts';
import './keyring.css';

const loadRows = (): Promise<typeof import('./switcher-rows.tsx')> => import('./switcher-rows.tsx');

function Switcher({ onClose }: { onClose: () => void }): JSX.Element {
  const rows = useLate(loadRows);
  const select = useAction(async (id: string) => {
    await call('keyring.select', { id }).then(refreshStatus);
    setAllAccounts(false);
    onClose();
  });
  const footer = (
    <Button kind="secondary" icon={Plus} onClick={() => navigate('/accounts/add')}>
      Add account
    </Button>
  );
  return (
    <Sheet title="Accounts" onClose={onClose} footer={footer}>
      <ProblemNotice problem={select.problem} />
      {rows ? <rows.SwitcherRows onChoose={select.run} /> : <SkeletonList />}
    </Sheet>
  );
}

/** For a screen's `header`: the account in use, and the way to the others. */
export function AccountButton(): JSX.Element {
  const { selected } = useWallet();
  const [open, setOpen] = useState(false);
  return (
    <div class="account-slot">
      <button
        type="button"
        class="account-button"
        aria-label={`Switch account: ${selected.name}`}
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
      >
        <AccountAvatar account={selected} size={30} />
        <span class="account-button-name">
          <bdi>{selected.name}</bdi>
        </span>
        <ChevronDown size={16} />
      </button>
      {open && <Switcher onClose={() => setOpen(false)} />}
    </div>
  );
}

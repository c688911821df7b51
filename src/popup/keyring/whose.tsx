import type { JSX } from 'preact';
import { Foreign, Inline, Text } from '../ui/index.ts';
import { AccountAvatar } from './account-look.tsx';
import { useWallet } from './status.ts';

/** For a tab whose figures are the selected account's. With one account there is nothing to say. */
export function Whose(): JSX.Element | null {
  const { accounts, selected } = useWallet();
  if (accounts.length < 2) return null;
  return (
    <Inline>
      <AccountAvatar account={selected} size={22} />
      <Text muted>
        <Foreign text={selected.name} />
      </Text>
    </Inline>
  );
}

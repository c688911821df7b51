import { Lock } from 'lucide-preact';
import type { JSX } from 'preact';
import { call } from '../client.ts';
import { WithCurrentChain } from '../current-chain.tsx';
import { AccountButton } from '../keyring/index.ts';
import { RestoredChainsNotice, UnreadableNotice } from '../settings/record-notices.tsx';
import { IconButton, Screen } from '../ui/index.ts';
import { ChainOverview } from './chain-overview.tsx';
import { OtherChains } from './other-chains.tsx';

export function HomeScreen(): JSX.Element {
  return (
    <Screen
      title="Home"
      header={<AccountButton />}
      actions={<IconButton icon={Lock} label="Lock" onClick={() => call('keyring.lock')} />}
    >
      <UnreadableNotice />
      <RestoredChainsNotice />
      <WithCurrentChain>
        {(chain, all) => (
          <>
            <ChainOverview key={chain.id} chain={chain} />
            <OtherChains chains={all.filter(({ id }) => id !== chain.id)} />
          </>
        )}
      </WithCurrentChain>
    </Screen>
  );
}

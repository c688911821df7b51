import { Link } from 'lucide-preact';
import { inTab } from '../in-tab.tsx';
import type { ScreenEntry } from '../router.ts';
import { AddChainScreen, EditChainScreen } from './add-chain.tsx';
import { ChainListScreen } from './chain-list.tsx';
import { ChainScreen } from './chain-page.tsx';
import { ChannelsScreen } from './channels.tsx';
import { NodesScreen } from './nodes.tsx';
import { TokenNamesScreen } from './token-names.tsx';

export const chainsScreens: ScreenEntry[] = [
  {
    path: '/chains',
    component: ChainListScreen,
    settings: { group: 'Networks', label: 'Chains', detail: 'Switch chains on, and choose their nodes', icon: Link },
  },
  { path: '/chains/add', component: inTab(AddChainScreen) },
  { path: '/chains/chain', component: ChainScreen },
  { path: '/chains/edit', component: EditChainScreen },
  { path: '/chains/tokens', component: TokenNamesScreen },
  { path: '/chains/channels', component: ChannelsScreen },
  { path: '/chains/nodes', component: NodesScreen },
];

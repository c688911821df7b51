import { Link } from 'lucide-preact';
import { inTab } from '../in-tab.tsx';
import type { ScreenEntry } from '../router.ts';
import { AddChainScreen } from './add-chain.tsx';
import { ChainListScreen } from './chain-list.tsx';
import { ChainScreen } from './chain-page.tsx';
import { NodesScreen } from './nodes.tsx';

export const chainsScreens: ScreenEntry[] = [
  {
    path: '/chains',
    component: ChainListScreen,
    settings: { group: 'Networks', label: 'Chains', detail: 'Switch chains on, and choose their nodes', icon: Link },
  },
  { path: '/chains/add', component: inTab(AddChainScreen) },
  { path: '/chains/chain', component: ChainScreen },
  { path: '/chains/nodes', component: NodesScreen },
];

import { Globe, Wallet } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { DefaultWalletScreen } from './default-wallet.tsx';
import { SitesScreen } from './sites.tsx';

export const sitesScreens: ScreenEntry[] = [
  {
    path: '/sites',
    component: SitesScreen,
    settings: { group: 'Wallet', label: 'Connected sites', detail: 'Who can see your address', icon: Globe },
  },
  {
    path: '/default-wallet',
    component: DefaultWalletScreen,
    settings: {
      group: 'Wallet',
      label: 'Default wallet',
      detail: 'Who answers when a site asks for Keplr',
      icon: Wallet,
    },
  },
];

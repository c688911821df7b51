import { HardDriveDownload, ShieldCheck, WalletCards } from 'lucide-preact';
import { inTab } from '../in-tab.tsx';
import type { ScreenEntry } from '../router.ts';
import { Account } from './account.tsx';
import { Accounts } from './accounts.tsx';
import { AddAccount, DeviceAccount, ImportAccount, NewPhraseAccount } from './add-account.tsx';
import { Backup } from './backup.tsx';
import { NewMultisig } from './multisig.tsx';
import { RestoredChains } from './restored-chains.tsx';
import { Security } from './security.tsx';

export const keyringScreens: ScreenEntry[] = [
  {
    path: '/accounts',
    component: Accounts,
    settings: { group: 'Wallet', label: 'Accounts', detail: 'Add, rename, show a phrase', icon: WalletCards },
  },
  { path: '/account', component: Account },
  { path: '/accounts/add', component: AddAccount },
  { path: '/accounts/new', component: inTab(NewPhraseAccount) },
  { path: '/accounts/device', component: inTab(DeviceAccount) },
  { path: '/accounts/import', component: inTab(ImportAccount) },
  { path: '/accounts/multisig', component: inTab(NewMultisig) },
  {
    path: '/security',
    component: Security,
    settings: { group: 'Wallet', label: 'Security', detail: 'Password and auto-lock', icon: ShieldCheck },
  },
  { path: '/backup/chains', component: RestoredChains },
  {
    path: '/backup',
    component: inTab(Backup),
    settings: {
      group: 'Wallet',
      label: 'Backup',
      detail: 'Save or restore an encrypted file',
      icon: HardDriveDownload,
    },
  },
];

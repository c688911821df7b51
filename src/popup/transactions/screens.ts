import { FileSignature } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { OpenScreen } from './open.tsx';
import { TransactionScreen } from './transaction.tsx';
import { TransactionList } from './transaction-list.tsx';

export const transactionsScreens: ScreenEntry[] = [
  {
    path: '/transactions',
    component: TransactionList,
    settings: {
      group: 'Tools',
      label: 'Transactions',
      detail: 'Files, offline signing and multisigs',
      icon: FileSignature,
    },
  },
  { path: '/transactions/open', component: OpenScreen },
  { path: '/transactions/one', component: TransactionScreen },
];

import { BookUser } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { AddressBook } from './address-book.tsx';

export const contactsScreens: ScreenEntry[] = [
  {
    path: '/contacts',
    component: AddressBook,
    settings: { group: 'Wallet', label: 'Address book', detail: 'People and exchanges that you pay', icon: BookUser },
  },
];

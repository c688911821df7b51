import { ChartLine } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { PricesScreen } from './prices.tsx';

export const pricesScreens: ScreenEntry[] = [
  {
    path: '/prices',
    component: PricesScreen,
    settings: { group: 'Networks', label: 'Prices', detail: 'A net worth from proven prices', icon: ChartLine },
  },
];

import { ReceiptText } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { ActivityScreen } from './activity.tsx';

export const activityScreens: ScreenEntry[] = [
  { path: '/activity', component: ActivityScreen, tab: { label: 'Activity', icon: ReceiptText } },
];

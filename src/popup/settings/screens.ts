import { Wrench } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { SavedData } from './saved-data.tsx';

export const settingsScreens: ScreenEntry[] = [
  {
    path: '/saved-data',
    component: SavedData,
    settings: { group: 'Tools', label: 'Saved data', detail: 'Check it, and repair damage', icon: Wrench },
  },
];

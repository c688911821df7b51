import type { ScreenEntry } from '../router.ts';

export const chainsScreens: ScreenEntry[] = [];

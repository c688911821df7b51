import type { ScreenEntry } from '../router.ts';

export const ibcScreens: ScreenEntry[] = [];

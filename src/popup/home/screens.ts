import type { ScreenEntry } from '../router.ts';

export const homeScreens: ScreenEntry[] = [];

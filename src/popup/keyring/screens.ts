import type { ScreenEntry } from '../router.ts';

export const keyringScreens: ScreenEntry[] = [];

import type { ScreenEntry } from '../router.ts';

export const transactionsScreens: ScreenEntry[] = [];

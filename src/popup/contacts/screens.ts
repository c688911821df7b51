import type { ScreenEntry } from '../router.ts';

export const contactsScreens: ScreenEntry[] = [];

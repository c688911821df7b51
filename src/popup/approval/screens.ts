import type { ScreenEntry } from '../router.ts';
import { ApprovalScreen } from './approval.tsx';

// It has the gate inside it, so that a locked wallet still says which site is asking.
export const approvalScreens: ScreenEntry[] = [{ path: '/approval', component: ApprovalScreen, ungated: true }];

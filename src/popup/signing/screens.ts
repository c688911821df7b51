import type { ScreenEntry } from '../router.ts';
import { DeviceTab } from './device-signing.tsx';
import { DEVICE_TAB } from './request.ts';

export const signingScreens: ScreenEntry[] = [{ path: DEVICE_TAB, component: DeviceTab }];

import type { Result } from '../../background/api.ts';
import { openInTab, type ScreenParams } from '../router.ts';

export type Wanted = Result<'signing.wanted'>[number];

export interface DeviceProps {
  request: Wanted;
  title: string;
  onSigned: (signature: Uint8Array) => Promise<void>;
  onCancel: () => void;
}

/** A tab that takes up whichever request waits, for what a popup cannot do. */
export const DEVICE_TAB = '/device';
export const goOnInTab = (params?: ScreenParams): Promise<void> => openInTab(DEVICE_TAB, params);

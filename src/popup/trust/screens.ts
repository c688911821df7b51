import { Anchor } from 'lucide-preact';
import { inTab } from '../in-tab.tsx';
import type { ScreenEntry } from '../router.ts';
import { ChainIdScreen } from './chain-id.tsx';
import { ClockScreen } from './clock.tsx';
import { HaltedScreen } from './halted.tsx';
import { MismatchScreen } from './mismatch.tsx';
import { TrustScreen } from './overview.tsx';
import { PinScreen } from './pin.tsx';
import { RenewScreen } from './renew.tsx';
import { TooFewScreen } from './too-few.tsx';

export const trustScreens: ScreenEntry[] = [
  {
    path: '/trust',
    component: TrustScreen,
    settings: { group: 'Networks', label: 'Starting points', detail: 'What each chain’s proofs rest on', icon: Anchor },
  },
  { path: '/trust/pin', component: inTab(PinScreen) },
  { path: '/trust/renew', component: RenewScreen },
  { path: '/trust/too-few', component: TooFewScreen },
  { path: '/trust/halted', component: HaltedScreen },
  { path: '/trust/mismatch', component: MismatchScreen },
  { path: '/trust/chain-id', component: ChainIdScreen },
  { path: '/trust/clock', component: ClockScreen },
];

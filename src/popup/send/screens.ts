import type { ScreenEntry } from '../router.ts';
import { ConfirmScreen } from './confirm.tsx';
import { SendScreen } from './form.tsx';
import { SendManyScreen } from './many.tsx';
import { MintScreen } from './mint.tsx';
import { SentScreen } from './sent.tsx';

export const sendScreens: ScreenEntry[] = [
  { path: '/send', component: SendScreen },
  { path: '/send/many', component: SendManyScreen },
  { path: '/mint', component: MintScreen },
  { path: '/confirm', component: ConfirmScreen },
  { path: '/sent', component: SentScreen },
];

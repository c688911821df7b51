import { Compass, ReceiptText, Settings, Sprout, Vote, WalletMinimal } from 'lucide-preact';
import type { JSX } from 'preact';
import { HomeScreen } from './home/home.tsx';
import { KeyringGate } from './keyring/gate.tsx';
import { useLate } from './late.ts';
import { goHome, place, type ScreenEntry } from './router.ts';
import { Button, Empty, Screen, TabBar, Toasts } from './ui/index.ts';

const TABS = [
  { path: '/', label: 'Home', icon: WalletMinimal },
  { path: '/stake', label: 'Staking', icon: Sprout },
  { path: '/vote', label: 'Vote', icon: Vote },
  { path: '/activity', label: 'Activity', icon: ReceiptText },
  { path: '/settings', label: 'Settings', icon: Settings },
];

const HOME: ScreenEntry = { path: '/', component: HomeScreen };

function NoSuchScreen(): JSX.Element {
  return (
    <Screen title="Sextant">
      <Empty icon={Compass} title="There is no such page">
        <Button onClick={goHome}>Go home</Button>
      </Empty>
    </Screen>
  );
}

export function App(): JSX.Element | null {
  const { path, params, key } = place.value;
  const others = useLate(() => import('./screens.ts'));
  const screens = path === HOME.path ? [HOME] : others?.screens;
  if (!screens) return null;
  const entry = screens.find((screen) => screen.path === path);
  const Current = entry?.component ?? NoSuchScreen;
  const content = (
    <>
      <Current key={key} params={params} />
      {TABS.some((tab) => tab.path === path) && <TabBar tabs={TABS} current={path} />}
    </>
  );
  return (
    <div class="frame">
      {entry?.ungated ? content : <KeyringGate>{content}</KeyringGate>}
      {others && <others.DeviceSigning />}
      <Toasts />
    </div>
  );
}

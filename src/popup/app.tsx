import { Compass } from 'lucide-preact';
import type { JSX } from 'preact';
import { KeyringGate } from './keyring/gate.tsx';
import { navigate, place } from './router.ts';
import { screens } from './screens.ts';
import { Button, Empty, Screen, TabBar, Toasts } from './ui/index.ts';

const tabs = screens.flatMap(({ path, tab }) => (tab ? [{ path, ...tab }] : []));

function NoSuchScreen(): JSX.Element {
  return (
    <Screen title="Sextant">
      <Empty icon={Compass} title="There is no such page">
        <Button onClick={() => navigate('/', {}, { replace: true })}>Go home</Button>
      </Empty>
    </Screen>
  );
}

export function App(): JSX.Element {
  const { path, params, key } = place.value;
  const entry = screens.find((screen) => screen.path === path);
  const Current = entry?.component ?? NoSuchScreen;
  const content = (
    <>
      <Current key={key} params={params} />
      {entry?.tab && <TabBar tabs={tabs} current={path} />}
    </>
  );
  return (
    <div class="frame">
      {entry?.ungated ? content : <KeyringGate>{content}</KeyringGate>}
      <Toasts />
    </div>
  );
}

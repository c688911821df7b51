import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { ImportDevice } from '../devices/index.ts';
import { backupOf, newDraft, type Source, sourceOf } from '../keyring/import/draft.ts';
import { ImportScreen } from '../keyring/import/import-screen.tsx';
import { AskAboutChains, restoreBackup } from '../keyring/restored-chains.tsx';
import { useNewPhrase, WriteDownScreen } from '../keyring/secrets/new-phrase.tsx';
import { useStep } from '../keyring/secrets/use-step.ts';
import { refreshStatus, status } from '../keyring/status.ts';
import { navigate, type ScreenProps } from '../router.ts';
import { Text } from '../ui/index.ts';
import { Stage } from './stage.tsx';
import { AlreadySetUp, CheckAndPassword, ChooseChains, ChoosePassword, Welcome } from './steps.tsx';

type Step = 'welcome' | 'write-down' | 'check' | 'import' | 'device' | 'password';

/** The steps are state and not paths, so that a secret lives in this one component, and goes when it does. */
export function Onboarding(): JSX.Element | null {
  const [step, setStep] = useStep<Step>('welcome');
  const [saving, setSaving] = useState(false);
  const [draft, setDraft] = useState(() => newDraft());
  const [onDevice, setOnDevice] = useState<Source>();
  const phrase = useNewPhrase();
  const to = (next: Step) => (): void => setStep(next);
  const back = (): void => history.back();

  const finish = async (saved: Promise<unknown>): Promise<void> => {
    setSaving(true);
    try {
      await saved;
      await refreshStatus();
      navigate('/welcome/chains', step === 'check' ? {} : { imported: 'yes' }, { replace: true });
    } finally {
      setSaving(false);
    }
  };
  const create = (password: string, source: Source): Promise<void> =>
    finish(call('keyring.create', { password, source }));
  const toPassword = (device?: Source): void => {
    setOnDevice(device);
    setStep('password');
  };
  const restoring = draft.kind === 'backup';
  const submitImport = (): Promise<void> =>
    restoring
      ? finish(restoreBackup(backupOf(draft)))
      : call('keyring.check', sourceOf(draft)).then(() => toPassword());

  if (!status.value) return null;
  // Another tab may have finished first. Going on from here would pass its wallet off as this phrase's.
  if (status.value.state !== 'empty' && !saving) return <AlreadySetUp />;
  switch (step) {
    case 'welcome':
      return (
        <Stage at="welcome">
          <Welcome onCreate={to('write-down')} onImport={to('import')} />
        </Stage>
      );
    case 'write-down':
      return (
        <Stage at="keys">
          <WriteDownScreen phrase={phrase} back={back} onDone={to('check')} />
        </Stage>
      );
    case 'check':
      return (
        <Stage at="password">
          <CheckAndPassword words={phrase.words} back={back} onCreate={create} />
        </Stage>
      );
    case 'import':
      return (
        <Stage at="keys">
          <ImportScreen
            title="Import your wallet"
            action={restoring ? 'Restore' : 'Continue'}
            back={back}
            draft={draft}
            onChange={setDraft}
            onSubmit={submitImport}
            onDevice={to('device')}
          >
            {restoring && <Text muted>The same password will unlock Sextant. You can change it afterwards.</Text>}
          </ImportScreen>
        </Stage>
      );
    case 'device':
      return (
        <Stage at="device">
          <ImportDevice
            action="Continue"
            back={back}
            onSubmit={(source) => call('keyring.check', source).then(() => toPassword(source))}
          />
        </Stage>
      );
    case 'password':
      return (
        <Stage at="password">
          <ChoosePassword source={onDevice ?? sourceOf(draft)} back={back} onCreate={create} />
        </Stage>
      );
  }
}

export const LastStep = ({ params }: ScreenProps): JSX.Element => (
  <Stage at="chains">
    <AskAboutChains>
      <ChooseChains imported={params.imported !== undefined} />
    </AskAboutChains>
  </Stage>
);

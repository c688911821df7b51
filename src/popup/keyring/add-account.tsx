import { Download, Eye, GitBranchPlus, type LucideIcon, Sparkles, Usb, Users } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { ImportDevice } from '../devices/index.ts';
import { useAction } from '../hooks.ts';
import { goHome, navigate, type ScreenProps } from '../router.ts';
import { Avatar, counted, List, ProblemNotice, Row, Screen, Section, Text, TextField, toast } from '../ui/index.ts';
import { backupOf, IMPORT_KINDS, newDraft, sourceOf } from './import/draft.ts';
import { ImportScreen } from './import/import-screen.tsx';
import { restoreBackup } from './restored-chains.tsx';
import { useNewPhrase, usePhraseCheck, WriteDownScreen } from './secrets/new-phrase.tsx';
import { useStep } from './secrets/use-step.ts';
import { refreshStatus, useWallet } from './status.ts';

const OTHER_WAYS: { icon: LucideIcon; title: string; detail: string; path: string; kind?: string }[] = [
  { icon: Usb, title: 'Hardware wallet', detail: 'Ledger or Keystone', path: '/accounts/device' },
  { icon: Sparkles, title: 'Create a new phrase', detail: 'Apart from your other accounts', path: '/accounts/new' },
  { icon: Download, title: 'Import', detail: 'A phrase, a private key or a backup', path: '/accounts/import' },
  { icon: Eye, title: 'Watch an address', detail: 'Without its key', path: '/accounts/import', kind: 'watch' },
  { icon: Users, title: 'Multisig', detail: 'Several people must sign', path: '/accounts/multisig' },
];

async function goHomeSaying(text: string): Promise<void> {
  await refreshStatus();
  goHome();
  toast(text);
}

export const announceAdded = ({ name }: { name: string }): Promise<void> => goHomeSaying(`“${name}” added`);

export function NameField({ value, onInput }: { value: string; onInput: (name: string) => void }): JSX.Element {
  return <TextField label="Account name" aside="Optional" value={value} onInput={onInput} />;
}

export function AddAccount(): JSX.Element {
  const { accounts } = useWallet();
  const add = useAction((id: string) => call('keyring.addFromSamePhrase', { id }).then(announceAdded));
  const firstOfEachPhrase = accounts.filter(
    (account) => account.phrase && account === accounts.find(({ phrase }) => phrase?.group === account.phrase?.group),
  );
  return (
    <Screen title="Add account" back>
      <ProblemNotice problem={add.problem} />
      {firstOfEachPhrase.length > 0 && (
        <Section title="Nothing new to write down">
          <List>
            {firstOfEachPhrase.map(({ id, name, phrase }) => (
              <Row
                key={id}
                lead={<Avatar icon={GitBranchPlus} tone="accent" />}
                title={`Next account of phrase ${phrase?.group}`}
                detail={`The same phrase as “${name}”`}
                onClick={() => add.run(id)}
              />
            ))}
          </List>
        </Section>
      )}
      <Section title="A separate account">
        <List>
          {OTHER_WAYS.map(({ icon, title, detail, path, kind }) => (
            <Row
              key={title}
              lead={<Avatar icon={icon} />}
              title={title}
              detail={detail}
              onClick={() => navigate(path, { kind })}
            />
          ))}
        </List>
      </Section>
    </Screen>
  );
}

function CheckNewPhrase({ words, back }: { words: string[]; back: () => void }): JSX.Element {
  const check = usePhraseCheck(words);
  const [name, setName] = useState('');
  const add = useAction(() =>
    call('keyring.add', { source: { kind: 'phrase', phrase: check.read() }, name }).then(announceAdded),
  );

  return (
    <Screen
      title="Check your paper"
      back={back}
      submit={{ label: 'Add account', ...add, fieldCodes: ['backup-check'] }}
    >
      <Text muted>A few words, to be sure that what you wrote down is right.</Text>
      {check.fields(add.problem)}
      <NameField value={name} onInput={setName} />
    </Screen>
  );
}

export function NewPhraseAccount(): JSX.Element {
  const phrase = useNewPhrase();
  const [step, setStep] = useStep<'write-down' | 'check'>('write-down');
  if (step === 'check') return <CheckNewPhrase words={phrase.words} back={() => history.back()} />;
  return <WriteDownScreen phrase={phrase} back onDone={() => setStep('check')} />;
}

export function DeviceAccount(): JSX.Element {
  const [name, setName] = useState('');
  return (
    <ImportDevice
      action="Add account"
      back
      onSubmit={(source) => call('keyring.add', { source, name }).then(announceAdded)}
    >
      <NameField value={name} onInput={setName} />
    </ImportDevice>
  );
}

export function ImportAccount({ params }: ScreenProps): JSX.Element {
  const [draft, setDraft] = useState(() => newDraft(IMPORT_KINDS.find((kind) => kind === params.kind)));
  const [name, setName] = useState('');
  const restoring = draft.kind === 'backup';
  const submit = async (): Promise<void> => {
    if (!restoring) {
      await announceAdded(await call('keyring.add', { source: sourceOf(draft), name }));
      if (draft.kind !== 'watch') navigate('/find/anew');
      return;
    }
    const { accounts, added, leftOut } = await restoreBackup(backupOf(draft));
    const said = `Added ${counted(accounts, 'account')} and ${counted(added.contacts ?? 0, 'contact')}`;
    if (!added.chains && leftOut.length === 0) return goHomeSaying(said);
    await refreshStatus();
    navigate('/backup/chains', {}, { replace: true });
    toast(said);
  };
  return (
    <ImportScreen
      title="Import"
      action={restoring ? 'Restore' : 'Add account'}
      back
      draft={draft}
      onChange={setDraft}
      onSubmit={submit}
      onDevice={() => navigate('/accounts/device')}
    >
      {restoring ? (
        <Text muted>What is already in this wallet stays as it is.</Text>
      ) : (
        <NameField value={name} onInput={setName} />
      )}
    </ImportScreen>
  );
}

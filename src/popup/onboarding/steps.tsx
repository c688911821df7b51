import { CircleCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import type { CodePattern } from '../../core/fault.ts';
import { ChainPicker, useEnabledChains } from '../chains/index.ts';
import { FindFundsOffer } from '../discovery/offer.tsx';
import { useAction } from '../hooks.ts';
import { Emblem } from '../keyring/emblem.tsx';
import type { Source } from '../keyring/import/draft.ts';
import { PASSWORD_CODES, useNewPassword } from '../keyring/passwords.tsx';
import { LeftOutNotices } from '../keyring/restored-chains.tsx';
import { usePhraseCheck } from '../keyring/secrets/new-phrase.tsx';
import { goHome } from '../router.ts';
import { DefaultWalletChoice } from '../sites/default-wallet.tsx';
import { Button, Empty, Screen, Text } from '../ui/index.ts';

export function Welcome({ onCreate, onImport }: { onCreate: () => void; onImport: () => void }): JSX.Element {
  const footer = (
    <>
      <Button onClick={onCreate}>Create a new wallet</Button>
      <Button kind="secondary" onClick={onImport}>
        I already have a wallet
      </Button>
    </>
  );
  return (
    <Screen title="Set up Sextant" header={<span />} footer={footer}>
      <Emblem title="Welcome to Sextant">The Cosmos wallet that proves what it shows.</Emblem>
    </Screen>
  );
}

interface PasswordStepProps {
  back: () => void;
  onCreate: (password: string, source: Source) => Promise<void>;
}

const SHOWN_CODES: CodePattern[] = [...PASSWORD_CODES, 'backup-check'];
const PASSWORD_PURPOSE = 'The password unlocks Sextant on this computer only. Nobody can reset it.';

/** For a new phrase: the check of the paper and the password share a screen. */
export function CheckAndPassword({ words, back, onCreate }: PasswordStepProps & { words: string[] }): JSX.Element {
  const check = usePhraseCheck(words);
  const password = useNewPassword('Password');
  const create = useAction(() => {
    const phrase = check.read();
    return onCreate(password.read(), { kind: 'phrase', phrase });
  });

  return (
    <Screen
      title="Check and protect it"
      back={back}
      submit={{ label: 'Create wallet', ...create, fieldCodes: SHOWN_CODES }}
    >
      <Text muted>First a few words from your paper, to be sure that you wrote them down right.</Text>
      {check.fields(create.problem)}
      <Text muted>{PASSWORD_PURPOSE}</Text>
      {password.fields(create.problem)}
    </Screen>
  );
}

export function ChoosePassword({ source, back, onCreate }: PasswordStepProps & { source: Source }): JSX.Element {
  const password = useNewPassword('Password');
  const create = useAction(() => onCreate(password.read(), source));

  return (
    <Screen
      title="Choose a password"
      back={back}
      submit={{ label: 'Import wallet', ...create, fieldCodes: SHOWN_CODES }}
    >
      <Text muted>{PASSWORD_PURPOSE}</Text>
      {password.fields(create.problem, true)}
    </Screen>
  );
}

export function ChooseChains({ imported }: { imported: boolean }): JSX.Element {
  const none = useEnabledChains().data?.length === 0;
  const footer = (
    <>
      <DefaultWalletChoice />
      <Button kind={none ? 'secondary' : 'primary'} onClick={goHome}>
        {none ? 'Choose later' : 'Open my wallet'}
      </Button>
    </>
  );
  return (
    <Screen title="Choose your chains" footer={footer}>
      <LeftOutNotices />
      {imported && <FindFundsOffer />}
      <Text muted>
        Your wallet is ready. Each chain that you switch on is reached through its public servers, called nodes. They
        will see your address there, and your IP address. There are more chains in Settings.
      </Text>
      <ChainPicker />
    </Screen>
  );
}

export function AlreadySetUp(): JSX.Element {
  return (
    <Screen title="Sextant" header={<span />} footer={<Button onClick={goHome}>Open my wallet</Button>}>
      <Empty
        icon={CircleCheck}
        title="This browser already has a wallet"
        text="You can add more accounts from inside it."
      />
    </Screen>
  );
}

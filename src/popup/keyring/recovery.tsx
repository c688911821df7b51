import { FileWarning } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type CodePattern, Fault, hasCode, type Problem } from '../../core/fault.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { navigate } from '../router.ts';
import { Button, Empty, errorFor, Notice, Screen, Sheet, Text, TextField } from '../ui/index.ts';
import { refreshStatus } from './status.ts';

const WORD = 'erase';
const UNCONFIRMED: CodePattern[] = ['unconfirmed'];

/** The way out where no password helps, so it asks for none. */
export function EraseSheet(props: { title: string; onClose: () => void; children?: ComponentChildren }): JSX.Element {
  const [typed, setTyped] = useState('');
  const erase = useAction(async () => {
    if (typed.trim().toLowerCase() !== WORD) throw new Fault('unconfirmed', `Type the word ${WORD} to go on.`);
    await call('keyring.erase');
    // What the pages keep for themselves, such as a proposal's draft.
    localStorage.clear();

    await refreshStatus();
    navigate('/welcome', {}, { replace: true });
  });

  return (
    <Sheet
      title={props.title}
      onClose={props.onClose}
      submit={{ label: 'Erase and start again', ...erase, danger: true, fieldCodes: UNCONFIRMED }}
    >
      {props.children}
      <Notice tone="warning" title="This removes every account from this browser">
        An account comes back only from its recovery phrase, its key or a backup file. Without one, its tokens are lost
        for good. Your history and any transactions that wait for signatures go too. Your address book and chains stay.
      </Notice>
      <TextField
        label={`Type “${WORD}” to confirm`}
        value={typed}
        onInput={setTyped}
        error={errorFor(erase.problem, UNCONFIRMED)}
      />
    </Sheet>
  );
}

export function Unreadable({ problem }: { problem: Problem }): JSX.Element {
  const [erasing, setErasing] = useState(false);
  const damaged = problem.code === 'vault-damaged';
  const newer = hasCode(problem, 'vault-newer', 'storage-newer');
  const title = damaged ? 'The saved wallet is damaged' : newer ? 'Sextant needs an update' : 'The wallet did not open';
  const footer = (
    <>
      {damaged && <Button onClick={() => setErasing(true)}>Restore the wallet</Button>}
      <Button kind="secondary" onClick={refreshStatus}>
        Try again
      </Button>
    </>
  );
  return (
    <Screen title="Sextant" footer={footer}>
      <Empty icon={FileWarning} tone={newer ? 'warning' : 'danger'} title={title} text={problem.message}>
        <Text muted>Your tokens are on their chains, and are not affected.</Text>
      </Empty>
      {erasing && (
        <EraseSheet title="Start again" onClose={() => setErasing(false)}>
          <Text>The damaged data is set aside, not deleted, in case it can be repaired.</Text>
        </EraseSheet>
      )}
    </Screen>
  );
}

import { FileKey, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { CodePattern, Problem } from '../../../core/fault.ts';
import { MAX_BACKUP_BYTES, MAX_KEY_TEXT_BYTES } from '../../../core/keys/limits.ts';
import { standardPath } from '../../../core/keys/path.ts';
import { looksLikePhrase } from '../../../core/keys/phrase.ts';
import { decodeTextFile } from '../../../core/text.ts';
import { useAction } from '../../hooks.ts';
import {
  Avatar,
  Disclosure,
  errorFor,
  FileButton,
  Foreign,
  IconButton,
  List,
  ProblemNotice,
  Row,
  readFile,
  Text,
  TextField,
} from '../../ui/index.ts';
import { PasswordField } from '../passwords.tsx';
import { clearAfterPaste } from '../secrets/clipboard.tsx';
import { PhraseFields } from '../secrets/phrase-fields.tsx';
import type { ImportDraft, ImportKind } from './draft.ts';

interface FormProps {
  draft: ImportDraft;
  edit: (change: Partial<ImportDraft>) => void;
  problem: Problem | undefined;
}

/** The problems that the forms show beside their fields. */
export const FIELD_CODES: CodePattern[] = ['bad-private-key', 'wrong-password', 'address-*'];

function PhraseForm({ draft, edit }: FormProps): JSX.Element {
  const { words, passphrase, path } = draft;
  return (
    <>
      <Text muted>Type the words in order, or paste the whole phrase into any box.</Text>
      <Text tone="warning">Never type a hardware wallet’s phrase here. Connect the device instead.</Text>
      <PhraseFields words={words} onChange={(words) => edit({ words })} />
      <Disclosure title={passphrase || path ? 'Advanced (in use)' : 'Advanced'} startOpen={!!(passphrase || path)}>
        <TextField
          label="BIP-39 passphrase"
          type="password"
          value={passphrase}
          onInput={(passphrase) => edit({ passphrase })}
          hint="Only if your old wallet had one. It is not a password: any other text opens another, empty wallet."
        />
        <TextField
          label="Derivation path"
          look="mono"
          placeholder={standardPath(118)}
          value={path}
          onInput={(path) => edit({ path })}
          hint="Used on every chain. Leave it empty for each chain’s usual path."
        />
      </Disclosure>
    </>
  );
}

function ChosenFile({ name, onRemove }: { name: string; onRemove: () => void }): JSX.Element {
  return (
    <List>
      <Row
        lead={<Avatar icon={FileKey} tone="accent" />}
        title={<Foreign text={name} />}
        action={<IconButton icon={X} label="Remove the file" onClick={onRemove} />}
      />
    </List>
  );
}

function KeyForm({ draft, edit, problem }: FormProps): JSX.Element {
  const take = (text: string): void =>
    edit(text.includes('-----BEGIN') ? { armor: text } : { privateKey: text.trim() });
  const open = useAction(async (file: File) =>
    take(decodeTextFile(await readFile(file, MAX_KEY_TEXT_BYTES), MAX_KEY_TEXT_BYTES)),
  );
  const paste = (event: ClipboardEvent): void => {
    event.preventDefault();
    take(event.clipboardData?.getData('text/plain') ?? '');
    clearAfterPaste();
  };
  if (draft.armor) {
    return (
      <>
        <ChosenFile name="Key exported from a command line" onRemove={() => edit({ armor: '' })} />
        <PasswordField
          label="Export passphrase"
          hint="The one that you gave to “keys export”."
          value={draft.filePassword}
          onInput={(filePassword) => edit({ filePassword })}
          problem={problem}
        />
      </>
    );
  }
  return (
    <>
      <TextField
        label="Private key"
        type="password"
        value={draft.privateKey}
        onInput={take}
        onPaste={paste}
        hint="64 hexadecimal characters, or the whole output of a chain’s “keys export” command."
        error={errorFor(problem, FIELD_CODES)}
      />
      <FileButton onFile={open.run}>Open a key file</FileButton>
      <ProblemNotice problem={open.problem} />
    </>
  );
}

function BackupForm({ draft, edit, problem }: FormProps): JSX.Element {
  const open = useAction(async (file: File) =>
    edit({ backup: { name: file.name, bytes: await readFile(file, MAX_BACKUP_BYTES) } }),
  );
  return (
    <>
      <Text muted>A backup file from Sextant brings back its accounts, its address book and its chains.</Text>
      {draft.backup ? (
        <ChosenFile name={draft.backup.name} onRemove={() => edit({ backup: undefined })} />
      ) : (
        <FileButton onFile={open.run}>Choose a backup file</FileButton>
      )}
      <ProblemNotice problem={open.problem} />
      <PasswordField
        label="Backup password"
        value={draft.filePassword}
        onInput={(filePassword) => edit({ filePassword })}
        problem={problem}
      />
    </>
  );
}

function WatchForm({ draft, edit, problem }: FormProps): JSX.Element {
  const [refused, setRefused] = useState(false);
  // This is an ordinary field, which the browser may save to disk, so a secret must not get into it.
  const paste = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData('text/plain').trim() ?? '';
    const secret = looksLikePhrase(pasted) || /^(0x)?[0-9a-f]{64}$/i.test(pasted);
    if (secret) event.preventDefault();
    setRefused(secret);
  };
  return (
    <>
      <Text muted>See an account’s balances and prepare its transactions, while its key stays somewhere else.</Text>
      <TextField
        label="Address or public key"
        look="mono"
        rows={3}
        value={draft.watched}
        onInput={(watched) => edit({ watched })}
        onPaste={paste}
        hint="An address is watched on its own chain, a public key on every chain."
        error={
          refused && !draft.watched
            ? 'That was a phrase or a private key. Watching needs neither.'
            : errorFor(problem, FIELD_CODES)
        }
      />
    </>
  );
}

export const FORMS: Record<ImportKind, (props: FormProps) => JSX.Element> = {
  phrase: PhraseForm,
  key: KeyForm,
  backup: BackupForm,
  watch: WatchForm,
};

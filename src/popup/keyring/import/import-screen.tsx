import { Usb } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useAction } from '../../hooks.ts';
import { Avatar, List, Row, Screen, Segments } from '../../ui/index.ts';
import { IMPORT_KINDS, type ImportDraft } from './draft.ts';
import { FIELD_CODES, FORMS } from './forms.tsx';

const LABELS = { phrase: 'Phrase', key: 'Key', backup: 'Backup', watch: 'Watch' };
const KINDS = IMPORT_KINDS.map((value) => ({ value, label: LABELS[value] }));

interface ImportProps {
  title: string;
  action: string;
  back: true | (() => void);
  draft: ImportDraft;
  onChange: (change: (draft: ImportDraft) => ImportDraft) => void;
  onSubmit: () => Promise<void>;
  onDevice: () => void;
  children?: ComponentChildren;
}

export function ImportScreen({
  title,
  action,
  back,
  draft,
  onChange,
  onSubmit,
  onDevice,
  children,
}: ImportProps): JSX.Element {
  const submit = useAction(onSubmit);
  const edit = (change: Partial<ImportDraft>): void => {
    submit.clear();
    onChange((current) => ({ ...current, ...change }));
  };
  const Form = FORMS[draft.kind];

  return (
    <Screen title={title} back={back} submit={{ label: action, ...submit, fieldCodes: FIELD_CODES }}>
      <List>
        <Row
          lead={<Avatar icon={Usb} tone="accent" />}
          title="Hardware wallet"
          detail="Ledger or Keystone"
          onClick={onDevice}
        />
      </List>
      <Segments
        label="What do you have?"
        hideLabel
        value={draft.kind}
        options={KINDS}
        onChange={(kind) => edit({ kind, filePassword: '' })}
      />
      <Form draft={draft} edit={edit} problem={submit.problem} />
      {children}
    </Screen>
  );
}

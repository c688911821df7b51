import type { ComponentChildren, JSX } from 'preact';
import { useAction } from '../../hooks.ts';
import { Button, Screen, Segments } from '../../ui/index.ts';
import { OtherProblem } from '../passwords.tsx';
import { type Draft, IMPORT_KINDS } from './draft.ts';
import { FIELD_CODES, FORMS } from './forms.tsx';

const LABELS = { phrase: 'Phrase', key: 'Key', backup: 'Backup', watch: 'Watch' };
const KINDS = IMPORT_KINDS.map((value) => ({ value, label: LABELS[value] }));

interface ImportProps {
  title: string;
  action: string;
  back: true | (() => void);
  draft: Draft;
  onChange: (change: (draft: Draft) => Draft) => void;
  onSubmit: () => Promise<void>;
  children?: ComponentChildren;
}

export function ImportScreen({ title, action, back, draft, onChange, onSubmit, children }: ImportProps): JSX.Element {
  const { run, busy, problem, clear } = useAction(onSubmit);
  const edit = (change: Partial<Draft>): void => {
    clear();
    onChange((current) => ({ ...current, ...change }));
  };
  const Form = FORMS[draft.kind];
  // A long phrase fills the screen, so its refusal stands beside the button, where it is always in view.
  const footer = (
    <>
      <OtherProblem problem={problem} shown={FIELD_CODES} />
      <Button submit busy={busy}>
        {action}
      </Button>
    </>
  );
  return (
    <Screen title={title} back={back} onSubmit={run} footer={footer}>
      <Segments
        label="What do you have?"
        hideLabel
        value={draft.kind}
        options={KINDS}
        onChange={(kind) => edit({ kind, filePassword: '' })}
      />
      <Form draft={draft} edit={edit} problem={problem} />
      {children}
    </Screen>
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { Address, Button, errorFor, Sheet, TextField, toast } from '../ui/index.ts';

export interface ContactDraft {
  /** Set when an entry is edited. */
  id?: string;
  name: string;
  address: string;
  memo: string;
}

export function ContactSheet({ initial, onClose }: { initial: ContactDraft; onClose: () => void }): JSX.Element {
  const [draft, setDraft] = useState(initial);
  const { id } = initial;
  const finish = (said: string) => (): void => {
    toast(said);
    onClose();
  };
  const save = useAction(() => call('contacts.save', draft).then(finish('Contact saved')));
  const remove = useAction((id: string) => call('contacts.remove', { id }).then(finish('Contact deleted')));
  const beside = id && (
    <Button kind="danger" busy={remove.busy} onClick={() => remove.run(id)}>
      Delete
    </Button>
  );
  const problem = save.problem ?? remove.problem;
  return (
    <Sheet
      title={id ? 'Edit contact' : 'New contact'}
      onClose={onClose}
      submit={{
        label: 'Save',
        ...save,
        problem,
        fieldCodes: ['bad-name', 'name-is-phrase', 'address-*', 'contact-exists', 'memo-*'],
        beside,
      }}
    >
      <TextField
        label="Name"
        value={draft.name}
        onInput={(name) => setDraft({ ...draft, name })}
        error={errorFor(save.problem, ['bad-name', 'name-is-phrase'])}
        autoFocus
      />
      <TextField
        label="Address"
        look="mono"
        value={draft.address}
        onInput={(address) => setDraft({ ...draft, address })}
        hint={draft.address.trim() && <Address value={draft.address.trim().slice(0, 200)} full />}
        error={errorFor(save.problem, ['address-*', 'contact-exists'])}
      />
      <TextField
        label="Memo"
        aside="Optional"
        value={draft.memo}
        onInput={(memo) => setDraft({ ...draft, memo })}
        hint="Filled in whenever you pay this contact. Exchanges often need one."
        error={errorFor(save.problem, ['memo-*'])}
      />
    </Sheet>
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { Address, Button, errorFor, Sheet, Text, TextField, toast } from '../ui/index.ts';
import { sameName } from './names.ts';

export interface ContactDraft {
  /** Set when an entry is edited. */
  id?: string;
  name: string;
  address: string;
  memo: string;
}

interface SheetProps {
  initial: ContactDraft;
  onDeleted?: () => void;
  onClose: () => void;
}

export function ContactSheet({ initial, onDeleted, onClose }: SheetProps): JSX.Element {
  const [draft, setDraft] = useState(initial);
  const { id } = initial;
  const save = useAction(async () => {
    await call('contacts.save', draft);
    toast('Contact saved');
    onClose();
  });
  const remove = useAction(async (id: string) => {
    await call('contacts.remove', { id });
    onDeleted?.();
    onClose();
  });
  const namesake = useQuery('contacts.list', {}).data?.find(
    (other) => other.id !== id && sameName(other.name, draft.name),
  );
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
        hint={
          namesake && (
            <Text tone="warning">
              Another contact has this name: <Address value={namesake.address} />
            </Text>
          )
        }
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

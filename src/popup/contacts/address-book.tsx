import { BookUser, Plus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { Button, Empty, Foreign, Inline, ProblemNotice, Screen, SkeletonList } from '../ui/index.ts';
import { ContactList } from './contact-list.tsx';
import { type ContactDraft, ContactSheet } from './contact-sheet.tsx';

export function AddressBook(): JSX.Element {
  const { data: contacts, problem } = useQuery('contacts.list', {}, { on: ['contacts'] });
  const [editing, setEditing] = useState<ContactDraft>();
  const [deleted, setDeleted] = useState<ContactDraft[]>([]);
  const last = deleted.at(-1);
  const undo = useAction(async (contact: ContactDraft) => {
    await call('contacts.save', contact);
    setDeleted(deleted.slice(0, -1));
  });
  const footer = (
    <>
      <ProblemNotice problem={undo.problem} />
      {last && (
        <Inline fit="spread">
          <span role="status">
            <Foreign text={last.name} /> was deleted.
          </span>
          <Button small kind="secondary" busy={undo.busy} onClick={() => undo.run(last)}>
            Undo
          </Button>
        </Inline>
      )}
      <Button icon={Plus} onClick={() => setEditing({ name: '', address: '', memo: '' })}>
        Add contact
      </Button>
    </>
  );
  return (
    <Screen title="Address book" back footer={footer}>
      <ProblemNotice problem={problem} />
      {!contacts && !problem && <SkeletonList />}
      {contacts?.length === 0 && (
        <Empty
          icon={BookUser}
          title="No contacts yet"
          text="Save an address once, and pick it by name whenever you send."
        />
      )}
      {!!contacts?.length && <ContactList groups={[{ entries: contacts }]} onPick={setEditing} />}
      {editing && (
        <ContactSheet
          initial={editing}
          onDeleted={() => setDeleted([...deleted, editing])}
          onClose={() => setEditing(undefined)}
        />
      )}
    </Screen>
  );
}

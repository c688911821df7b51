import { BookUser, Plus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useQuery } from '../hooks.ts';
import { Button, Empty, ProblemNotice, Screen, SkeletonList } from '../ui/index.ts';
import { ContactList } from './contact-list.tsx';
import { type ContactDraft, ContactSheet } from './contact-sheet.tsx';

export function AddressBook(): JSX.Element {
  const { data: contacts, problem } = useQuery('contacts.list', {}, { on: ['contacts'] });
  const [editing, setEditing] = useState<ContactDraft>();
  const footer = (
    <Button icon={Plus} onClick={() => setEditing({ name: '', address: '', memo: '' })}>
      Add contact
    </Button>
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
      {!!contacts?.length && <ContactList entries={contacts} onPick={setEditing} />}
      {editing && <ContactSheet initial={editing} onClose={() => setEditing(undefined)} />}
    </Screen>
  );
}

import { BookUser, UserPlus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { useQuery } from '../hooks.ts';
import { Button, Empty, IconButton, ProblemNotice, Sheet, SkeletonList } from '../ui/index.ts';
import { ContactList } from './contact-list.tsx';
import { ContactSheet } from './contact-sheet.tsx';

type Known = Result<'contacts.known'>;

interface PickerProps {
  chainId: string;
  onPick: (recipient: Known[number]) => void;
}

function PickerSheet({ chainId, onPick, onClose }: PickerProps & { onClose: () => void }): JSX.Element {
  const { data, problem } = useQuery('contacts.known', { chainId });
  const pick = (entry: Known[number]): void => {
    onPick(entry);
    onClose();
  };
  return (
    <Sheet title="Choose a recipient" onClose={onClose}>
      <ProblemNotice problem={problem} />
      {!data && !problem && <SkeletonList />}
      {data?.length === 0 && (
        <Empty
          icon={BookUser}
          title="Nobody on this chain yet"
          text="Add contacts under Settings, in the address book."
        />
      )}
      {!!data?.length && <ContactList entries={data} onPick={pick} />}
    </Sheet>
  );
}

/** A button for an address field. It offers the user's accounts and contacts, and never whoever sent them something. */
export function RecipientPicker(props: PickerProps): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <>
      <IconButton icon={BookUser} label="Choose from the address book" onClick={() => setOpen(true)} />
      {open && <PickerSheet {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

/** Draws nothing for an address that is already saved. */
export function SaveContactButton({ address, memo = '' }: { address: string; memo?: string }): JSX.Element {
  const { data: contacts } = useQuery('contacts.list', {}, { on: ['contacts'] });
  const [open, setOpen] = useState(false);
  return (
    <>
      {contacts?.every((contact) => contact.address !== address) && (
        <Button kind="quiet" small icon={UserPlus} onClick={() => setOpen(true)}>
          Save to address book
        </Button>
      )}
      {open && <ContactSheet initial={{ name: '', address, memo }} onClose={() => setOpen(false)} />}
    </>
  );
}

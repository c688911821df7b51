import { BookUser, UserPlus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import type { Chain } from '../../core/chains/index.ts';
import { useQuery } from '../hooks.ts';
import { Button, Empty, IconButton, Loading, Sheet } from '../ui/index.ts';
import { ContactList } from './contact-list.tsx';
import { ContactSheet } from './contact-sheet.tsx';

/** `chainId` is given where the entry says which chain it is on. */
export type Picked = Pick<Result<'contacts.beyond'>[number], 'address' | 'memo' | 'chainId'>;

interface PickerProps {
  chain: Pick<Chain, 'id' | 'name'>;
  /** Is not offered on its own chain, and comes first on the others. */
  sender?: { name: string; address: string };
  /** Offers those on other chains too. */
  abroad?: boolean;
  onPick: (recipient: Picked) => void;
}

function PickerSheet({ chain, sender, abroad, onPick, onClose }: PickerProps & { onClose: () => void }): JSX.Element {
  const near = useQuery('contacts.known', { chainId: chain.id });
  const far = useQuery('contacts.beyond', abroad ? { chainId: chain.id } : null);
  const problem = near.problem ?? far.problem;
  const isSender = ({ kind, name }: { kind: string; name: string }): number =>
    Number(kind !== 'contact' && name === sender?.name);
  const here = near.data?.filter(({ address }) => address !== sender?.address);
  const there = far.data?.toSorted((a, b) => isSender(b) - isSender(a)) ?? [];
  const pick = (entry: Picked): void => {
    onPick(entry);
    onClose();
  };
  const groups = [
    { title: there.length ? `On ${chain.name}` : undefined, entries: here ?? [] },
    { title: 'On other chains', entries: there },
  ];
  return (
    <Sheet title="Choose a recipient" onClose={onClose}>
      {!here || (abroad && !far.data) ? (
        <Loading problem={problem} />
      ) : here.length + there.length > 0 ? (
        <ContactList groups={groups} onPick={pick} />
      ) : (
        <Empty icon={BookUser} title="Nobody to offer yet" text="Add contacts under Settings, in the address book." />
      )}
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

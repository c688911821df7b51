import * as v from 'valibot';
import { decodeAddress } from '../../core/chains/index.ts';
import { attempt, Fault } from '../../core/fault.ts';
import { looksLikePhrase } from '../../core/keys/index.ts';
import { MAX_CONTACTS, MAX_NAME_LENGTH } from '../../core/keys/limits.ts';
import { parseAnyAddress, parseName } from '../keyring/fields.ts';
import { soundEntries } from '../record-format.ts';
import { text } from '../route.ts';
import { storedRecord } from '../storage.ts';

export const MemoText = text(512);

/** What is stored or restored passes the checks that typed entries do. */
const Contact = v.pipe(
  v.strictObject({ id: text(64), name: text(MAX_NAME_LENGTH), address: text(200), memo: MemoText }),
  v.check(({ name, address }) => attempt(() => [parseName(name), decodeAddress(address)]) !== undefined),
);
export type Contact = v.InferOutput<typeof Contact>;

export const book = storedRecord<Contact[]>({
  name: 'contacts',
  area: 'disk',
  version: 1,
  schema: v.pipe(v.array(Contact), v.maxLength(MAX_CONTACTS)),
  initial: () => [],
  salvage: soundEntries(Contact, MAX_CONTACTS),
  goesWithWallet: false,
  backup: { restore: mergeContacts },
  repair: {
    title: 'Address book',
    loss: 'Contacts that cannot be read are lost with their memos, and Sextant cannot warn of an address that only looks like theirs. A backup brings them back.',
    readable: true,
  },
});

/** An exchange has one address, and tells its customers apart by the memo. */
const samePayee = (a: Contact, b: Contact): boolean => a.address === b.address && a.memo === b.memo;

function withinLimit(contacts: Contact[]): Contact[] {
  if (contacts.length > MAX_CONTACTS) {
    throw new Fault('too-many-contacts', `The address book holds at most ${MAX_CONTACTS} entries.`, {
      values: { limit: MAX_CONTACTS },
    });
  }
  return contacts;
}

export const allContacts = async (): Promise<Contact[]> =>
  (await book.get()).toSorted((a, b) => a.name.localeCompare(b.name));

/** Adds a contact, or with an `id` replaces one. */
export async function saveContact(typed: Omit<Contact, 'id'> & { id?: string }): Promise<Contact> {
  const contact = {
    id: typed.id ?? crypto.randomUUID(),
    name: parseName(typed.name),
    address: parseAnyAddress(typed.address),
    memo: typed.memo.trim(),
  };
  if (looksLikePhrase(contact.memo)) {
    throw new Fault('memo-phrase', 'That memo looks like a recovery phrase. Memos are public, for ever.');
  }
  await book.update((contacts) => {
    const others = contacts.filter(({ id }) => id !== contact.id);
    const twin = others.find((other) => samePayee(other, contact));
    if (twin) throw new Fault('contact-exists', `That address is already saved, as “${twin.name}”.`);
    return withinLimit([...others, contact]);
  });
  return contact;
}

export async function removeContact(id: string): Promise<void> {
  await book.update((contacts) => contacts.filter((contact) => contact.id !== id));
}

/** Adds those that are missing and changes none that are there. Gives the number added. */
async function mergeContacts(restored: Contact[]): Promise<number> {
  let added: Contact[] = [];
  await book.repair();
  await book.update((contacts) => {
    added = restored.filter((contact) => !contacts.some((other) => samePayee(other, contact)));
    return withinLimit([...contacts, ...added.map((contact) => ({ ...contact, id: crypto.randomUUID() }))]);
  });
  return added.length;
}

import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { chainById } from '../chains/index.ts';
import { assertUnlocked } from '../keyring/index.ts';
import { noParams, route, text } from '../route.ts';
import { allContacts, MemoText, removeContact, saveContact } from './book.ts';
import { NameText } from './fields.ts';
import { knownAddresses } from './index.ts';

const Typed = v.object({
  id: v.optional(text(64)),
  name: NameText,
  address: text(2000),
  memo: v.optional(MemoText, ''),
});

export const contactsRoutes = {
  'contacts.list': route(noParams, () => assertUnlocked().then(allContacts)),
  'contacts.known': route(v.object({ chainId: ChainIdSchema }), ({ chainId }) =>
    chainById(chainId).then(knownAddresses),
  ),
  'contacts.save': route(Typed, (typed) => assertUnlocked().then(() => saveContact(typed))),
  'contacts.remove': route(v.object({ id: text(64) }), ({ id }) => assertUnlocked().then(() => removeContact(id))),
};

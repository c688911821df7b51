import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { chainById, enabledChains } from '../chains/index.ts';
import { NameText } from '../keyring/fields.ts';
import { unlockedRoute } from '../keyring/index.ts';
import { noParams, route, text } from '../route.ts';
import { allContacts, MemoText, removeContact, saveContact } from './book.ts';
import { payeesBeyond, payeesOn } from './payees.ts';

const Typed = v.object({
  id: v.optional(text(64)),
  name: NameText,
  address: text(2000),
  memo: v.optional(MemoText, ''),
});

export const contactsRoutes = {
  'contacts.list': unlockedRoute(noParams, allContacts),
  'contacts.known': route(v.object({ chainId: ChainIdSchema }), ({ chainId }) => chainById(chainId).then(payeesOn)),
  'contacts.beyond': unlockedRoute(v.object({ chainId: ChainIdSchema }), async ({ chainId }) =>
    payeesBeyond(await chainById(chainId), await enabledChains()),
  ),
  'contacts.save': unlockedRoute(Typed, saveContact),
  'contacts.remove': unlockedRoute(v.object({ id: text(64) }), ({ id }) => removeContact(id)),
};

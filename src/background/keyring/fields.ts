import { decodeAddress, parseAddress } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { looksLikePhrase } from '../../core/keys/index.ts';
import { MAX_NAME_LENGTH } from '../../core/keys/limits.ts';
import { text } from '../route.ts';

/** Longer than any name, so that the refusal can be in the user's words. */
export const NameText = text(1000);

/** The name of an account or a contact. Connected sites learn an account's name, so it must not be a phrase. */
export function parseName(typed: string): string {
  const name = typed.normalize('NFC').replace(/\s+/g, ' ').trim();
  if (looksLikePhrase(name)) throw new Fault('name-is-phrase', 'That looks like a recovery phrase. Choose a name.');
  if (name === '' || name.length > MAX_NAME_LENGTH) {
    throw new Fault('bad-name', `A name has 1 to ${MAX_NAME_LENGTH} characters.`);
  }
  if (/[\p{Cc}\p{Bidi_Control}]/u.test(name)) throw new Fault('bad-name', 'A name cannot hold control characters.');
  return name;
}

/** An account's address as people paste it, on whichever chain its prefix names. */
export function parseAnyAddress(pasted: string): string {
  const bare = pasted.replace(/[\s\p{Cf}]/gu, '').toLowerCase();
  if (bare === '') throw new Fault('address-empty', 'Enter an address.');
  if (bare.startsWith('0x')) {
    throw new Fault('address-ethereum', 'This is an Ethereum-style address. Use its Cosmos form, such as inj1….');
  }
  const { prefix } = decodeAddress(bare);
  if (/val(oper|cons)$/.test(prefix)) {
    throw new Fault('address-validator', 'This is a validator’s address, not an account’s.');
  }
  return parseAddress(bare, { prefix, name: prefix });
}

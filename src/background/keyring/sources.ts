import * as v from 'valibot';
import { toHex } from '../../core/bytes.ts';
import { checkedDeviceAccount, DEVICE_ACCOUNTS } from '../../core/devices/keys.ts';
import { openArmoredKey } from '../../core/keys/armor.ts';
import { parsePrivateKey, readPublicKey } from '../../core/keys/key-text.ts';
import { MAX_KEY_TEXT_BYTES, MAX_PASSWORD_LENGTH } from '../../core/keys/limits.ts';
import { assertMultisig, MAX_MEMBERS } from '../../core/keys/multisig.ts';
import { parsePath } from '../../core/keys/path.ts';
import { parsePhrase } from '../../core/keys/phrase.ts';
import { Bytes, text } from '../route.ts';
import type { Identity } from './contents.ts';
import { parseAnyAddress } from './fields.ts';

export const Password = text(MAX_PASSWORD_LENGTH);
export const KeyText = text(MAX_KEY_TEXT_BYTES);

/** What a person may type, paste or read from a device to add an account. */
export const Source = v.variant('kind', [
  v.object({
    kind: v.literal('phrase'),
    phrase: KeyText,
    passphrase: v.optional(Password, ''),
    path: v.optional(text(200), ''),
  }),
  v.object({ kind: v.literal('key'), privateKey: KeyText }),
  v.object({ kind: v.literal('armor'), armor: KeyText, passphrase: Password }),
  /** An address or a public key. */
  v.object({ kind: v.literal('watch'), watched: KeyText }),
  v.object({
    kind: v.literal('multisig'),
    threshold: v.number(),
    members: v.pipe(v.array(Bytes), v.maxLength(MAX_MEMBERS)),
  }),
  ...DEVICE_ACCOUNTS,
]);
type Source = v.InferOutput<typeof Source>;

/** What a person would have typed to get this account. */
export function sourceOf(identity: Identity): Source {
  switch (identity.kind) {
    case 'phrase':
      return { ...identity, path: typeof identity.place === 'string' ? identity.place : '' };
    case 'key':
      return { kind: 'key', privateKey: toHex(identity.privateKey) };
    case 'watch':
      return {
        kind: 'watch',
        watched: typeof identity.watched === 'string' ? identity.watched : toHex(identity.watched),
      };
    case 'multisig':
    case 'ledger':
    case 'keystone':
      return identity;
  }
}

export function identityFrom(source: Source): Identity {
  switch (source.kind) {
    case 'phrase': {
      const place = source.path.trim() ? parsePath(source.path) : 0;
      return { kind: 'phrase', phrase: parsePhrase(source.phrase), passphrase: source.passphrase, place };
    }
    case 'key':
      return { kind: 'key', privateKey: parsePrivateKey(source.privateKey) };
    case 'armor':
      return { kind: 'key', privateKey: openArmoredKey(source.armor, source.passphrase) };
    case 'watch':
      return { kind: 'watch', watched: readPublicKey(source.watched) ?? parseAnyAddress(source.watched) };
    case 'multisig':
      assertMultisig(source);
      return source;
    case 'ledger':
    case 'keystone':
      return checkedDeviceAccount(source);
  }
}

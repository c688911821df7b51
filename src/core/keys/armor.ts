import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { argon2id } from '@noble/hashes/argon2.js';
import { equalBytes, fromBase64, fromHex, fromUtf8 } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { assertPrivateKey } from './signer.ts';

const BEGIN = '-----BEGIN TENDERMINT PRIVATE KEY-----';
const END = '-----END TENDERMINT PRIVATE KEY-----';
/** The amino prefix of the key's type, which differs between Ethereum-style chains; a length; 32 bytes. */
const PLAINTEXT_BYTES = 4 + 1 + 32;
const TAG_BYTES = 16;
/** The SDK's constants. The file does not state them, so it cannot raise them. */
const COST = { t: 1, m: 64 * 1024, p: 4, dkLen: 32 };

const damaged = (cause: string): Fault => new Fault('armor-damaged', `This exported key is damaged: ${cause}.`);

/** OpenPGP's checksum (RFC 4880, section 6.1). */
function crc24(bytes: Uint8Array): Uint8Array {
  let crc = 0xb704ce;
  for (const byte of bytes) {
    crc ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x800000 ? (crc << 1) ^ 0x1864cfb : crc << 1;
  }
  return Uint8Array.of(crc >> 16, crc >> 8, crc);
}

/** Line breaks carry no meaning here, since mail programs and form fields move or drop them. */
export function readArmor(text: string): { headers: Map<string, string>; body: Uint8Array } {
  const flat = text.replace(/\s+/g, ' ').replaceAll(': ', ':');
  const [, block, ...others] = flat.split(BEGIN);
  if (block === undefined) {
    throw new Fault('not-armor', `This is not a key exported by a chain’s command line, which starts with ${BEGIN}.`);
  }
  if (others.length > 0) throw new Fault('armor-several', 'This holds several keys. Import them one at a time.');
  if (!block.includes(END)) throw damaged('it is cut off before its END line');
  const words = block.slice(0, block.indexOf(END)).split(' ');
  const headers = new Map(
    words.filter((word) => word.includes(':')).map((word) => word.split(':') as [string, string]),
  );
  const encoded = words.filter((word) => !word.includes(':')).join('');
  const [, data = encoded, crc] = /^(.*)=([^=]{4})$/.exec(encoded) ?? [];
  try {
    const body = fromBase64(data);
    if (crc === undefined || equalBytes(fromBase64(crc), crc24(body))) return { headers, body };
  } catch {
    throw damaged('its body is not base64');
  }
  throw damaged('its checksum fails');
}

/** The private key in the output of an SDK command line's `keys export`. */
export function openArmoredKey(text: string, password: string): Uint8Array {
  const { headers, body } = readArmor(text);
  if (!/^(eth_?)?secp256k1$/.test(headers.get('type') ?? 'secp256k1')) {
    throw new Fault('armor-unsupported', 'This is not a secp256k1 key, which is the kind that accounts use.');
  }
  if (headers.get('kdf') !== 'argon2') {
    throw new Fault(
      'armor-unsupported',
      'This key’s kdf line does not name argon2. From an older command line, export it with --unarmored-hex --unsafe, and paste that.',
    );
  }
  const salt = headers.get('salt') ?? '';
  if (!/^[0-9a-f]{32}$/i.test(salt)) throw damaged('its salt line is missing or incomplete');
  if (body.length !== PLAINTEXT_BYTES + TAG_BYTES) throw damaged('its body has the wrong length');

  let plaintext: Uint8Array;
  try {
    plaintext = chacha20poly1305(argon2id(fromUtf8(password), fromHex(salt), COST), new Uint8Array(12)).decrypt(body);
  } catch {
    throw new Fault('wrong-password', 'That is not the passphrase that this key was exported with.');
  }
  const privateKey = plaintext.slice(-32);
  assertPrivateKey(privateKey);
  return privateKey;
}

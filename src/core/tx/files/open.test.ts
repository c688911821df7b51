import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concat, fromHex, fromUtf8, toBase64, toHex } from '../../bytes.ts';
import { MAX_MEMBERS } from '../../keys/multisig.ts';
import { TxBody, TxRaw } from '../../proto/cosmos/tx.ts';
import { prepareTx } from '../factory.ts';
import { descriptorsOf } from '../signatures.ts';
import { anyUint64, anyUnsignedTx } from '../testing/arbitraries.ts';
import { ALICE, atoms, BOB, CHAIN, refusalOf, send } from '../testing/cast.ts';
import { signFor } from '../testing/sign.ts';
import { addFile } from './combine.ts';
import { exportsOf } from './exports.ts';
import { signaturesToJson, txToJson } from './json.ts';
import { MAX_FILE_BYTES, openTxFile } from './open.ts';
import { txToText } from './readable.ts';

const open = (text: string) => openTxFile(fromUtf8(text));

const prepared = await prepareTx(CHAIN, {
  ...{ messages: [send(ALICE, BOB)], memo: 'für "{Miete}"\nChain: other-1', timeoutHeight: 90n },
  ...{ gas: { limit: 200_000n }, fee: { amount: atoms(500n) } },
  signers: [{ ...ALICE, accountNumber: 2n ** 64n - 1n, sequence: 4n }],
});
const signed = await signFor(CHAIN, prepared, { ...ALICE, mode: 'direct' });
const bytes = TxRaw.encode(signed.tx);
const files = [
  ...exportsOf(CHAIN, signed).map(({ kind, write }) => ({ kind, text: write() })),
  { kind: 'hex', text: toHex(bytes) },
];

test('any transaction comes back from JSON, base64, hex and readable text', () => {
  fc.assert(
    fc.property(anyUnsignedTx(), (tx) => {
      const encoded = TxRaw.encode(tx);
      const texts = [txToJson(tx), toBase64(encoded), toHex(encoded), txToText(CHAIN, { tx, signers: [] })];
      for (const text of texts) expect(open(text)).toMatchObject({ kind: 'transaction', tx });
    }),
  );
});

describe.each(files)('a $kind file as people save it', ({ text }) => {
  const utf16 = new Uint8Array(Buffer.from(text, 'utf16le'));
  test.each([
    ['with a byte-order mark', concat(fromHex('efbbbf'), fromUtf8(text))],
    ['in UTF-16', concat(fromHex('fffe'), utf16)],
    ['in UTF-16 with no mark', utf16],
    ['in big-endian UTF-16', concat(fromHex('feff'), new Uint8Array(Buffer.from(utf16).swap16()))],
    ['with CRLF', fromUtf8(text.replaceAll('\n', '\r\n'))],
    ['after the gas estimate', fromUtf8(`gas estimate: 65619\r\n${text}`)],
    ['indented, in a chat’s fence', fromUtf8(`\n\`\`\`json\n${text.replace(/^/gm, '  ')}\n\`\`\`\n`)],
  ])('%s', (_, saved) => {
    expect(openTxFile(saved)).toEqual(open(text));
  });

  test('cut off, it says so', () => {
    for (const share of [0.2, 0.5, 0.9, 0.98]) {
      expect(refusalOf(() => open(text.slice(0, text.length * share)))).toBe('file-cut-off');
    }
  });
});

test.each([
  ['wrapped base64', toBase64(bytes).replace(/.{60}/g, '$&\n')],
  ['quoted base64', `"${toBase64(bytes)}"`],
  ['base64 for a URL', Buffer.from(bytes).toString('base64url')],
  ['hex after 0x', `0x${toHex(bytes).toLowerCase()}`],
  ['JSON pasted from a web page', txToJson(signed.tx).replace(/^ +/gm, (indent) => '\u00a0'.repeat(indent.length))],
])('%s opens', (_, text) => {
  expect(open(text)).toMatchObject({ tx: signed.tx });
});

const json = txToJson(signed.tx);
test.each([
  ['nothing', ' \n', 'file-empty', /nothing/],
  ['prose', 'Please sign this', 'file-kind', /JSON, base64 or hex/],
  ['YAML', 'auth_info:\n  fee: {}', 'file-kind', /--output json/],
  ['an amino transaction', '{"type":"cosmos-sdk/StdTx","value":{}}', 'file-kind', /amino/],
  ['a batch', json + json, 'file-several', /one at a time/],
  ['curly quotes', json.replaceAll('"', '“'), 'file-damaged', /curly/],
  ['a lost comma', json.replace(',', ''), 'file-damaged', /not valid JSON/],
  ['an unknown message', json.replace('bank.v1beta1.MsgSend', 'dex.MsgSwap'), 'unknown-type', /MsgSwap.*tx encode/],
  ['an unknown field', json.replace('"memo"', '"note"'), 'unknown-field', /"note"/],
  ['a number that JSON rounds', json.replace('"1500000"', '9007199254740993'), 'malformed', /expected/],
  ['a newer text', txToText(CHAIN, signed).replace('version 1', 'version 2'), 'file-newer', /Update/],
  ['countless values', `{"body":[${'0,'.repeat(1e5)}0]}`, 'tx-too-large', /fields/],
  ['too much', 'C'.repeat(MAX_FILE_BYTES + 1), 'file-too-large', /limit/],
])('%s is refused with its cause', (_, text, code, message) => {
  expect(() => open(text)).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
});

test('a file that repeats a good signature without end is refused before any is verified', () => {
  const repeating = (count: number) => () =>
    addFile(CHAIN, prepared, open(signaturesToJson(Array(count).fill(descriptorsOf(signed.tx)[0]))));
  expect([refusalOf(repeating(2)), refusalOf(repeating(MAX_MEMBERS + 1))]).toEqual([undefined, 'too-many-signatures']);
});

test('JSON is refused where it would spoil a signature or lose a message, and base64 is not', async () => {
  const padded = { ...prepared.tx, bodyBytes: concat(prepared.tx.bodyBytes, fromHex('2000')) };
  const unknown = { ...prepared.tx, bodyBytes: TxBody.encode({ messages: [{ typeUrl: '/dex.MsgSwap' }] }) };
  for (const tx of [padded, unknown]) {
    const odd = await signFor(CHAIN, { ...prepared, tx }, { ...ALICE, mode: 'direct' });
    const written = (kind: string) =>
      exportsOf(CHAIN, odd)
        .find((file) => file.kind === kind)
        .write();
    expect(refusalOf(() => written('json'))).toBe('no-json');
    expect(open(written('base64'))).toMatchObject({ tx: odd.tx });
  }
});

describe('readable text', () => {
  const VERSION_1 = `Sextant transaction, version 1

1. Send 1.5 ATOM to cosmos1a0qwuze2h85zw7nqpsj3ga0z9geyrgwphl8j6w
   For: cosmos10xcqpzrky6eff2g52qdye53xkk9jxkvrpq6uqr

Fee: 0.0005 ATOM, for 200000 gas
Memo: “für "{Miete}"\\u{A}Chain: other-1”
Expires after block: 90

Anyone can edit the words above. Before you sign, open this file in Sextant, which reads only what follows.

-----BEGIN COSMOS TRANSACTION-----
Chain: test-1
Signer: cosmos10xcqpzrky6eff2g52qdye53xkk9jxkvrpq6uqr, account 18446744073709551615, sequence 4

CrQBCpABChwvY29zbW9zLmJhbmsudjFiZXRhMS5Nc2dTZW5kEnAKLWNvc21vczEw
eGNxcHpya3k2ZWZmMmc1MnFkeWU1M3hrazlqeGt2cnBxNnVxchItY29zbW9zMWEw
cXd1emUyaDg1enc3bnFwc2ozZ2EwejlnZXlyZ3dwaGw4ajZ3GhAKBXVhdG9tEgcx
NTAwMDAwEh1mw7xyICJ7TWlldGV9IgpDaGFpbjogb3RoZXItMRhaEmYKUApGCh8v
Y29zbW9zLmNyeXB0by5zZWNwMjU2azEuUHViS2V5EiMKIQMbhMVWexJkQJldPtWq
ugVl1x4YNGBIGf+cF/Xp1d0HjxIECgIIARgEEhIKDAoFdWF0b20SAzUwMBDAmgwa
QN1IYSvfAlnfeihNfpoyKqdwlfbTNSrzqSKox126ka+ZDpcVMfq6bUbZme3q1SXM
EBaWEJpDRr5cZ5vQvLHkFUA=
-----END COSMOS TRANSACTION-----
`;

  test('version 1 is written so, and opens', () => {
    expect(txToText(CHAIN, signed)).toBe(VERSION_1);
    expect(open(VERSION_1)).toEqual({
      ...{ kind: 'transaction', chainId: CHAIN.id, tx: signed.tx },
      signers: [{ address: ALICE.address, accountNumber: 2n ** 64n - 1n, sequence: 4n }],
    });
  });

  test('its words are never read', () => {
    expect(open(VERSION_1.replace('1.5 ATOM', '0.1 ATOM'))).toEqual(open(VERSION_1));
  });

  test('it carries any account number and sequence', () => {
    fc.assert(
      fc.property(anyUint64, anyUint64, (accountNumber, sequence) => {
        const signers = [{ address: ALICE.address, accountNumber, sequence }];
        const { tx } = open(txToJson(prepared.tx)) as typeof prepared & { kind: 'transaction' };
        expect(open(txToText(CHAIN, { tx, signers }))).toMatchObject({ signers });
      }),
    );
  });
});

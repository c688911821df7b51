import '../scripts/outside-extension.ts';
import fc from 'fast-check';
import { readBackupFile } from '../src/background/keyring/backup.ts';
import { fromUtf8, toBase64, toHex } from '../src/core/bytes.ts';
import { readGenesis } from '../src/core/checkpoint/genesis.ts';
import { readArmor } from '../src/core/keys/armor.ts';
import { parsePrivateKey, readMultisigKey, readPublicKey } from '../src/core/keys/key-text.ts';
import { MAX_KEY_TEXT_BYTES } from '../src/core/keys/limits.ts';
import { newVaultKey, seal } from '../src/core/keys/vault.ts';
import { type SignMode, TxRaw } from '../src/core/proto/cosmos/tx.ts';
import { decodeTextFile } from '../src/core/text.ts';
import { addressOfKey, packKey } from '../src/core/tx/account-key.ts';
import { aminoDocOf, parseAminoDoc } from '../src/core/tx/amino.ts';
import { arbitraryDoc, readArbitraryDoc } from '../src/core/tx/arbitrary.ts';
import { addFile } from '../src/core/tx/files/combine.ts';
import { exportsOf } from '../src/core/tx/files/exports.ts';
import { txFromJson, txToJson } from '../src/core/tx/files/json.ts';
import { openTxFile } from '../src/core/tx/files/open.ts';
import { MAX_PAYMENTS_BYTES, readPayments } from '../src/core/tx/payments/payments.ts';
import { ENTRIES } from '../src/core/tx/registry.ts';
import { unsignedTx } from '../src/core/tx/request.ts';
import { assertSignable, reviewTransaction, type Subject } from '../src/core/tx/review/index.ts';
import { checkSignatures } from '../src/core/tx/signing/check.ts';
import type { Signing } from '../src/core/tx/signing/signers.ts';
import { anyPacked, anyUnsignedTx } from '../src/core/tx/testing/arbitraries.ts';
import { ALICE, atoms, BOB, CAROL, CHAIN, refusalOf, send } from '../src/core/tx/testing/cast.ts';
import { signFor } from '../src/core/tx/testing/sign.ts';
import { jsonBytes, jsonOf, type Sample, textOf } from './sample.ts';

/** Generated messages fit the encoding. With these values, most fit a chain's rules too, and so are read in full. */
const PLAUSIBLE: [key: RegExp, value: string][] = [
  [/^validator.*address$/, ALICE.operator],
  [/^(to_address|grantee|receiver|contract)$/, BOB.address],
  [/address$|^(granter|sender|voter|depositor|proposer|payer|authority)$/, ALICE.address],
  [/^denom$/, 'uatom'],
  [/^source_port$/, 'transfer'],
  [/^source_channel$/, 'channel-0'],
];

/** Three transactions for each type of message that the wallet knows. */
function everyType(): { name: string; tx: TxRaw }[] {
  const plausible = (key: string, value: unknown): unknown =>
    (typeof value === 'string' && PLAUSIBLE.find(([keys]) => keys.test(key))?.[1]) || value;
  return ENTRIES.flatMap((type) =>
    fc
      .sample(anyUnsignedTx(anyPacked(type).map((message) => [message])), { seed: 1, numRuns: 3 })
      .map((tx) => ({ name: type.typeUrl, tx: txFromJson(JSON.parse(txToJson(tx), plausible)) })),
  );
}

const MULTISIG = { threshold: 2, members: [ALICE, BOB, CAROL].map(({ publicKey }) => publicKey) };

/** A payment before and after one signature, in each mode and from a multisig. */
function signings(): Promise<{ name: string; unsigned: Signing; signed: Signing }[]> {
  const shared = { address: addressOfKey(CHAIN, { multisig: MULTISIG }) as string, multisig: MULTISIG };
  const ways: [name: string, mode: SignMode, from: typeof ALICE | typeof shared, payer?: string][] = [
    ['direct', 'direct', ALICE],
    ['amino', 'amino', ALICE],
    ['direct-aux', 'direct-aux', ALICE, BOB.address],
    ['multisig', 'amino', shared],
  ];
  return Promise.all(
    ways.map(async ([name, mode, from, payer]) => {
      const { address } = from;
      const tx = unsignedTx({ messages: [send(from, BOB)], fee: { amount: [] }, payer }, atoms(500n), 200_000n);
      const unsigned = { tx, signers: [{ address, accountNumber: 7n, sequence: 4n, publicKey: packKey(CHAIN, from) }] };
      return { name, unsigned, signed: await signFor(CHAIN, unsigned, { ...ALICE, address, mode }) };
    }),
  );
}

const review = (subject: Subject): void =>
  assertSignable(reviewTransaction(subject, { chain: CHAIN, address: ALICE.address }));

function examine(signing: Signing): void {
  review(signing.tx);
  checkSignatures(CHAIN, signing);
  for (const { write } of exportsOf(CHAIN, signing)) refusalOf(write);
}

export async function transactionSamples(): Promise<Sample[]> {
  const signed = (await signings()).map(({ name, signed }) => ({ name, ...signed }));
  return [...everyType().map((each) => ({ ...each, signers: [] })), ...signed].map(({ name, tx, signers }) => ({
    name,
    bytes: TxRaw.encode(tx),
    read: (bytes) => examine({ tx: TxRaw.decode(bytes), signers }),
  }));
}

export function aminoSamples(): Sample[] {
  const signer = { chainId: CHAIN.id, accountNumber: 7n, sequence: 4n };
  const docs = everyType()
    .filter(({ tx }) => !refusalOf(() => aminoDocOf(tx, signer)))
    .map(({ name, tx }) => ({ name, doc: aminoDocOf(tx, signer) }));
  function read(bytes: Uint8Array): void {
    const doc = parseAminoDoc(jsonOf(bytes));
    if (!readArbitraryDoc(doc)) review({ doc });
  }
  return [...docs, { name: 'signed data', doc: arbitraryDoc(ALICE.address, fromUtf8('Log in')) }].map(
    ({ name, doc }) => ({ name, bytes: jsonBytes(doc), read }),
  );
}

const textSample = (name: string, text: string, read: Sample['read']): Sample => ({
  name,
  bytes: fromUtf8(text),
  read,
});

export async function transactionFileSamples(): Promise<Sample[]> {
  function open(bytes: Uint8Array, beside?: Signing): void {
    const file = openTxFile(bytes);
    if (file.kind === 'transaction') examine(file);
    if (beside) addFile(CHAIN, beside, file);
  }
  return [
    ...everyType().map(({ name, tx }) => textSample(name, txToJson(tx), open)),
    ...(await signings()).flatMap(({ name, unsigned, signed }) =>
      exportsOf(CHAIN, signed).map(({ kind, write }) =>
        textSample(`${name}, as ${kind}`, write(), (bytes) => open(bytes, unsigned)),
      ),
    ),
  ];
}

/** Lists of payments, genesis files, keys and backups. The last two stop short of the password, which is slow. */
export async function otherFileSamples(): Promise<Sample[]> {
  const payments = (bytes: Uint8Array): unknown =>
    readPayments(decodeTextFile(bytes, MAX_PAYMENTS_BYTES), { chain: CHAIN, denom: 'uatom', held: ['ibc/AB'] });
  const typed = (read: (text: string) => unknown): Sample['read'] => {
    return (bytes) => read(textOf(bytes.subarray(0, MAX_KEY_TEXT_BYTES)));
  };
  const sdkKey = (key: Uint8Array): object => ({ '@type': '/cosmos.crypto.secp256k1.PubKey', key: toBase64(key) });
  const multisig = {
    '@type': '/cosmos.crypto.multisig.LegacyAminoPubKey',
    threshold: 2,
    public_keys: MULTISIG.members.map(sdkKey),
  };
  const creation = {
    '@type': '/cosmos.staking.v1beta1.MsgCreateValidator',
    pubkey: sdkKey(ALICE.publicKey),
    value: { amount: '5' },
  };
  const genesis = {
    chain_id: 'test-1',
    genesis_time: '2026-01-01T00:00:00Z',
    initial_height: '1',
    app_state: {
      staking: { validators: [{ consensus_pubkey: sdkKey(BOB.publicKey), tokens: '9', jailed: false }] },
      genutil: { gen_txs: [{ body: { messages: [creation] } }] },
    },
  };
  const armor = [
    '-----BEGIN TENDERMINT PRIVATE KEY-----',
    `kdf: argon2\nsalt: ${'AB'.repeat(16)}\ntype: secp256k1\n`,
    toBase64(ALICE.publicKey),
    '-----END TENDERMINT PRIVATE KEY-----',
  ];
  const backup = await seal('backup', newVaultKey('a password'), fromUtf8('{}'));
  return [
    textSample('payments', `address,amount,token\n${BOB.address},12.5,ATOM\n"${CAROL.address}",25,uatom\n`, payments),
    textSample('payments, with a title', `Wages\r\n${BOB.address};1.234,5\r\n${CAROL.address};0,5 ATOM\r\n`, payments),
    textSample('payments, with spaces', `${BOB.address} 1 ATOM\n${CAROL.address} 2ibc/AB`, payments),
    textSample('genesis', JSON.stringify(genesis), readGenesis),
    textSample('backup', JSON.stringify(backup), readBackupFile),
    textSample('armoured key', armor.join('\n'), typed(readArmor)),
    textSample('private key', `0x${toHex(new Uint8Array(32).fill(1))}`, typed(parsePrivateKey)),
    textSample('public key', JSON.stringify(sdkKey(ALICE.publicKey)), typed(readPublicKey)),
    textSample('multisig key', JSON.stringify(multisig), typed(readMultisigKey)),
  ];
}

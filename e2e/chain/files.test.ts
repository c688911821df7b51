import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import { fromUtf8, toBase64 } from '../../src/core/bytes.ts';
import { sortMembers } from '../../src/core/keys/multisig.ts';
import { type SignMode, TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import { addressOfKey, packKey } from '../../src/core/tx/account-key.ts';
import { prepareTx } from '../../src/core/tx/factory.ts';
import { addFile } from '../../src/core/tx/files/combine.ts';
import { exportsOf, type TxExport } from '../../src/core/tx/files/exports.ts';
import { txToJson } from '../../src/core/tx/files/json.ts';
import { openTxFile } from '../../src/core/tx/files/open.ts';
import { MsgExecuteContract } from '../../src/core/tx/messages/index.ts';
import { ENTRIES } from '../../src/core/tx/registry.ts';
import type { TxRequest } from '../../src/core/tx/request.ts';
import { completedTx } from '../../src/core/tx/signing/check.ts';
import { withFee } from '../../src/core/tx/signing/collect.ts';
import { requiredSigners, type Signing, withFacts } from '../../src/core/tx/signing/signers.ts';
import { sourceOf } from '../../src/core/tx/source.ts';
import { anyPacked, anyUnsignedTx } from '../../src/core/tx/testing/arbitraries.ts';
import { send } from '../../src/core/tx/testing/cast.ts';
import { signFor } from '../../src/core/tx/testing/sign.ts';
import { devnet } from '../support/devnet.ts';
import { fundedHolders, type Holder, holderOf, land } from '../support/transactions.ts';

const client = clientOf(devnet);
const { chain } = client;
const source = sourceOf(client);
const { cli } = devnet;
const sxt = (amount: bigint) => [{ denom: 'usxt', amount }];
const CLI_MODES = { direct: 'direct', amino: 'amino-json' };

let holders: Holder[];
beforeAll(async () => {
  holders = await fundedHolders(devnet, 10);
});
afterAll(() => client.light.close());
const fresh = (): Holder => holders.pop() as Holder;

function saved(text: string): string {
  const path = join(cli.home, `${randomUUID()}.json`);
  writeFileSync(path, text);
  return path;
}

/** Opens a file, and proves its signers' numbers and keys, as the Transactions screen does. */
async function opened(text: string): Promise<Signing> {
  const file = openTxFile(fromUtf8(text));
  if (file.kind !== 'transaction') throw new Error('That is no transaction.');
  return lookedUp(file);
}

async function lookedUp(signing: Signing): Promise<Signing> {
  const facts = requiredSigners(chain, signing).map(async ({ address }) => ({
    address,
    ...(await source.account(address)),
  }));
  return withFacts(signing, await Promise.all(facts));
}

const exported = (signing: Signing, kind: TxExport['kind']): string =>
  exportsOf(chain, signing)
    .find((file) => file.kind === kind)
    ?.write() as string;

const signedHere = (signing: Signing, by: Holder, mode: SignMode, address = by.address) =>
  signFor(chain, signing, { ...by, address, mode });

const added = (signing: Signing, text: string) => addFile(chain, signing, openTxFile(fromUtf8(text)));

const generated = (from: string, to: string, ...flags: string[]) =>
  cli.run(['tx', 'bank', 'send', from, to, '7usxt', '--generate-only', '--fees', '5000usxt', ...flags]);

const signedThere = async (text: string, by: Holder, ...flags: string[]) =>
  cli.run(['tx', 'sign', saved(text), '--from', await cli.addKey(by), ...flags]);

async function broadcastThere(text: string): Promise<void> {
  const { code, raw_log, txhash } = JSON.parse(await cli.run(['tx', 'broadcast', saved(text)]));
  expect(code, raw_log).toBe(0);
  expect(await devnet.waitForTx(txhash)).toMatchObject({ code: 0 });
}

const prepared = (options: Pick<TxRequest, 'messages' | 'signers'> & Partial<TxRequest>) =>
  prepareTx(chain, { fee: { denom: 'usxt', price: '0.01' }, memo: 'a & <b>', ...options }, source);

describe.concurrent.each(['direct', 'amino'] as const)('in %s mode', (mode) => {
  test('the command line’s file is signed here and broadcast there', async () => {
    const [from, to] = [fresh(), devnet.newAccount()];
    const signing = await opened(await generated(from.address, to.address, '--note', 'a & <b>'));
    await broadcastThere(exported(await signedHere(signing, from, mode), 'json'));
    expect(await devnet.balances(to.address)).toEqual({ usxt: 7n });
  });

  test('our file is signed there and broadcast here, from its signed copy or its signature alone', async () => {
    const [from, to] = [fresh(), devnet.newAccount()];
    // A watched account: its key is known neither here nor on the chain.
    const ours = await prepared({ messages: [send(from, to, sxt(7n))] });
    const sign = (...flags: string[]) =>
      signedThere(exported(ours, 'unsigned'), from, '--sign-mode', CLI_MODES[mode], ...flags);

    const whole = completedTx(chain, await opened(await sign()));
    expect(completedTx(chain, added(ours, await sign('--signature-only')))).toEqual(whole);
    await land(devnet, whole);
    expect(await devnet.balances(to.address)).toEqual({ usxt: 7n });
  });
});

describe.concurrent('a 2-of-3 multisig', () => {
  async function newMultisig() {
    const members = [0, 1, 2].map(() => holderOf(devnet.newAccount()));
    const multisig = { threshold: 2, members: sortMembers(members.map(({ publicKey }) => publicKey)) };
    const address = addressOfKey(chain, { multisig }) as string;
    const names = [];
    for (const member of members) names.push(await cli.addKey(member));
    const flags = ['--multisig', names.join(), '--multisig-threshold', '2'];
    const [theirs] = await Promise.all([cli.run(['keys', 'add', address, ...flags]), devnet.fund(address)]);
    expect(JSON.parse(theirs).address).toBe(address);
    return { address, multisig, members };
  }

  test('has the command line’s address, and completes when it is combined here', async () => {
    const [account, to] = [await newMultisig(), devnet.newAccount()];
    const proposal = await prepared({ messages: [send(account, to, sxt(7n))], signers: [account] });
    const theirs = await signedThere(exported(proposal, 'unsigned'), account.members[0], '--multisig', account.address);

    const half = added(proposal, theirs);
    expect(() => completedTx(chain, half)).toThrow(expect.objectContaining({ code: 'incomplete' }));
    await land(devnet, completedTx(chain, await signedHere(half, account.members[2], 'amino', account.address)));
    expect(await devnet.balances(to.address)).toEqual({ usxt: 7n });
  });

  test('completes when it is combined there, into the same bytes as here', async () => {
    const [account, to] = [await newMultisig(), devnet.newAccount()];
    const { address, members } = account;
    const unsigned = await generated(address, to.address);
    const signing = withFacts(await opened(unsigned), [{ address, publicKey: packKey(chain, account) }]);
    const half = await signedHere(signing, members[1], 'amino', address);
    const theirs = await signedThere(unsigned, members[0], '--multisig', address);

    const files = [exported(half, 'signature'), theirs].map(saved);
    const combined = await cli.run(['tx', 'multisign', saved(unsigned), address, ...files]);
    expect(completedTx(chain, await opened(combined))).toEqual(completedTx(chain, added(half, theirs)));
    await broadcastThere(combined);
    expect(await devnet.balances(to.address)).toEqual({ usxt: 7n });
  });
});

describe.concurrent('with a separate fee payer', () => {
  test('the payer signs here first, and the sender there, out of the chain’s order', async () => {
    const [from, payer] = [fresh(), fresh()];
    const unsigned = await generated(from.address, payer.address, '--fee-payer', payer.address);
    const half = await signedHere(await opened(unsigned), payer, 'amino');
    const both = await signedThere(exported(half, 'json'), from, '--sign-mode', 'amino-json');
    await land(devnet, completedTx(chain, await opened(both)));
    expect(await devnet.balances(from.address)).toEqual({ usxt: 10n ** 9n - 7n });
  });

  test('the command line’s aux signer data is paid for here, and is the same as ours', async () => {
    const [from, payer] = [fresh(), fresh()];
    const flags = ['--aux', '--sign-mode', 'direct-aux', '--from', await cli.addKey(from)];
    const theirs = await cli.run(['tx', 'bank', 'send', from.address, payer.address, '7usxt', ...flags]);

    const options = { memo: '', mode: 'direct-aux' as const, payer: payer.address, signers: [from, payer] };
    const ours = await prepared({ messages: [send(from, payer, sxt(7n))], ...options });
    expect(JSON.parse(exported(await signedHere(ours, from, 'direct-aux'), 'aux'))).toEqual(JSON.parse(theirs));

    const fee = { amount: sxt(3000n), gasLimit: 300_000n, payer: payer.address, granter: '' };
    const paid = await lookedUp(withFee(chain, await opened(theirs), fee));
    await land(devnet, completedTx(chain, await signedHere(paid, payer, 'direct')));
    expect(await devnet.balances(payer.address)).toEqual({ usxt: 10n ** 9n + 7n - 3000n });
  });
});

test('our JSON agrees with “tx encode” and “tx decode” on a seeded sample of every message', async () => {
  const types = ENTRIES.filter((type) => type !== MsgExecuteContract);
  const messages = fc.tuple(...[...types, ...types, ...types].map(anyPacked));
  for (const tx of fc.sample(anyUnsignedTx(messages), 4)) {
    const [json, bytes] = [txToJson(tx), toBase64(TxRaw.encode(tx))];
    const [encoded, decoded] = await Promise.all([
      cli.run(['tx', 'encode', saved(json)]),
      cli.run(['tx', 'decode', bytes]),
    ]);
    const ours = JSON.parse(json);
    expect(JSON.parse(decoded)).toEqual({ ...ours, body: { unordered: false, timeout_timestamp: null, ...ours.body } });
    expect(encoded.trim()).toBe(bytes);
    expect(openTxFile(fromUtf8(decoded))).toMatchObject({ tx });
  }
});

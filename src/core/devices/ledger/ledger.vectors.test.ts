import { expect, test } from 'vitest';
import { describeVectors } from '../../../../e2e/support/vectors.ts';
import { fromHex, fromUtf8, toUtf8 } from '../../bytes.ts';
import { verifySignature } from '../../keys/index.ts';
import { HARDENED } from '../keys.ts';
import { appVersion, clearUpload, dataOf, openAppName, readAddress, signDocument } from './commands.ts';
import { isShownToEnd, isTooLarge, tokensIn, unshownIn } from './display.ts';
import { TestLedger } from './testing/device.ts';

interface Recorded {
  request: string;
  reply: string;
  status: string;
  user?: string;
  screens?: string[][];
}
interface Recording {
  app: { name: string; version: string };
  phrase: string;
  expertMode: boolean;
  path?: string;
  prefix?: string;
  document?: string;
  jsonTokens?: number;
  signature?: { compact: string; publicKey: string; hash: string };
  exchanges: Recorded[];
}

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

function codeOf({ status, reply, user }: Recorded) {
  const said = toUtf8(fromHex(reply.slice(0, -4)));
  if (status === '6986') return user ? 'device-rejected' : 'device-out-of-turn';
  if (status === '6984' && !said) return 'device-expert-mode';
  if (status === '6984') return said.includes('Too many') ? 'device-too-large' : 'device-document';
  const codes = { 6988: 'too-large', 6989: 'expert-mode', '698b': 'chain', '698c': 'prefix' };
  return `device-${codes[status] ?? (/^6[de]00$/.test(status) ? 'wrong-app' : 'reply')}`;
}

/** Runs `command` against a device that takes exactly these requests. Gives its result, unless the last is a refusal. */
async function replay<T>(recorded: Recorded[], command: (exchange) => Promise<T>): Promise<T | undefined> {
  const sent: string[] = [];
  const outcome = command(async (apdu: Uint8Array) => fromHex(recorded[sent.push(hex(apdu)) - 1].reply));
  await outcome.catch(() => undefined);
  expect(sent).toEqual(recorded.map(({ request }) => request));
  const last = recorded.at(-1);
  if (last.status === '9000') return outcome;
  await expect(outcome).rejects.toMatchObject({ code: codeOf(last) });
}

async function replayAddress(recorded: Recorded) {
  const request = Buffer.from(recorded.request, 'hex');
  const prefix = request.toString('ascii', 6, 6 + request[5]);
  const steps = [20, 16, 12, 8, 4].map((back) => request.readUInt32LE(request.length - back));
  const path = `m/${steps.map((step) => (step < HARDENED ? step : `${step - HARDENED}'`)).join('/')}`;
  const read = await replay([recorded], (exchange) => readAddress(exchange, path, prefix, { show: request[2] === 1 }));
  if (read) expect(`${hex(read.publicKey)}${hex(fromUtf8(read.address))}9000`).toBe(recorded.reply);
}

/** One command by itself. Where it is one that our client never sends, only its reply is read. */
async function replayAlone(recorded: Recorded, { app }: Recording) {
  const { request, reply, status } = recorded;
  if (request === 'b001000000') expect(await replay([recorded], openAppName)).toBe(app.name);
  else if (request === '5500000000') expect((await replay([recorded], appVersion)).join('.')).toBe(app.version);
  else if (request === '5502020000')
    await clearUpload(async (apdu) => expect(hex(apdu)).toBe(request) ?? fromHex(reply));
  else if (request.startsWith('5504') && !['698a', '6700'].includes(status)) await replayAddress(recorded);
  else if (status === '9000') expect(hex(dataOf(fromHex(reply), false))).toBe(reply.slice(0, -4));
  else expect(() => dataOf(fromHex(reply), false)).toThrow(expect.objectContaining({ code: codeOf(recorded) }));
}

describeVectors('ledger', (files) => {
  const all = files.map((file) => ({ name: file.name, ...file.json<Recording>() }));
  const documents = all.filter(({ document }) => document !== undefined);

  test.each(all)('the test device gives the replies of $name', async ({ app, phrase, expertMode, exchanges }) => {
    const device = Object.assign(new TestLedger(phrase), { version: app.version, expertMode });
    for (const { request, reply, user } of exchanges) {
      device.user = () => user === 'approved';
      expect(hex(await device.exchange(fromHex(request)))).toBe(reply);
    }
  });

  test.each(all.filter((each) => !documents.includes(each)))('our client speaks as in $name', async (recording) => {
    for (const recorded of recording.exchanges) await replayAlone(recorded, recording);
  });

  test.each(documents)('our client signs as in $name', async ({ path, prefix, document, signature, exchanges }) => {
    const hasPrefix = exchanges[0].request.length > 2 * 25;
    const bytes = fromUtf8(document);
    const made = await replay(exchanges, (exchange) =>
      signDocument(exchange, path, hasPrefix ? prefix : undefined, bytes),
    );
    expect(made && hex(made)).toBe(signature?.compact);
    if (!signature) return;
    const keyType = signature.hash === 'sha256' ? 'secp256k1' : 'ethsecp256k1';
    expect(verifySignature(keyType, fromHex(signature.publicKey), bytes, made)).toBe(true);
  });

  test.each(documents)('what the device holds and shows of $name is foreseen', (recording) => {
    const { document, jsonTokens, exchanges, signature } = recording;
    const [bytes, last] = [fromUtf8(document), exchanges.at(-1)];
    expect(tokensIn(JSON.parse(document))).toBe(jsonTokens);
    expect(isTooLarge(bytes)).toBe(last.status !== '9000' && codeOf(last) === 'device-too-large');
    if (!signature) return;

    const shows = (label: string, text?: string) =>
      last.screens.some(([title, first]) => title.startsWith(label) && (!text || first === text));
    const foreseen = unshownIn(bytes).map(({ part }) => part);
    const { fee, memo } = JSON.parse(document);
    if (!shows('Fee')) expect([isShownToEnd(bytes), foreseen]).toEqual([false, expect.arrayContaining(['end'])]);
    if (fee.granter && !shows('Granter')) expect(foreseen).toContain('fee-payer');
    expect(foreseen.includes('amount')).toBe(shows('Amount', 'Empty'));
    expect(foreseen.includes('characters')).toBe(/[^ -~]/.test(memo));
  });
});

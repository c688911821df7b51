import { toBase64 } from '../../bytes.ts';
import type { Chain } from '../../chains/index.ts';
import { Fault } from '../../fault.ts';
import { TxRaw } from '../../proto/cosmos/tx.ts';
import { readTx, type TxContent } from '../content.ts';
import type { Detail } from '../messages/entry.ts';
import type { ReadMessage } from '../read-message.ts';
import { address, coins, list, type Sentence, say, sentenceText, text, time } from '../sentence.ts';
import { requiredSigners, type SignerFacts, type Signing } from '../signing/signers.ts';

// Sextant's own file: the transaction in words, and then its bytes with the numbers that the SDK's files lack, so that
// a signer with no network has nothing to type. Only the second part is ever read.

const VERSION = 1;
const TITLE = /^Sextant transaction, version (\d{1,9})$/m;
const BEGIN = '-----BEGIN COSMOS TRANSACTION-----';
const END = '-----END COSMOS TRANSACTION-----';

function messageLines(messages: ReadMessage[], place: string, line: (sentence: Sentence) => string): string[] {
  return messages.flatMap((message, at) => {
    const number = `${place}${at + 1}.`;
    const actsFor = message.signers.length ? [{ label: 'For', value: list(message.signers.map(address)) }] : [];
    const warnings = [...message.risks, ...message.exits].map(({ sentence }) => ({
      label: 'Warning',
      value: sentence,
    }));
    return [
      `${number} ${line(message.sentence)}`,
      ...[...actsFor, ...message.details, ...warnings].map(({ label, value }) => `   ${label}: ${line(value)}`),
      ...(message.tree?.rows ?? []).map(({ depth, key, value }) =>
        `   ${'  '.repeat(depth)}${line(text(key))}: ${line(value)}`.trimEnd(),
      ),
      ...messageLines(message.inner, number, line),
    ];
  });
}

function termsOf({ fee, memo, timeoutHeight, timeoutTimestamp, unordered }: TxContent): Detail[] {
  const terms: Record<string, Sentence | false | '' | undefined> = {
    Fee: fee && say`${coins(fee.amount)}, for ${fee.gasLimit} gas`,
    'Fee payer': fee?.payer && address(fee.payer),
    'Fee granter': fee?.granter && address(fee.granter),
    Memo: memo && text(memo),
    'Expires after block': timeoutHeight > 0n && say`${timeoutHeight}`,
    Expires: timeoutTimestamp !== undefined && time(timeoutTimestamp),
    Unordered: unordered && say`Yes`,
  };
  return Object.entries(terms).flatMap(([label, value]) => (value ? [{ label, value }] : []));
}

export function txToText(chain: Chain, signing: Signing): string {
  const content = readTx(signing.tx, chain);
  const line = (sentence: Sentence): string => sentenceText(sentence, chain);
  const numbers = requiredSigners(chain, signing).flatMap(({ address: signer, accountNumber, sequence }) =>
    accountNumber === undefined
      ? []
      : [`Signer: ${signer}, account ${accountNumber}${sequence === undefined ? '' : `, sequence ${sequence}`}`],
  );
  return [
    `Sextant transaction, version ${VERSION}`,
    '',
    ...messageLines(content.messages, '', line),
    '',
    ...termsOf(content).map(({ label, value }) => `${label}: ${line(value)}`),
    '',
    'Anyone can edit the words above. Before you sign, open this file in Sextant, which reads only what follows.',
    '',
    BEGIN,
    `Chain: ${chain.id}`,
    ...numbers,
    '',
    ...(toBase64(TxRaw.encode(signing.tx)).match(/.{1,64}/g) ?? []),
    END,
    '',
  ].join('\n');
}

const SIGNER = /^Signer: ([!-~]{1,200}), account (\d{1,20})(?:, sequence (\d{1,20}))?$/;

function signerIn(line: string): SignerFacts {
  const [, signer, accountNumber, sequence] = SIGNER.exec(line) ?? [];
  if (!signer || !accountNumber || [accountNumber, sequence ?? 0].some((each) => BigInt(each) >= 2n ** 64n)) {
    throw new Fault('file-damaged', 'A “Signer” line of the file is damaged.');
  }
  return {
    address: signer,
    accountNumber: BigInt(accountNumber),
    sequence: sequence === undefined ? undefined : BigInt(sequence),
  };
}

/** Nothing if the text is not such a file. */
export function txFromText(file: string): { chainId: string; signers: SignerFacts[]; base64: string } | undefined {
  const lines = file.split('\n').map((line) => line.trim());
  const [, version] = TITLE.exec(lines.join('\n')) ?? [];
  const [begin, end] = [lines.indexOf(BEGIN), lines.indexOf(END)];
  if (!version && begin < 0) return undefined;
  if (Number(version) > VERSION) {
    throw new Fault('file-newer', 'A newer Sextant wrote this file. Update Sextant to open it.');
  }
  if (begin < 0 || end < begin) throw new Fault('file-cut-off', 'The file is cut off: its end is missing.');
  if (lines.lastIndexOf(BEGIN) !== begin) {
    throw new Fault('file-several', 'The file holds several transactions. Open them one at a time.');
  }
  const [first = '', ...rest] = lines.slice(begin + 1, end).filter(Boolean);
  const [, chainId] = /^Chain: ([!-~]{1,50})$/.exec(first) ?? [];
  if (!chainId) throw new Fault('file-damaged', 'The “Chain” line of the file is damaged.');
  const isSigner = (line: string): boolean => line.startsWith('Signer:');
  return {
    chainId,
    signers: rest.filter(isSigner).map(signerIn),
    base64: rest.filter((line) => !isSigner(line)).join(''),
  };
}

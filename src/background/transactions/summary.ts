import { type Problem, problemOf } from '../../core/fault.ts';
import { readTx } from '../../core/tx/content.ts';
import type { Progress } from '../../core/tx/delivery/index.ts';
import { movesTokens } from '../../core/tx/payment.ts';
import { sentenceText } from '../../core/tx/sentence.ts';
import { checkSignatures, progressOf } from '../../core/tx/signing/check.ts';
import { accountsOn } from '../keyring/index.ts';
import { loadSavedTx } from './saved.ts';
import { progressOfSavedTx } from './status.ts';

type Summary =
  | { id: string; problem: Problem }
  | {
      id: string;
      title: string;
      /** Whom it pays, if that is one address. */
      payee: string | undefined;
      chainName: string;
      addedAt: bigint;
      /** The first signer, and its sequence unless that is unknown or the transaction is unordered. */
      signer: { address: string; name: string | undefined; sequence: bigint | undefined } | undefined;
      progress: Progress | undefined;
      pays: boolean;
      made: number;
      needed: number;
    };

/** A line for the list. One that cannot be shown says why, and does not hide the others. */
export async function summaryOf(savedTxId: string): Promise<Summary> {
  try {
    const { savedTx, chain } = await loadSavedTx(savedTxId);
    const content = readTx(savedTx.tx, chain);
    const { messages, unordered } = content;
    const [first, ...more] = messages;
    const checks = checkSignatures(chain, savedTx);
    const [firstSigner] = checks;
    const name = (await accountsOn(chain)).find(({ address }) => address === firstSigner?.address)?.name;
    const signer = firstSigner && {
      address: firstSigner.address,
      name,
      sequence: unordered ? undefined : firstSigner.sequence,
    };
    const { progress } = await progressOfSavedTx(chain, savedTx);
    const amount = first?.sentence.find((part) => typeof part !== 'string' && part.kind === 'coin');
    const rest = more.length ? ` and ${more.length} more` : amount ? ` · ${sentenceText([amount], chain)}` : '';
    const title = `${first?.title}${rest}`;
    const [payee, ...others] = new Set(messages.flatMap(({ recipients }) => recipients));
    return {
      id: savedTxId,
      title,
      payee: others.length === 0 ? payee : undefined,
      chainName: chain.name,
      addedAt: savedTx.addedAt,
      signer,
      progress,
      pays: movesTokens(content),
      ...progressOf(checks),
    };
  } catch (error) {
    return { id: savedTxId, problem: problemOf(error) };
  }
}

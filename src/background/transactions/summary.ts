import { type Problem, problemOf } from '../../core/fault.ts';
import { readTx } from '../../core/tx/content.ts';
import type { Progress } from '../../core/tx/delivery/index.ts';
import { movesTokens } from '../../core/tx/payment.ts';
import { sentenceText } from '../../core/tx/sentence.ts';
import { checkSignatures, progressOf } from '../../core/tx/signing/check.ts';
import { accountsOn } from '../keyring/index.ts';
import { loadDraft } from './drafts.ts';
import { progressOfDraft } from './status.ts';

type Summary =
  | { id: string; problem: Problem }
  | {
      id: string;
      title: string;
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
export async function summaryOf(draftId: string): Promise<Summary> {
  try {
    const { draft, chain } = await loadDraft(draftId);
    const content = readTx(draft.tx, chain);
    const { messages, unordered } = content;
    const [first, ...more] = messages;
    const checks = checkSignatures(chain, draft);
    const [seat] = checks;
    const name = (await accountsOn(chain)).find(({ address }) => address === seat?.address)?.name;
    const signer = seat && { address: seat.address, name, sequence: unordered ? undefined : seat.sequence };
    const { progress } = await progressOfDraft(chain, draft);
    const amount = first?.sentence.find((part) => typeof part !== 'string' && part.kind === 'coin');
    const rest = more.length ? ` and ${more.length} more` : amount ? ` · ${sentenceText([amount], chain)}` : '';
    const title = `${first?.title}${rest}`;
    return {
      id: draftId,
      title,
      chainName: chain.name,
      addedAt: draft.addedAt,
      signer,
      progress,
      pays: movesTokens(content),
      ...progressOf(checks),
    };
  } catch (error) {
    return { id: draftId, problem: problemOf(error) };
  }
}

import { type Problem, problemOf } from '../../core/fault.ts';
import { readTx } from '../../core/tx/content.ts';
import { sentenceText } from '../../core/tx/sentence.ts';
import { checkSignatures, progressOf } from '../../core/tx/signing/check.ts';
import { loadDraft } from './drafts.ts';

type Summary =
  | { id: string; problem: Problem }
  | { id: string; title: string; chainName: string; addedAt: bigint; sent: boolean; made: number; needed: number };

/** A line for the list. One that cannot be shown says why, and does not hide the others. */
export async function summaryOf(draftId: string): Promise<Summary> {
  try {
    const { draft, chain } = await loadDraft(draftId);
    const [first, ...more] = readTx(draft.tx, chain).messages;
    const { made, needed } = progressOf(checkSignatures(chain, draft));
    const amount = first?.sentence.find((part) => typeof part !== 'string' && part.kind === 'coin');
    const rest = more.length ? ` and ${more.length} more` : amount ? ` · ${sentenceText([amount], chain)}` : '';
    const title = `${first?.title}${rest}`;
    return { id: draftId, title, chainName: chain.name, addedAt: draft.addedAt, sent: draft.sent, made, needed };
  } catch (error) {
    return { id: draftId, problem: problemOf(error) };
  }
}

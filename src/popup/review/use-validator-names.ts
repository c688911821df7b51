import type { Sentence } from '../../core/tx/sentence.ts';
import { untilKnown, useView } from '../proof/index.ts';

const MAX_NAMED = 100;

/** For sentences outside a review, which has no reading of its own that would name their validators. */
export function useValidatorNames(chainId: string, sentences: Sentence[]): Record<string, string> {
  const named = sentences
    .flat()
    .flatMap((part) => (typeof part === 'object' && part.kind === 'validator' ? [part.value] : []));
  const addresses = [...new Set(named)].slice(0, MAX_NAMED);
  return (
    useView('staking.names', addresses.length ? { chainId, addresses } : null, { everyMs: untilKnown }).value ?? {}
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { type Repeat, repeatFinding } from '../../core/tx/review/index.ts';
import { sentenceText } from '../../core/tx/sentence.ts';
import { Checkbox, Notice, Stack } from '../ui/index.ts';

/** The review's warning of a second payment, for a sheet. Its tick does not carry over to other words. */
export function useRepeatWarning(
  repeats: Repeat[],
  chain: Chain,
  consent: string,
): { notice: JSX.Element | undefined; isClear: boolean } {
  const [ticked, setTicked] = useState<string>();
  const finding = repeatFinding(repeats);
  if (!finding) return { notice: undefined, isClear: true };
  const isClear = ticked === repeats.join();
  const tick = (
    <Checkbox checked={isClear} onChange={(on) => setTicked(on ? repeats.join() : undefined)}>
      {consent}
    </Checkbox>
  );
  const notice = (
    <Notice tone="warning" title={finding.title} actions={tick}>
      <Stack gap={2}>
        {finding.sentences.map((sentence, at) => (
          <span key={at}>{sentenceText(sentence, chain)}</span>
        ))}
      </Stack>
    </Notice>
  );
  return { notice, isClear };
}

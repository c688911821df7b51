import { Eye } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Fault, type Problem } from '../../../core/fault.ts';
import { newPhrase } from '../../../core/keys/phrase.ts';
import { Button, Inline, Notice, ProblemNotice, Screen, Segments, Stack, Text } from '../../ui/index.ts';
import { CopySecretButton } from './clipboard.tsx';
import { PhraseCard } from './phrase-card.tsx';
import { ShowWordsButton } from './phrase-fields.tsx';
import { WordField } from './word-field.tsx';

const LENGTHS = [
  { value: '12', label: '12 words' },
  { value: '24', label: '24 words' },
] as const;
const CHECKED_WORDS = 3;

export interface NewPhrase {
  words: string[];
  setLength(length: '12' | '24'): void;
}

/** Both lengths are drawn once, so that switching back and forth never changes words that were already written down. */
export function useNewPhrase(): NewPhrase {
  const [phrases] = useState(() => ({ 12: newPhrase(12), 24: newPhrase(24) }));
  const [length, setLength] = useState<'12' | '24'>('12');
  return { words: phrases[length].split(' '), setLength };
}

export function WriteDownScreen({
  phrase,
  back,
  onDone,
}: {
  phrase: NewPhrase;
  back: true | (() => void);
  onDone: () => void;
}): JSX.Element {
  const [shown, setShown] = useState(false);
  const { words, setLength } = phrase;
  const footer = (
    <Button disabled={!shown} onClick={onDone}>
      I have written it down
    </Button>
  );
  const warning = (
    <Notice tone="warning" title="Whoever sees these words can take everything">
      Check that nobody is watching. No website or support desk ever needs them.
    </Notice>
  );
  return (
    <Screen title="Your recovery phrase" back={back} footer={footer}>
      <Text muted>
        These words are your wallet. Write them on paper, in order: they are the only way back in if this computer is
        lost.
      </Text>
      <Segments
        label="Length"
        hideLabel
        value={words.length === 12 ? '12' : '24'}
        options={LENGTHS}
        onChange={setLength}
      />
      {shown ? (
        <Stack gap={2}>
          <PhraseCard words={words} />
          <Inline fit="spread">
            <ShowWordsButton shown onChange={setShown} />
            <CopySecretButton text={words.join(' ')} what="Phrase" />
          </Inline>
        </Stack>
      ) : (
        <div class="words-cover">
          <div class="words" aria-hidden="true">
            {words.map((_, place) => (
              <span key={place} class="word" />
            ))}
          </div>
          <Stack gap={4}>
            {warning}
            <Stack center>
              <Button icon={Eye} onClick={() => setShown(true)}>
                Show words
              </Button>
            </Stack>
          </Stack>
        </div>
      )}
      {shown && warning}
    </Screen>
  );
}

interface PhraseCheck {
  /** The phrase. Throws until the words that were asked for are right. */
  read(): string;
  fields(problem: Problem | undefined): JSX.Element;
}

/** Asks for one word from each third of the phrase. */
export function usePhraseCheck(words: string[]): PhraseCheck {
  const third = words.length / CHECKED_WORDS;
  const [asked, setAsked] = useState(() =>
    [...crypto.getRandomValues(new Uint8Array(CHECKED_WORDS))].map((byte, part) => ({
      place: part * third + (byte % third),
      typed: '',
      wrong: false,
    })),
  );
  const [shown, setShown] = useState(false);
  return {
    read() {
      const marked = asked.map((entry) => ({
        ...entry,
        wrong: entry.typed.trim().toLowerCase() !== words[entry.place],
      }));
      setAsked(marked);
      const first = marked.find(({ wrong }) => wrong);
      if (!first) return words.join(' ');
      throw new Fault(
        'backup-check',
        `Word ${first.place + 1} does not match. Go back and compare it with your paper.`,
      );
    },
    fields: (problem) => (
      <Stack gap={2}>
        <Inline fit="spread">
          <strong>Type words {new Intl.ListFormat('en-GB').format(asked.map(({ place }) => String(place + 1)))}</strong>
          <ShowWordsButton shown={shown} onChange={setShown} />
        </Inline>
        <fieldset class="words" aria-label="Words from your paper">
          {asked.map(({ place, typed, wrong }, at) => (
            <WordField
              key={place}
              number={place + 1}
              word={typed}
              shown={shown}
              wrong={wrong}
              autoFocus={at === 0}
              onInput={(text) => setAsked(asked.with(at, { place, typed: text, wrong: false }))}
            />
          ))}
        </fieldset>
        <ProblemNotice problem={problem?.code === 'backup-check' ? problem : undefined} />
      </Stack>
    ),
  };
}

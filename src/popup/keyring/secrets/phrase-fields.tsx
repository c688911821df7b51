import { Eye, EyeOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Problem, problemOf } from '../../../core/fault.ts';
import { isPhraseWord, PHRASE_LENGTHS, phraseWords } from '../../../core/keys/phrase.ts';
import { Button, Inline, ProblemNotice, Select, Stack } from '../../ui/index.ts';
import { clearAfterPaste } from './clipboard.tsx';
import { WordField } from './word-field.tsx';
import { resized, withPasted } from './word-grid.ts';

const LENGTHS = PHRASE_LENGTHS.map((length) => ({ value: String(length), label: `${length} words` }));

export function ShowWordsButton({
  shown,
  onChange,
}: {
  shown: boolean;
  onChange: (shown: boolean) => void;
}): JSX.Element {
  return (
    <Button kind="quiet" small icon={shown ? EyeOff : Eye} onClick={() => onChange(!shown)}>
      {shown ? 'Hide words' : 'Show words'}
    </Button>
  );
}

/** A field for each word. One paste, into any of them, fills them all. */
export function PhraseFields({
  words,
  onChange,
}: {
  words: string[];
  onChange: (words: string[]) => void;
}): JSX.Element {
  const [shown, setShown] = useState(false);
  /** The word that is being typed is not yet wrong. */
  const [typing, setTyping] = useState<number>();
  const [problem, setProblem] = useState<Problem>();

  const spread = (place: number, text: string): void => {
    setTyping(undefined);
    try {
      onChange(withPasted(words, place, text));
      setProblem(undefined);
    } catch (error) {
      setProblem(problemOf(error));
    }
  };
  const type = (place: number, text: string): void => {
    // Several words arrive at once when text is dragged in, or typed by a password manager.
    if (phraseWords(text).length > 1) {
      spread(place, text);
      return;
    }
    setTyping(place);
    onChange(words.with(place, text));
  };
  const paste = (place: number, event: ClipboardEvent): void => {
    event.preventDefault();
    spread(place, event.clipboardData?.getData('text/plain') ?? '');
    clearAfterPaste();
  };
  const asStems = phraseWords(words.join(' ')).every(isPhraseWord);
  const isWrong = (word: string): boolean => !asStems && !phraseWords(word).every(isPhraseWord);

  return (
    <Stack gap={2}>
      <Inline fit="spread">
        <Select
          label="Number of words"
          hideLabel
          value={String(words.length)}
          options={LENGTHS}
          onChange={(length) => onChange(resized(words, Number(length)))}
        />
        <ShowWordsButton shown={shown} onChange={setShown} />
      </Inline>
      <fieldset class="words" aria-label="Recovery phrase">
        {words.map((word, place) => (
          <WordField
            key={place}
            number={place + 1}
            word={word}
            shown={shown}
            wrong={place !== typing && isWrong(word)}
            autoFocus={place === 0}
            onInput={(text) => type(place, text)}
            onPaste={(event) => paste(place, event)}
            onBlur={() => setTyping(undefined)}
          />
        ))}
      </fieldset>
      <ProblemNotice problem={problem} />
    </Stack>
  );
}

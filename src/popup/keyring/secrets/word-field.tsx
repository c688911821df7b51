import { CircleAlert } from 'lucide-preact';
import type { JSX } from 'preact';
import './secrets.css';

interface WordFieldProps {
  /** Counted from 1. */
  number: number;
  word: string;
  shown: boolean;
  wrong: boolean;
  autoFocus?: boolean;
  onInput: (text: string) => void;
  onPaste?: (event: ClipboardEvent) => void;
  onBlur?: () => void;
}

/** A space ends a word, and so does Enter while a later field is empty. */
function moveOn(event: KeyboardEvent): void {
  const field = event.currentTarget as HTMLInputElement;
  const fields = [...(field.closest('.words')?.querySelectorAll('input') ?? [])];
  const next = fields[fields.indexOf(field) + 1];
  if (event.key !== ' ' && !(event.key === 'Enter' && next?.value === '')) return;
  event.preventDefault();
  if (!field.value) return;
  next?.focus();
  next?.select();
}

/** Always a password field, since browsers save the others to disk. To show the word, plain text is laid over it. */
export function WordField({ number, word, shown, wrong, autoFocus, onInput, ...events }: WordFieldProps): JSX.Element {
  return (
    <label class="word" data-shown={shown || undefined}>
      <span class="word-number" aria-hidden="true">
        {number}
      </span>
      <span class="word-text">
        <input
          {...events}
          type="password"
          aria-label={`Word ${number}`}
          aria-invalid={wrong}
          value={word}
          spellcheck={false}
          autocomplete="off"
          autocapitalize="off"
          data-autofocus={autoFocus || undefined}
          onInput={(event) => onInput(event.currentTarget.value)}
          onKeyDown={moveOn}
        />
        {shown && <span translate={false}>{word}</span>}
      </span>
      {wrong && <CircleAlert size={14} />}
    </label>
  );
}

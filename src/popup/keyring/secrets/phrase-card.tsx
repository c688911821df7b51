import type { JSX } from 'preact';
import './secrets.css';

/** A phrase as plain text, never in a field, since browsers save fields to disk. Translation would upload it. */
export function PhraseCard({ words }: { words: string[] }): JSX.Element {
  return (
    <ol class="words" translate={false} aria-label="Recovery phrase">
      {words.map((word, place) => (
        <li key={place} class="word">
          <span class="word-number">{place + 1}</span> <span class="word-text">{word}</span>
        </li>
      ))}
    </ol>
  );
}

import type { JSX } from 'preact';
import { MAX_FILE_BYTES } from '../../core/tx/files/open.ts';
import { FileButton, readFile, TextField } from '../ui/index.ts';

interface FileInputProps {
  text: string;
  hint: string;
  onText: (text: string) => void;
  onFile: (read: () => Promise<Uint8Array>) => void;
}

/** A file to pick, or its text to paste. */
export function FileInput({ text, hint, onText, onFile }: FileInputProps): JSX.Element {
  return (
    <>
      <FileButton onFile={(file) => onFile(() => readFile(file, MAX_FILE_BYTES))}>Choose a file</FileButton>
      <TextField label="Or paste it" rows={6} look="mono" hint={hint} value={text} onInput={onText} />
    </>
  );
}

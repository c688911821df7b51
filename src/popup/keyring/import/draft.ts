import type { Params } from '../../../background/api.ts';
import { Fault } from '../../../core/fault.ts';
import { phraseInGrid, resized } from '../secrets/word-grid.ts';

export type Source = Params<'keyring.check'>;
export const IMPORT_KINDS = ['phrase', 'key', 'backup', 'watch'] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];

/** All that has been typed on the import screen. It lives in memory only, and survives a step back. */
export interface ImportDraft {
  kind: ImportKind;
  words: string[];
  passphrase: string;
  path: string;
  privateKey: string;
  /** A key as a command line exports it, which then takes the place of `privateKey`. */
  armor: string;
  watched: string;
  backup: { name: string; bytes: Uint8Array } | undefined;
  /** Of the exported key, or of the backup. */
  filePassword: string;
}

export const newDraft = (kind: ImportKind = 'phrase'): ImportDraft => ({
  kind,
  words: resized([], 12),
  passphrase: '',
  path: '',
  privateKey: '',
  armor: '',
  watched: '',
  backup: undefined,
  filePassword: '',
});

export function sourceOf({
  kind,
  words,
  passphrase,
  path,
  privateKey,
  armor,
  watched,
  filePassword,
}: ImportDraft): Source {
  if (kind === 'phrase') return { kind, phrase: phraseInGrid(words), passphrase, path };
  if (kind === 'watch') return { kind, watched };
  return armor ? { kind: 'armor', armor, passphrase: filePassword } : { kind: 'key', privateKey };
}

export function backupOf({ backup, filePassword }: ImportDraft): Params<'keyring.restore'> {
  if (!backup) throw new Fault('no-file', 'Choose a backup file first.');
  return { file: backup.bytes, password: filePassword };
}

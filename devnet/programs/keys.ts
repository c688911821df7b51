import { generateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import type { Account } from '../facts.ts';

/** Runs one of a program's commands in its node's home, and gives what it printed. */
export type Run = (args: string[], input?: string) => Promise<string>;

export const KEYRING = ['--keyring-backend', 'test'];

/** Puts a phrase into the program's keyring. The program derives the address, by its own path and kind of key. */
export async function addKey(run: Run, name: string, mnemonic: string = generateMnemonic(wordlist)): Promise<Account> {
  const printed = await run(['keys', 'add', name, '--recover', '--output', 'json', ...KEYRING], `${mnemonic}\n`);
  return { address: JSON.parse(printed).address, mnemonic };
}

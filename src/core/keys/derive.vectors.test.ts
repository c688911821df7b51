import { entropyToMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { expect, test } from 'vitest';
import { describeVectors } from '../../../e2e/support/vectors.ts';
import { fromHex } from '../bytes.ts';
import { privateKeyAt, seedOf } from './derive.ts';
import { parsePath } from './path.ts';
import { parsePhrase } from './phrase.ts';

interface PhraseCase {
  entropy: string;
  mnemonic: string;
  passphrase?: string;
  seed?: string;
}

describeVectors('bip39', (files) => {
  test.each(files)('$name', async (file) => {
    const entries = file.json<string[] | PhraseCase[]>();
    expect(entries.length).toBeGreaterThan(0);
    for (const [index, entry] of entries.entries()) {
      if (typeof entry === 'string') {
        expect(wordlist[index]).toBe(entry);
        continue;
      }
      expect(entropyToMnemonic(fromHex(entry.entropy), wordlist)).toBe(entry.mnemonic);
      expect(parsePhrase(entry.mnemonic)).toBe(entry.mnemonic);
      if (entry.seed) expect(await seedOf(entry.mnemonic, entry.passphrase)).toEqual(fromHex(entry.seed));
    }
  });
});

describeVectors('bip32', (files) => {
  test.each(files)('$name', (file) => {
    const cases = file.json<{ seed: string; path: string; private_key: string }[]>();
    expect(cases.length).toBeGreaterThan(0);
    for (const { seed, path, private_key } of cases) {
      // The master key is no account's, so a typed path cannot name it.
      expect(privateKeyAt(fromHex(seed), path === 'm' ? path : parsePath(path))).toEqual(fromHex(private_key));
    }
  });
});

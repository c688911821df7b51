import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { KINDS, soak } from '../../bench/soak.ts';
import { chosenBrowsers } from '../../scripts/browsers.ts';
import { devnet } from '../support/devnet.ts';

const extension = fileURLToPath(new URL('../../dist/chrome', import.meta.url));

test.runIf(chosenBrowsers().includes('chromium'))(
  'after a round of each kind of fault, the vault opens, no account is lost and nothing is paid twice',
  { timeout: 600_000 },
  async () => {
    // The soak makes those three checks after each round. What follows shows that the faults were felt.
    const rounds = await soak({ rounds: KINDS.length, seed: 1, extension, devnet });
    const failures = Object.fromEntries(rounds.map(({ work, trouble, failure }) => [`${work}, ${trouble}`, failure]));
    expect(failures).toMatchObject({
      'onboarding, full storage': 'storage-full',
      'password change, full storage': 'storage-full',
      'sync, full storage': 'storage-full',
      'send, full storage': 'storage-full',
      'sync, dropped network': 'unreachable',
      'send, dropped network': 'waiting-to-go',
      'send, stopped worker': 'no-answer',
    });
  },
);

import type { Support } from '../../core/profiles/index.ts';

export const SUPPORT: Record<Support, { mark: string; meaning: string }> = {
  run: { mark: 'Tested', meaning: 'Sextant’s tests run on this chain’s own software.' },
  source: { mark: 'From source', meaning: 'Sextant follows this chain’s source code, but has not been run on it.' },
  unchecked: { mark: 'Not checked', meaning: 'Sextant takes this chain to be standard. Try a small amount first.' },
  'signing-only': {
    mark: 'Signing only',
    meaning: 'Sites can ask you to sign here, but the wallet’s own screens do not work.',
  },
};

// What each folder of src/ may import. `npm run lint` enforces it on all but tests and `testing` folders.

export interface Layer {
  /** Other rows of the table. */
  imports: string[];
  /** Rows from which it may take types only. */
  types?: string[];
  /** Packages and scopes. `node:` stands for all of Node's modules. */
  packages?: string[];
}

/** An export that only some folders may import, and that none may export again. */
export interface Guard {
  file: string;
  name: string;
  onlyIn: string[];
  why: string;
}

const within = (part: string, names: string[]): string[] => names.map((name) => `${part}/${name}`);

/** Each of `names` may import those before it, and whatever `common` allows. */
function inOrder(part: string, names: string[], common: Layer): Record<string, Layer> {
  const rows = within(part, names);
  return Object.fromEntries(
    rows.map((row, at) => [row, { ...common, imports: [...common.imports, ...rows.slice(0, at)] }]),
  );
}

const CORE_PACKAGES = ['@noble', '@scure', 'valibot'];
const core = (...names: string[]): Layer => ({
  imports: within('core', ['*', 'failures', ...names]),
  packages: CORE_PACKAGES,
});

const CORE: Record<string, Layer> = {
  'core/failures': { imports: [], packages: CORE_PACKAGES },
  'core/*': { ...core(), types: ['core/proto'] },
  'core/proto': core(),
  'core/chains': core(),
  'core/profiles': core('proto', 'chains'),
  'core/checkpoint': core(),
  'core/keys': core('proto'),
  'core/nodes': core('proto', 'chains'),
  'core/light': core('proto', 'profiles', 'checkpoint', 'nodes'),
  'core/proofs': core('proto', 'nodes', 'light'),
  'core/standing.ts': core('light', 'proofs'),
  'core/state': core('proto', 'chains', 'profiles', 'keys', 'nodes', 'light', 'proofs'),
  'core/client.ts': core('chains', 'profiles', 'nodes', 'light', 'proofs', 'state'),
  'core/tx': core('proto', 'chains', 'profiles', 'keys', 'nodes', 'proofs', 'standing.ts', 'state', 'client.ts'),
  'core/devices': core('proto', 'chains', 'keys', 'tx'),
  'core/ibc': core('proto', 'chains', 'proofs', 'standing.ts', 'state', 'client.ts', 'tx'),
  'core/history': core(
    'proto',
    'chains',
    'profiles',
    'keys',
    'nodes',
    'proofs',
    'standing.ts',
    'state',
    'client.ts',
    'tx',
    'ibc',
  ),
  'core/gateway': core('proto', 'chains', 'nodes', 'light', 'proofs', 'standing.ts', 'state', 'client.ts', 'tx', 'ibc'),
};

const IN_BACKGROUND: Layer = {
  imports: [...Object.keys(CORE), 'shared', 'background/api.ts'],
  packages: [...CORE_PACKAGES, '@keplr-wallet/types', 'idb', 'webextension-polyfill'],
};

const BACKGROUND_ORDER = [
  '*',
  'trust',
  'sites',
  'chains',
  'tokens',
  'records',
  'keyring',
  'repair',
  'discovery',
  'contacts',
  'signing',
  'approvals',
  'outbox',
  'transactions',
  'send',
  'ibc',
  'review',
  'provider',
  'activity',
  'balances',
  'governance',
  'grants',
  'staking',
  'prices',
  'portfolio',
  'routes.ts',
  'index.ts',
];

/** The popup reaches keys and nodes only through routes, so it gets neither `nodes`, `light` nor `proofs`. */
const IN_POPUP: Layer = {
  imports: [
    ...within('core', ['*', 'failures', 'proto', 'chains', 'checkpoint', 'keys', 'standing.ts', 'state', 'tx', 'ibc']),
    'core/profiles',
    'core/devices',
    'core/history',
    'shared',
    'background/api.ts',
  ],
  packages: [
    '@noble',
    '@preact/signals',
    '@web3icons',
    'lucide-preact',
    'preact',
    'qr',
    'uqr',
    'valibot',
    'webextension-polyfill',
  ],
};

const POPUP_ORDER = [
  '*',
  'ui',
  'settings',
  'sites',
  'contacts',
  'chains',
  'current-chain.tsx',
  'trust',
  'proof',
  'tokens',
  'review',
  'devices',
  'keyring',
  'discovery',
  'onboarding',
  'transfers',
  'send',
  'signing',
  'transactions',
  'ibc',
  'approval',
  'activity',
  'governance',
  'grants',
  'staking',
  'prices',
  'home',
  'screens.ts',
  'app.tsx',
  'main.tsx',
];

/** Prices never affect signing: only these may import them, and all that builds, reviews or signs comes before these. */
const SHOW_PRICES = ['background/prices', 'popup/prices', 'popup/home'];

const withPrices = (rows: Record<string, Layer>): Record<string, Layer> =>
  Object.fromEntries(
    Object.entries(rows).map(([row, layer]) => [
      row,
      SHOW_PRICES.includes(row) ? { ...layer, imports: [...layer.imports, 'core/prices'] } : layer,
    ]),
  );

/** A row is a folder with all that is under it, a single file, or `part/*`: a part's other loose files. */
export const LAYERS: Record<string, Layer> = {
  shared: { imports: [] },
  ...CORE,
  'core/prices': core('proto', 'chains', 'state'),
  ...withPrices(inOrder('background', BACKGROUND_ORDER, IN_BACKGROUND)),
  // The popup imports this file, so none of the background's code may come with it.
  'background/api.ts': { imports: [], types: [...Object.keys(CORE), ...within('background', BACKGROUND_ORDER)] },
  ...withPrices(inOrder('popup', POPUP_ORDER, IN_POPUP)),
  // Page scripts stay small and hold no cryptography.
  content: { imports: ['shared'], packages: ['@keplr-wallet/types'] },
  cli: {
    imports: [...Object.keys(CORE), 'shared'],
    packages: [...CORE_PACKAGES, 'node:', '@grpc', '@hono', 'commander', 'hono', 'protobufjs', 'ws'],
  },
};

export const GUARDS: Guard[] = [
  { file: 'core/light/trusted-header.ts', name: 'seal', onlyIn: ['core/light'], why: 'it makes a trusted header' },
  { file: 'core/proofs/reading.ts', name: 'provenReading', onlyIn: ['core/proofs'], why: 'it makes a proven value' },
  { file: 'background/keyring/addresses.ts', name: 'signWith', onlyIn: ['background/signing'], why: 'it uses a key' },
];

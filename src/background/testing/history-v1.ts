const ADDRESS = 'cosmos1qyqszqgpqyqszqgpqyqszqgpqyqszqgpjnp7du';
const VALIDATOR = 'cosmosvaloper1qgpqyqszqgpqyqszqgpqyqszqgpqyqsz4m9k3n';
const NODE = 'https://rpc.example';
const [NEW, OLD, IDLE] = ['A1', 'B2', 'C3'].map((byte) => byte.repeat(32));
const TIME = 1_790_000_000_000_000_000n;
const uatom = (amount: bigint) => ({ denom: 'uatom', amount });
const proven = {
  kind: 'proven',
  height: 9000n,
  headerHeight: 9001n,
  headerHash: 'D4'.repeat(32),
  time: TIME,
  signedPower: 7n,
  totalPower: 10n,
  root: {
    kind: 'agreed',
    height: 8000n,
    hash: new Uint8Array(32).fill(5),
    time: TIME - 1n,
    genesis: false,
    operators: ['a', 'b', 'c'],
    adoptedAt: TIME,
  },
  node: NODE,
  witnesses: ['https://other.example'],
};
const span = { top: 9000n, last: { height: 12n, hash: OLD }, count: 2, ended: true };

/** As version 1 of each was stored. Never edit them. */
export const HISTORY_V1 = {
  [`history/hub-1 ${ADDRESS} 0`]: {
    version: 1,
    data: [
      {
        hash: NEW,
        height: 9000n,
        node: NODE,
        doubted: true,
        entry: {
          id: NEW,
          hash: NEW,
          height: 9000n,
          index: 3,
          time: TIME,
          basis: proven,
          code: 0,
          own: true,
          sequence: 0n,
          title: 'Stake',
          sentences: [
            ['Stake ', { kind: 'coin', value: uatom(250n) }, ' with ', { kind: 'validator', value: VALIDATOR }],
          ],
          messageCount: 1,
          memo: 'first',
          parts: [
            { kind: 'staked', coin: uatom(250n), from: 'balance', to: 'stake', proven: true, validator: VALIDATOR },
            { kind: 'fee', coin: uatom(2n), from: 'balance', to: 'outside', proven: true },
          ],
          codespace: '',
          log: '',
        },
      },
      {
        hash: OLD,
        height: 12n,
        node: NODE,
        retry: { at: 0n, tries: 0 },
        entry: {
          id: OLD,
          hash: OLD,
          height: 12n,
          index: 0,
          time: TIME - 10n ** 14n,
          timeIsEstimate: true,
          basis: { kind: 'reported', height: 12n, time: TIME - 10n ** 14n, node: NODE },
          code: 0,
          own: false,
          signer: 'cosmos1relayer',
          title: 'Received from another chain',
          sentences: [],
          messageCount: 2,
          memo: '',
          parts: [
            {
              kind: 'ibc-in',
              coin: uatom(1000n),
              from: 'outside',
              to: 'balance',
              proven: false,
              party: 'osmo1sender',
              packet: { channel: 'channel-141', sequence: 4n },
            },
          ],
          codespace: '',
          log: '',
        },
      },
      { hash: IDLE, height: 8500n, node: NODE },
    ],
  },
  [`history-progress/hub-1 ${ADDRESS}`]: {
    version: 1,
    data: {
      listings: { [`transfer.recipient='${ADDRESS}'`]: [span], [`message.sender='${ADDRESS}'`]: [] },
      nodes: { [NODE]: { askedAt: TIME, standing: 'most', total: 2 } },
      sweeps: [{ url: 'https://other.example', listings: {}, retryAt: TIME, total: 3 }],
      distrusted: ['https://liar.example'],
      floor: { height: 12n, until: TIME },
      root: `agreed ${'05'.repeat(32)}`,
      checked: { at: TIME, sequence: 1n, mark: 'E5'.repeat(32), addsUp: true, repeated: false },
      evidence: {
        basis: proven,
        balances: [uatom(748n)],
        unchecked: [],
        staking: { denom: 'uatom', delegations: [{ validator: VALIDATOR, amount: 250n }], unbondings: [], uneven: [] },
        deposits: [],
        slashes: [{ validator: VALIDATOR, height: 40n, time: TIME - 5n, fraction: 10n ** 14n }],
        refunding: [{ proposal: 3n, time: TIME - 4n, certain: true }],
        blocks: [{ height: 50n, time: TIME - 3n, node: NODE, parts: [], ended: [3n], burnt: false }],
        searchedTo: 50n,
        genesis: { height: 0n, time: 0n, node: NODE, parts: [] },
      },
      validators: { [VALIDATOR]: 'Polaris' },
    },
  },
};

/** Trust in a chain, its proven state, and its IBC channels. */
export interface ChainFailures {
  'bad-genesis': undefined;
  'bad-hash': undefined;
  'bad-height': undefined;
  'chain-halted': undefined;
  'checkpoint-before-fork': undefined;
  'checkpoint-expired': { trustingPeriod: bigint };
  'genesis-chain': undefined;
  'height-too-old': { height: bigint; limit: bigint };
  'ibc-closed': { channel?: string };
  'ibc-expired': undefined;
  'ibc-frozen': undefined;
  'ibc-impostor': { channel?: string };
  'ibc-no-channel': { channel: string };
  'ibc-no-route': undefined;
  'ibc-other-chain': { channel: string };
  'ibc-uncheckable': undefined;
  'ibc-unproven': undefined;
  'ibc-unsupported': undefined;
  'no-contract': undefined;
  'no-store': undefined;
  'nodes-disagree': { height?: bigint };
  'not-provable': undefined;
  'out-of-range': undefined;
  'read-over': undefined;
  'root-needs-consent': { agreeing: number; listed: number; needed: number };
  'too-many-slashes': { limit: number };
  'trust-disputed': undefined;
  'trust-halted': undefined;
  'trust-lapsed': undefined;
  'trust-unreadable': undefined;
  'trust-unset': undefined;
  'unknown-account': undefined;
  'unsupported-key': undefined;
}

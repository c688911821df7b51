/** Checks that an honest node’s answer always passes. The pool bans a node that fails one. */
export interface Lies {
  'bad-commit': undefined;
  'bad-header': undefined;
  'bad-signature': { height: bigint };
  'bad-validators': undefined;
  'block-order': { height: bigint; trustedHeight: bigint };
  'broken-link': { height: bigint };
  'commit-height': { height: bigint };
  'commit-size': { height: bigint };
  'false-block': undefined;
  'false-inclusion': undefined;
  'false-result': undefined;
  'header-hash': { height: bigint };
  'next-validators': { height: bigint };
  'no-quorum': { height: bigint };
  'proof-false-gap': undefined;
  'proof-malformed': undefined;
  'proof-wrong-key': undefined;
  'proof-wrong-root': undefined;
  'proof-wrong-value': undefined;
  'too-many-validators': { limit: number };
  'validator-address': undefined;
  'validators-hash': { height?: bigint };
  'wrong-height': { asked: bigint; given: bigint };
  'wrong-transaction': undefined;
}

import type { FailureCode } from '../../fault.ts';
import { revealInvisible } from '../../text.ts';

const MAX_LOG_LENGTH = 300;

/** Why a chain would not carry out a transaction. */
export interface Reason {
  code: FailureCode;
  message: string;
  /** The node's own text, made safe to show. Nothing proves it. */
  log: string;
}

/** By the SDK's code, and by the words that it logs: a failed simulation always has the same code. */
const KNOWN: [sdkCode: number | undefined, logged: RegExp, code: FailureCode, message: string][] = [
  [32, /account sequence mismatch/, 'wrong-sequence', 'Another transaction from this account is in its place in line.'],
  [13, /insufficient fee/, 'fee-too-low', 'The fee is too low.'],
  [11, /out of gas/, 'out-of-gas', 'It ran out of gas: its gas limit is too low for the work.'],
  [
    undefined,
    /fee limit exceeded|allowance expired|does not allow to pay fees|fee-grant not found/,
    'no-allowance',
    'The fee allowance is missing, used up, expired, or not for this kind of transaction.',
  ],
  [
    undefined,
    /insufficient stake for voting/,
    'rejected',
    'This chain lets an account vote only once it has staked enough.',
  ],
  [5, /insufficient funds/, 'insufficient-funds', 'The account does not have enough to spend.'],
  [
    undefined,
    /is not allowed to receive funds/,
    'blocked-recipient',
    'The chain does not let that address receive tokens.',
  ],
  [
    undefined,
    /transfers are currently disabled/,
    'sending-disabled',
    'The chain has switched off sending for that token.',
  ],
  [4, /signature verification failed/, 'unauthorized', 'A signature or a permission is not valid on this chain.'],
  [
    9,
    /does not exist: unknown address/,
    'no-account',
    'The chain does not know this account yet. It must first receive some tokens.',
  ],
  [30, /tx timeout height/, 'timed-out', 'Its time limit has passed.'],
  [42, /tx timeout\b/, 'timed-out', 'Its time limit has passed.'],
  [12, /memo too large/, 'memo-too-long', 'The memo is too long for this chain.'],
  [21, /tx too large/, 'too-large', 'It is too large for this chain.'],
  [41, /exceeds block max gas/, 'too-large', 'It is too large for this chain.'],
  [
    37,
    /unordered transactions are (not supported|disabled)/,
    'not-supported',
    'This chain does not support one of its options.',
  ],
  [
    2,
    /tx parse error/,
    'malformed',
    'The chain cannot read it. It may use an option or a message that this chain lacks.',
  ],
  [8, /invalid pubkey/, 'wrong-key', 'It was signed with a key that is not the account’s.'],
  [10, /invalid coins/, 'invalid-coins', 'One of its amounts is not valid.'],
];

function tidy(log: string): string {
  const bare = log
    .slice(0, 10 * MAX_LOG_LENGTH)
    .replace(
      /rpc error: code = \w+ desc = |failed to execute message; message index: \d+: | \[\S+:\d+\]| with gas used: .*/g,
      '',
    )
    .replace(/\s+/g, ' ');
  return revealInvisible(bare.slice(0, MAX_LOG_LENGTH)) + (bare.length > MAX_LOG_LENGTH ? '…' : '');
}

/** A code means something only with its codespace. Where it says nothing, the node's text decides the wording. */
export function reasonOf(error: { code: number; codespace: string; log: string }): Reason {
  const log = tidy(error.log);
  const byText = KNOWN.find(([, logged]) => logged.test(log));
  const byCode = error.codespace === 'sdk' ? KNOWN.find(([sdkCode]) => sdkCode === error.code) : undefined;
  // The SDK reports some failures under a broad code, such as a blocked recipient as "unauthorized".
  const known = byText && byText[0] === undefined ? byText : (byCode ?? byText);
  return { code: known?.[2] ?? 'rejected', message: known?.[3] ?? 'The chain does not allow it.', log };
}

/** The sequence that a node says comes next. It must never lead to a signature. */
export function claimedSequence(log: string): bigint | undefined {
  const digits = /account sequence mismatch[,:] expected (\d{1,19})\b/.exec(log)?.[1];
  return digits === undefined ? undefined : BigInt(digits);
}

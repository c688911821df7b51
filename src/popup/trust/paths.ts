import type { FailureCode, Problem } from '../../core/fault.ts';

const SCREENS = new Map<FailureCode, string>([
  ['chain-halted', '/trust/halted'],
  ['trust-lapsed', '/trust/renew'],
  ['trust-unreadable', '/trust/renew'],
  ['checkpoint-expired', '/trust/renew'],
  ['root-needs-consent', '/trust/too-few'],
  ['root-mismatch', '/trust/mismatch'],
  ['checkpoint-mismatch', '/trust/mismatch'],
  ['nodes-disagree', '/trust/mismatch'],
  ['wrong-chain', '/trust/chain-id'],
  ['clock-behind', '/trust/clock'],
  ['stale-header', '/trust/clock'],
]);

/** The screen that explains a problem and the way out of it, if one does. It takes the param `chainId`. */
export const trustPathFor = ({ code }: Pick<Problem, 'code'>): string | undefined => SCREENS.get(code);

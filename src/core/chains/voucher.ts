import { sha256 } from '@noble/hashes/sha2.js';
import { fromUtf8, toHex } from '../bytes.ts';

/** The denom of a token that came by `path`, such as `transfer/channel-0/uatom`. */
export const voucherDenom = (path: string): string => `ibc/${toHex(sha256(fromUtf8(path)))}`;

/** The same, from the numbers of the transfer channels that it came in by, the latest first. */
export const voucherOver = (channels: readonly number[], base: string): string =>
  voucherDenom([...channels.map((channel) => `transfer/channel-${channel}`), base].join('/'));

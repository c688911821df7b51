import type { SignMode } from '../proto/cosmos/tx.ts';

export interface SigningMethod {
  /** `device`: a wallet page talks to it, and hands back the signature. `others`: its transactions leave as files. */
  by: 'vault' | 'device' | 'others';
  /** The sign modes in which this wallet can get its signature, the usual one first. */
  modes: readonly SignMode[];
}

const IN_VAULT: SigningMethod = { by: 'vault', modes: ['direct', 'amino', 'direct-aux'] };
const BY_OTHERS: SigningMethod = { by: 'others', modes: [] };

const METHODS = {
  phrase: IN_VAULT,
  key: IN_VAULT,
  ledger: { by: 'device', modes: ['amino'] },
  keystone: { by: 'device', modes: ['direct', 'amino'] },
  watch: BY_OTHERS,
  multisig: BY_OTHERS,
} satisfies Record<string, SigningMethod>;
type Kinded = { kind: keyof typeof METHODS };

/** Whether and how an account signs. Nothing else, in the background or the popup, works that out from its kind. */
export const signingMethodOf = ({ kind }: Kinded): SigningMethod => METHODS[kind];

/** Whether this wallet can get the account's signature, from the vault or from a device. */
export const canSign = (account: Kinded): boolean => signingMethodOf(account).by !== 'others';

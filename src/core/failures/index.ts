// Each table maps a code to the values that it carries, or to `undefined` if it has none.
import type { ChainFailures } from './chain.ts';
import type { DeviceFailures } from './devices.ts';
import type { InputFailures } from './input.ts';
import type { KeyFailures } from './keys.ts';
import type { Lies } from './lies.ts';
import type { ServiceFailures } from './services.ts';
import type { TransactionFailures } from './transactions.ts';
import type { Unavailables } from './unavailable.ts';
import type { WalletFailures } from './wallet.ts';

export type { Lies };

/** No other node would do better, so the pool stops. */
export interface Stops
  extends ChainFailures,
    DeviceFailures,
    InputFailures,
    KeyFailures,
    ServiceFailures,
    TransactionFailures,
    WalletFailures {}

/** A code that is in two tables must carry the same values in both. */
export interface Failures extends Stops, Lies, Unavailables {}

export type Code = keyof Failures;
export type LieCode = keyof Lies;
export type UnavailableCode = keyof Unavailables;

type Family<C> = C extends `${infer First}-${string}` ? `${First}-*` : never;
export type CodePattern = Code | Family<Code>;

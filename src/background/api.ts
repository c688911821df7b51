// All that the wallet's pages know of the background: types, and the name of one channel.
import type { Problem } from '../core/fault.ts';
import type { routes } from './routes.ts';

export type { Basis } from '../core/proofs/index.ts';
export type { View } from './views.ts';

type Routes = typeof routes;
export type RouteName = keyof Routes;
export type Params<N extends RouteName> = NonNullable<Routes[N]['types']>['params'];
export type Result<N extends RouteName> = Awaited<ReturnType<Routes[N]['handle']>>;

export type Reply = { result: unknown } | { problem: Problem };

/** A `BroadcastChannel` of the extension's origin, which content scripts cannot join. It carries names, never data. */
export const CHANGES_CHANNEL = 'changes';

import type { Entry } from './entry.ts';
import * as pools from './osmosis-pools.ts';
import * as swaps from './osmosis-swaps.ts';

export const OSMOSIS_ENTRIES: Entry[] = [...Object.values(swaps), ...Object.values(pools)];

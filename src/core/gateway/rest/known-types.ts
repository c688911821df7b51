import * as p from '../../proto/index.ts';
import { ACCOUNT_TYPES } from '../../state/account-types.ts';
import { ExecLegacyContent } from '../../state/gov-types.ts';
import { TYPES } from '../../tx/registry.ts';

const stored = p.registry([...ACCOUNT_TYPES, ExecLegacyContent]);

/** What an `Any` in a REST reply may hold. */
export const KNOWN_TYPES: p.Registry = { ...TYPES, byTypeUrl: (url) => stored.byTypeUrl(url) ?? TYPES.byTypeUrl(url) };

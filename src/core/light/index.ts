export { askForClaims } from './claims.ts';
export { createLightClient } from './client.ts';
export { AGREEING_OPERATORS } from './limits.ts';
export { merkleRoot, merkleRootFrom } from './merkle.ts';
export type { Root, TrustedHeader } from './trusted-header.ts';
export type * from './types.ts';

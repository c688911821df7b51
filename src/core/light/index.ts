export { askForClaims } from './claims.ts';
export { createLightClient } from './client.ts';
export { type MerklePath, merkleRoot, merkleRootFrom } from './merkle.ts';
export type { Root, TrustedHeader } from './trusted-header.ts';
export type * from './types.ts';

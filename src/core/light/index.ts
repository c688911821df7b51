// Tags in brackets, such as [LCV-FUNC-VALID.2], name sections of CometBFT's light-client specification.

export { askForClaims } from './claims.ts';
export { createLightClient } from './client.ts';
export { AGREEING_OPERATORS } from './limits.ts';
export { merkleRoot, merkleRootFrom } from './merkle.ts';
export type { Root, TrustedHeader } from './trusted-header.ts';
export type * from './types.ts';

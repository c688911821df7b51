export { RpcError } from './answers.ts';
export type * from './claims.ts';
export type { Fetch } from './http.ts';
export * from './limits.ts';
export { createRpcNode } from './node.ts';
export { createPool } from './pool.ts';
export { watchAddress } from './prompts.ts';
export * from './schemas.ts';
export type * from './types.ts';

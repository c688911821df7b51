export type * from './claims.ts';
export * from './limits.ts';
export * from './schemas.ts';
export type * from './types.ts';

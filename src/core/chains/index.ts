export * from './address.ts';
export * from './amount.ts';
export * from './chain.ts';
export * from './explorer.ts';
export * from './identity.ts';
export * from './node-url.ts';
export * from './strategy.ts';
export * from './token.ts';

export * from './address.ts';
export * from './amount.ts';
export * from './chain.ts';
export * from './strategy.ts';

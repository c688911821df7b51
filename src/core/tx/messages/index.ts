// Whatever is exported here with a meaning is a message that Sextant can build, check and read.
export * from './bank.ts';
export * from './contract.ts';
export * from './distribution.ts';
export * from './gov.ts';
export * from './grants.ts';
export * from './staking.ts';
export * from './transfer.ts';
export * from './validator.ts';
export * from './vesting.ts';

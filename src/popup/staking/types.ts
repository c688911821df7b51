import type { ViewValue } from '../proof/index.ts';

export type Stakes = ViewValue<'staking.stakes'>;
export type Rewards = ViewValue<'staking.rewards'>;
export type Validator = ViewValue<'staking.validators'>['items'][number];
export type ValidatorDetails = NonNullable<ViewValue<'staking.validator'>>;
export type Conduct = ViewValue<'staking.conduct'>[string];
export type Unstaking = Stakes['unstakings'][number];
export type Move = Stakes['moves'][number];

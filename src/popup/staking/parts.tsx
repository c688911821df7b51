import type { JSX } from 'preact';
import { displayAmount } from '../../core/chains/index.ts';
import { navigate } from '../router.ts';
import { Avatar, Badge, formatDate, formatShare, Notice } from '../ui/index.ts';
import type { Obstacle } from './rules.ts';
import type { Validator } from './types.ts';

/** A fraction times 10^18, to four places of a percent: a slash for downtime is often 0.01%. */
export const formatRate = (fraction: bigint): string =>
  `${displayAmount((fraction + 5n * 10n ** 11n) / 10n ** 12n, 4)}%`;

export const formatPower = (tokens: bigint, total: bigint): string =>
  tokens * 10_000n < total ? '<0.01%' : formatShare(tokens, total);

export const openValidator = (chainId: string, address: string, from?: string): void =>
  navigate('/stake/validator', { chainId, address, from });

export const ValidatorAvatar = ({ validator, size }: { validator: Validator; size?: number }): JSX.Element => (
  <Avatar name={validator.name} seed={validator.address} size={size} />
);

/** Only what is wrong gets a badge. */
export function StandingBadge({
  validator,
  tombstoned,
}: {
  validator: Validator;
  tombstoned?: boolean;
}): JSX.Element | null {
  if (tombstoned) return <Badge tone="danger">Jailed for good</Badge>;
  if (validator.standing === 'jailed') return <Badge tone="danger">Jailed</Badge>;
  if (validator.standing === 'inactive') return <Badge tone="warning">Inactive</Badge>;
  return validator.slashedBefore ? <Badge tone="warning">Slashed before</Badge> : null;
}

export function ObstacleNotice({ obstacle: { reason, until } }: { obstacle: Obstacle }): JSX.Element {
  return (
    <Notice tone="warning">
      {reason} {until !== undefined && `Try again after ${formatDate(until)}.`}
    </Notice>
  );
}

import type { JSX } from 'preact';
import { Amount } from '../ui/index.ts';
import { PARTS, type Parts, type Token } from './totals.ts';

export const PART_NAMES = { available: 'Available', staked: 'Staked', unstaking: 'Unstaking', rewards: 'Rewards' };

interface FigureProps {
  token: Token;
  amount: bigint;
  large?: boolean;
  bare?: boolean;
  /** With every digit. */
  exact?: boolean;
}

/** An amount of a token that may lie on several chains. */
export function Figure({ token, amount, exact, ...look }: FigureProps): JSX.Element {
  const { key: denom, symbol, decimals } = token;
  return <Amount {...look} brief={!exact} coin={{ denom, amount }} chain={{ assets: [{ denom, symbol, decimals }] }} />;
}

/** What a total is made of. Where all of it is available, it draws nothing. */
export function PartsLine({ token, parts }: { token: Token; parts: Parts }): JSX.Element | null {
  if (parts.total === parts.available) return null;
  return (
    <span class="token-parts">
      {PARTS.filter((part) => parts[part] > 0n || part === 'available').map((part) => (
        <span key={part}>
          {PART_NAMES[part]} <Figure bare token={token} amount={parts[part]} />
        </span>
      ))}
    </span>
  );
}

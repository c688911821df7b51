import type { JSX } from 'preact';
import type { Result } from '../../background/api.ts';
import type { Chain } from '../../core/chains/index.ts';
import { type Options, TIERS, type Tier } from '../../core/tx/delivery/options.ts';
import { Address, Amount, Button, Notice, Segments, Select, Stack, shorten } from '../ui/index.ts';
import { symbolOf } from './fields.tsx';
import { MintOffer } from './mint.tsx';

export type Plan = Result<'send.plan'>;

export const TIER_NAMES: Record<Tier, string> = { low: 'Low', average: 'Average', high: 'High' };

interface FeeProps {
  chain: Chain;
  plan: Plan;
  options: Options;
  onChange(options: Options): void;
}

export function FeeChoice({ chain, plan, options, onChange }: FeeProps): JSX.Element {
  const tiers = plan.prepared && plan.tiers;
  const tokens = plan.feeDenoms.map((denom) => ({ value: denom, label: symbolOf(denom, chain) }));
  const granters = [...new Set([...(options.granter ? [options.granter] : []), ...plan.granters])];
  return (
    <Stack>
      {tiers && (
        <Segments
          label="Fee level"
          value={options.tier ?? 'average'}
          options={TIERS.map((tier) => ({
            value: tier,
            label: TIER_NAMES[tier],
            detail: <Amount brief coin={tiers[tier]} chain={chain} />,
          }))}
          onChange={(tier) => onChange({ ...options, tier })}
        />
      )}
      {tokens.length > 1 && (
        <Select
          label="Pay the fee in"
          value={options.feeDenom ?? plan.feeDenom}
          options={tokens}
          onChange={(feeDenom) => onChange({ ...options, feeDenom, feeAmount: undefined, gasPrice: undefined })}
        />
      )}
      {tokens.length === 1 && <MintOffer chain={chain} />}
      {granters.length > 0 && (
        <Select
          label="Fee paid by"
          value={options.granter ?? ''}
          options={[
            { value: '', label: 'This account' },
            ...granters.map((value) => ({ value, label: `Allowance from ${shorten(value, 12)}` })),
          ]}
          onChange={(granter) => onChange({ ...options, granter: granter || undefined })}
        />
      )}
    </Stack>
  );
}

/** Draws nothing unless someone's proven allowance would pay this fee. */
export function AllowanceOffer({ plan, options, onChange }: Omit<FeeProps, 'chain'>): JSX.Element | null {
  const [granter] = plan.granters;
  if (!granter || options.granter || options.payer) return null;
  const accept = (
    <Button small kind="secondary" onClick={() => onChange({ ...options, granter })}>
      Use the allowance
    </Button>
  );
  return (
    <Notice actions={accept}>
      <Address value={granter} /> has given you a fee allowance, which can pay this fee.
    </Notice>
  );
}

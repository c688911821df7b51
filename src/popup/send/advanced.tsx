import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Params } from '../../background/api.ts';
import { assetOf, type Chain } from '../../core/chains/index.ts';
import type { Options } from '../../core/tx/delivery/options.ts';
import { DEFAULT_GAS_ADJUSTMENT } from '../../core/tx/fees.ts';
import { Button, Checkbox, Section, Segments, Select, Sheet, Stack, Text, TextField } from '../ui/index.ts';
import { type FieldName, optionsOf, textsOf } from './advanced-fields.ts';
import { symbolOf } from './fields.tsx';

export type Waiting = NonNullable<Params<'send.confirm'>['mode']>;

const ENDS = [
  { value: 'send', label: 'Send' },
  { value: 'dry-run', label: 'Dry run' },
  { value: 'save', label: 'Save unsigned' },
] as const;

const MODES = [
  { value: 'direct', label: 'Direct' },
  { value: 'amino', label: 'Amino JSON' },
  { value: 'direct-aux', label: 'Direct-aux (with a fee payer)' },
] as const;

const WAITS = [
  { value: 'sync', label: 'A node’s check (sync)' },
  { value: 'async', label: 'Nothing (async)' },
  { value: 'proven', label: 'Proof of the result' },
] as const;

interface AdvancedProps {
  chain: Chain;
  feeDenom: string;
  options: Options;
  waiting: Waiting;
  onApply(options: Options, waiting: Waiting): void;
  onClose(): void;
}

/** Everything that the SDK's command line lets one set. */
export function AdvancedSheet({ chain, feeDenom, onApply, onClose, ...given }: AdvancedProps): JSX.Element {
  const setting = { chain, decimals: assetOf(feeDenom, chain).decimals };
  const [texts, setTexts] = useState(() => textsOf(given.options, setting));
  const [base, setBase] = useState(given.options);
  const [waiting, setWaiting] = useState(given.waiting);
  const [tried, setTried] = useState(false);
  const { options, errors } = optionsOf(texts, base, setting);
  const faulty = Object.keys(errors).length > 0;

  const field = (name: FieldName, label: string, extra: Partial<Parameters<typeof TextField>[0]> = {}): JSX.Element => (
    <TextField
      label={label}
      placeholder="Automatic"
      maxLength={200}
      {...extra}
      value={texts[name]}
      error={tried ? errors[name] : undefined}
      onInput={(text) => setTexts((all) => ({ ...all, [name]: text }))}
    />
  );
  const apply = (): void => {
    setTried(true);
    // A figure means something only with the token that it was typed for.
    const priced = options.feeAmount !== undefined || options.gasPrice !== undefined;
    if (!faulty) onApply(priced ? { ...options, feeDenom } : options, waiting);
  };
  const reset = (
    <Button kind="secondary" onClick={() => onApply({}, 'sync')}>
      Reset
    </Button>
  );
  const address = { look: 'mono', placeholder: 'None' } as const;

  return (
    <Sheet title="Advanced" onClose={onClose} submit={{ label: 'Apply', run: apply, beside: reset }}>
      <Segments
        label="What to do"
        value={base.end ?? 'send'}
        options={ENDS}
        onChange={(end) => setBase({ ...base, end })}
      />
      <Section title="Gas and fee">
        <Stack>
          <Text muted small>
            Gas measures a transaction’s work. The fee is the gas limit times the gas price.
          </Text>
          {field('gasLimit', 'Gas limit', { inputMode: 'numeric', placeholder: 'Simulated' })}
          {field('gasAdjustment', 'Gas adjustment', { inputMode: 'decimal', placeholder: DEFAULT_GAS_ADJUSTMENT })}
          {field('gasPrice', 'Gas price', { inputMode: 'decimal', aside: `in ${feeDenom.slice(0, 20)}` })}
          {field('feeAmount', 'Exact fee', { inputMode: 'decimal', aside: `in ${symbolOf(feeDenom, chain)}` })}
          <Checkbox checked={!!base.allowHighFee} onChange={(allowHighFee) => setBase({ ...base, allowHighFee })}>
            Allow a fee above the safety cap
          </Checkbox>
          {field('granter', 'Fee granter', { ...address, hint: 'Has given this account a fee allowance.' })}
          {field('payer', 'Fee payer', { ...address, hint: 'Must sign too, so the transaction is saved as a file.' })}
        </Stack>
      </Section>
      <Section title="Time limit and order">
        <Stack>
          {field('timeoutHeight', 'Last block', { inputMode: 'numeric' })}
          {field('timeoutTimestamp', 'Expires at', {
            type: 'datetime-local',
            hint: 'Needs a chain on Cosmos SDK 0.53 or later.',
          })}
          <Checkbox checked={!!base.unordered} onChange={(unordered) => setBase({ ...base, unordered })}>
            Unordered: use no sequence, where the chain allows it
          </Checkbox>
          {field('sequence', 'Sequence', { inputMode: 'numeric' })}
          {field('accountNumber', 'Account number', { inputMode: 'numeric' })}
        </Stack>
      </Section>
      <Section title="Signing and sending">
        <Stack>
          <Select
            label="Sign mode"
            value={base.mode ?? 'direct'}
            options={MODES}
            onChange={(mode) => setBase({ ...base, mode })}
          />
          <Select
            label="Wait for"
            value={waiting}
            options={WAITS}
            onChange={setWaiting}
            hint="Sextant follows it to its end either way."
          />
        </Stack>
      </Section>
    </Sheet>
  );
}

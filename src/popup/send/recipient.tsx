import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { type Chain, contractOf, decodeAddress, parseAddress } from '../../core/chains/index.ts';
import { Fault, type Problem } from '../../core/fault.ts';
import { useChain } from '../chains/index.ts';
import { call } from '../client.ts';
import { type Picked, RecipientPicker } from '../contacts/index.ts';
import { useAction, useQuery } from '../hooks.ts';
import { navigate } from '../router.ts';
import { Button, Foreign, Inline, Notice, ProblemNotice, Select, Stack, TextField } from '../ui/index.ts';
import type { FormProps, SendDraft } from './draft.tsx';
import { addressIn } from './memo-rules.ts';
import { readTyped } from './typed.ts';

type Candidate = Result<'ibc.destinations'>[number];

export interface Recipient {
  /** With `chain`, once the address is sound and its chain is known and switched on. */
  address: string | undefined;
  chain: Chain | undefined;
  problem: Problem | undefined;
  /** The chains that have such addresses, and the one that is meant. */
  candidates: Candidate[];
  meant: Candidate | undefined;
  /** It is not of the token's own chain. */
  abroad: boolean;
}

/** An address says only its prefix, which several chains may share. */
export function useRecipient(from: Chain, { recipient, toChainId, denom }: SendDraft): Recipient {
  const typed = addressIn(recipient);
  const prefix = typed && decodeAddress(typed).prefix;
  const others = useQuery('ibc.destinations', prefix ? { chainId: from.id, prefix } : null, { on: ['chains'] });
  const own = prefix === from.prefix ? { id: from.id, name: from.name, enabled: true } : undefined;
  const rivals = (others.data ?? []).filter(({ id, enabled }) => !own || enabled || id === toChainId);
  const candidates = own ? [own, ...rivals] : rivals;
  const on = candidates.filter(({ enabled }) => enabled);
  const [only, second] = on.length ? on : candidates;
  // Until the chains are listed, a choice of another must not read as this one.
  const waits = !others.data && (toChainId ?? from.id) !== from.id;
  const usual = waits ? undefined : (own ?? (second ? undefined : only));
  const meant = candidates.find(({ id }) => id === toChainId) ?? usual;
  const far = useChain(meant?.enabled && meant !== own ? meant.id : undefined);
  const chain = meant && (meant === own ? from : far.data);
  const abroad = !!prefix && (meant ? meant !== own : !own);

  const isUnknown = !prefix || others.data?.length === 0;
  const { value, fault } = readTyped(() => {
    const address = chain || isUnknown ? parseAddress(recipient, chain ?? from) : undefined;
    if (!abroad || !contractOf(denom)) return address;
    throw new Fault('address-other-chain', `This is a contract token, which can be sent only within ${from.name}.`);
  });
  return { address: value, chain, problem: fault ?? others.problem ?? far.problem, candidates, meant, abroad };
}

function SwitchOn({ id, name }: Candidate): JSX.Element {
  const switchOn = useAction(() => call('chains.switch', { chainId: id, enabled: true }));
  const button = (
    <Button small kind="secondary" busy={switchOn.busy} onClick={switchOn.run}>
      Switch it on
    </Button>
  );
  return (
    <>
      <Notice title={<Foreign text={`${name} is switched off`} />} actions={button}>
        This address is on <Foreign text={name} />. Sextant needs that chain to check the way there and to prove
        delivery. Its nodes will see your address on it.
      </Notice>
      <ProblemNotice problem={switchOn.problem} />
    </>
  );
}

interface FieldProps extends Pick<FormProps, 'chain' | 'account' | 'draft' | 'edit'> {
  recipient: Recipient;
  /** Who it is. */
  hint: ComponentChildren;
  tried: boolean;
  onChange(typed: string, picked?: Picked): void;
}

export function RecipientField(props: FieldProps): JSX.Element {
  const { chain, account, draft, edit, recipient, hint, tried, onChange } = props;
  const { problem, candidates, meant, abroad } = recipient;
  // A field is not scolded while it is first being typed.
  const [left, setLeft] = useState(!!draft.recipient);
  const on = meant?.name ?? (abroad ? undefined : chain.name);
  return (
    <Stack gap={2}>
      <TextField
        label="Recipient"
        aside={on && <Foreign text={`on ${on}`} />}
        look="mono"
        wraps
        placeholder="An address on any chain"
        maxLength={2000}
        autoFocus
        value={draft.recipient}
        error={tried || left || abroad ? problem?.message : undefined}
        hint={hint}
        end={
          <RecipientPicker
            chain={chain}
            sender={account}
            abroad={!contractOf(draft.denom)}
            onPick={(picked) => onChange(picked.address, picked)}
          />
        }
        onInput={onChange}
        onBlur={() => setLeft(!!draft.recipient)}
      />
      {problem?.code === 'address-other-chain' && candidates.length === 0 && (
        <Inline>
          <Button small kind="secondary" onClick={() => navigate('/chains/add')}>
            Add its chain
          </Button>
        </Inline>
      )}
      {!problem && candidates.length > 1 && (
        <Select
          label="Its chain"
          hint="Several chains have such addresses. Be sure which one the recipient means."
          error={tried && !meant ? 'Choose the chain that the recipient means.' : undefined}
          value={meant?.id ?? ''}
          options={[
            ...(meant ? [] : [{ value: '', label: 'Choose…' }]),
            ...candidates.map(({ id, name }) => ({ value: id, label: name })),
          ]}
          onChange={(toChainId) => edit({ toChainId, channel: undefined })}
        />
      )}
      {!problem && meant?.enabled === false && <SwitchOn {...meant} />}
    </Stack>
  );
}

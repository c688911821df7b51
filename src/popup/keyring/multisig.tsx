import { Plus, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import type { Chain } from '../../core/chains/index.ts';
import { MAX_MEMBERS } from '../../core/keys/multisig.ts';
import { call } from '../client.ts';
import { RecipientPicker } from '../contacts/index.ts';
import { ChainSwitcher, useCurrentChain, WithCurrentChain } from '../current-chain.tsx';
import { useAction } from '../hooks.ts';
import {
  Address,
  Button,
  Checkbox,
  Disclosure,
  Fact,
  Facts,
  IconButton,
  Notice,
  Screen,
  Segments,
  Select,
  Sheet,
  Text,
  TextField,
} from '../ui/index.ts';
import { announceAdded, NameField } from './add-account.tsx';

type Plan = Result<'keyring.planMultisig'>;

/** The SDK's default for how many keys one transaction may carry. */
const USUAL_KEY_LIMIT = 7;
const MODES = [
  { value: 'new', label: 'New' },
  { value: 'existing', label: 'Existing' },
] as const;

function PlanSheet({ plan, onClose }: { plan: Plan; onClose: () => void }): JSX.Element {
  const { multisig, address, members } = plan;
  const [name, setName] = useState('');
  const add = useAction(() =>
    call('keyring.add', { source: { kind: 'multisig', ...multisig }, name }).then(announceAdded),
  );

  return (
    <Sheet
      title={`${multisig.threshold} of ${members.length} must sign`}
      onClose={onClose}
      submit={{ label: 'Add account', ...add }}
    >
      {members.length > USUAL_KEY_LIMIT && (
        <Notice tone="danger" title="Tokens sent here may be stuck">
          Most chains refuse every transaction of a multisig with more than {USUAL_KEY_LIMIT} members.
        </Notice>
      )}
      <Text muted>Before anyone sends tokens here, check that every member sees this same address.</Text>
      <Facts>
        <Fact label="The multisig’s address" wide>
          <Address value={address} full />
        </Fact>
        {members.map(({ address, own }, place) => (
          <Fact key={address} label={`Member ${place + 1}${own ? ` (your “${own}”)` : ''}`} wide>
            <Address value={address} full />
          </Fact>
        ))}
      </Facts>
      <NameField value={name} onInput={setName} />
    </Sheet>
  );
}

interface Setup {
  members: string[];
  threshold: number;
  keepOrder: boolean;
}

function MemberFields({
  chain,
  setup,
  onChange,
}: {
  chain: Chain;
  setup: Setup;
  onChange: (setup: Setup) => void;
}): JSX.Element {
  const { members, threshold, keepOrder } = setup;
  const setMembers = (next: string[]): void =>
    onChange({ ...setup, members: next, threshold: Math.min(threshold, next.length) });
  return (
    <>
      {members.map((member, place) => (
        <TextField
          key={place}
          label={`Member ${place + 1}`}
          look="mono"
          placeholder="Address or public key"
          value={member}
          onInput={(typed) => setMembers(members.with(place, typed))}
          end={
            <>
              <RecipientPicker chain={chain} onPick={({ address }) => setMembers(members.with(place, address))} />
              {members.length > 2 && (
                <IconButton
                  icon={X}
                  label={`Remove member ${place + 1}`}
                  onClick={() => setMembers(members.toSpliced(place, 1))}
                />
              )}
            </>
          }
        />
      ))}
      <Button
        kind="secondary"
        small
        icon={Plus}
        disabled={members.length >= MAX_MEMBERS}
        onClick={() => setMembers([...members, ''])}
      >
        Add a member
      </Button>
      <Select
        label="Signatures needed"
        value={String(threshold)}
        options={members.map((_, place) => ({ value: String(place + 1), label: `${place + 1} of ${members.length}` }))}
        onChange={(value) => onChange({ ...setup, threshold: Number(value) })}
      />
      <Disclosure title="Advanced">
        <Checkbox checked={keepOrder} onChange={(checked) => onChange({ ...setup, keepOrder: checked })}>
          Keep the members in this order, as the command line’s --nosort does. The order changes the address.
        </Checkbox>
      </Disclosure>
    </>
  );
}

export function NewMultisig(): JSX.Element {
  const { chain } = useCurrentChain();
  const [mode, setMode] = useState<'new' | 'existing'>('new');
  const [setup, setSetup] = useState<Setup>({ members: ['', ''], threshold: 2, keepOrder: false });
  const [text, setText] = useState('');
  const [plan, setPlan] = useState<Plan>();
  const review = useAction(async (chainId: string) =>
    setPlan(
      await (mode === 'new'
        ? call('keyring.planMultisig', { chainId, ...setup })
        : call('keyring.findMultisig', { chainId, text })),
    ),
  );

  return (
    <Screen
      title="Multisig"
      back
      actions={<ChainSwitcher />}
      submit={chain && { label: 'Review', ...review, run: () => review.run(chain.id) }}
    >
      <WithCurrentChain>
        {(chain) => (
          <>
            <Text muted>A multisig is a shared account. Its tokens move only when enough of its members sign.</Text>
            <Segments label="Kind of multisig" hideLabel value={mode} options={MODES} onChange={setMode} />
            {mode === 'new' ? (
              <MemberFields chain={chain} setup={setup} onChange={setSetup} />
            ) : (
              <TextField
                label="Its address or public key"
                look="mono"
                rows={4}
                value={text}
                onInput={setText}
                hint="An address works once the multisig has sent something. Until then, paste what “keys show” prints."
              />
            )}
          </>
        )}
      </WithCurrentChain>
      {plan && <PlanSheet plan={plan} onClose={() => setPlan(undefined)} />}
    </Screen>
  );
}

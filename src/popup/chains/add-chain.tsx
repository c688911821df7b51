import type { ComponentProps, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Chain, hasSameAddresses, SECP256K1_TYPE_URL } from '../../core/chains/index.ts';
import { call } from '../client.ts';
import { type Action, useAction, useQuery } from '../hooks.ts';
import { goBack, navigate, type ScreenProps } from '../router.ts';
import {
  Button,
  Loading,
  Notice,
  ProblemNotice,
  Screen,
  Section,
  Select,
  SkeletonList,
  Stack,
  Text,
  TextField,
  toast,
} from '../ui/index.ts';
import {
  BLANK_FORM,
  type ChainForm,
  type FormErrors,
  formLike,
  formOf,
  KEY_KINDS,
  nodesIn,
  readEdit,
  readForm,
} from './chain-form.ts';
import { useChain } from './hooks.ts';
import { HostAccessNotice } from './host-access.tsx';

type Bound = Pick<ComponentProps<typeof TextField>, 'value' | 'error' | 'onInput'>;

interface FieldsProps {
  form: ChainForm;
  bind(name: keyof ChainForm): Bound;
  edit(change: Partial<ChainForm>): void;
}

/** The first node can fill the form in, which saves typing but proves nothing. */
function NodeFields({ form, bind, edit }: FieldsProps): JSX.Element {
  const [asked, setAsked] = useState<{ nodes: Chain['nodes']; answered: boolean }>({ nodes: [], answered: false });
  const lookUp = useAction(async () => {
    const nodes = nodesIn(form.nodes);
    setAsked({ nodes, answered: false });
    const { chainId, decimals, ...claims } = await call('chains.describe', { url: nodes[0]?.url ?? '' });
    const given = Object.entries({ ...claims, id: chainId, decimals: decimals?.toString() });
    edit(Object.fromEntries(given.filter(([, value]) => value)));
    setAsked({ nodes, answered: true });
  });
  return (
    <Stack>
      <TextField
        label="Nodes"
        rows={3}
        placeholder="https://rpc.example.org"
        hint="The RPC addresses of the chain’s servers, one a line. They will see your address."
        autoFocus
        {...bind('nodes')}
      />
      <Button kind="secondary" busy={lookUp.busy} onClick={() => lookUp.run()}>
        Fill in from the first node
      </Button>
      <ProblemNotice problem={lookUp.problem} />
      <HostAccessNotice nodes={asked.nodes} />
      {asked.answered && (
        <Notice tone="warning" title="This is only the node’s word">
          Check it against the chain’s own documents, above all the decimals.
        </Notice>
      )}
    </Stack>
  );
}

function KeyFields({ form, bind, edit }: FieldsProps): JSX.Element {
  const { pubKeyTypeUrl: value } = form;
  const isKnown = KEY_KINDS.some((kind) => kind.value === value);
  return (
    <>
      <Select
        label="Kind of key"
        value={value}
        options={isKnown ? KEY_KINDS : [...KEY_KINDS, { value, label: 'Ethereum style (the chain’s own)' }]}
        onChange={(pubKeyTypeUrl) =>
          edit({ pubKeyTypeUrl, coinType: pubKeyTypeUrl === SECP256K1_TYPE_URL ? '118' : '60' })
        }
      />
      <TextField
        label="Coin type"
        inputMode="numeric"
        hint="Another coin type gives another address."
        {...bind('coinType')}
      />
    </>
  );
}

function ChainFields({ form, bind, edit, hasId }: FieldsProps & { hasId?: boolean }): JSX.Element {
  return (
    <>
      <Section title="Chain">
        <Stack>
          <TextField label="Name" placeholder="Example" {...bind('name')} />
          {hasId && <TextField label="Chain ID" placeholder="example-1" {...bind('id')} />}
          <TextField label="Address prefix" placeholder="cosmos" {...bind('prefix')} />
          <KeyFields {...{ form, bind, edit }} />
        </Stack>
      </Section>
      <Section title="Main token">
        <Stack>
          <TextField label="Symbol" placeholder="ATOM" {...bind('symbol')} />
          <TextField label="Denom" placeholder="uatom" hint="The name of its smallest unit." {...bind('denom')} />
          <TextField label="Decimals" placeholder="6" inputMode="numeric" {...bind('decimals')} />
          <TextField
            label="Lowest gas price"
            placeholder="0.025"
            inputMode="decimal"
            hint="In the smallest unit."
            {...bind('gasPrice')}
          />
        </Stack>
      </Section>
    </>
  );
}

type Read = ReturnType<typeof readForm>;

/** A chain is held to its nodes' word before `save` gets it. */
function useChainForm(
  initial: ChainForm,
  read: (form: ChainForm) => Read,
  save: (read: Exclude<Read, { errors: unknown }>) => Promise<void>,
): { fields: FieldsProps; action: Action<[]> } {
  const [form, setForm] = useState(initial);
  const [errors, setErrors] = useState<FormErrors>({});
  const action = useAction(async () => {
    const result = read(form);
    if ('errors' in result) return setErrors(result.errors);
    await call('chains.check', { chain: result.chain });
    await save(result);
  });
  const edit = (change: Partial<ChainForm>): void => {
    setForm((current) => ({ ...current, ...change }));
    setErrors((current) => Object.fromEntries(Object.entries(current).filter(([name]) => !(name in change))));
    action.clear();
  };
  const bind: FieldsProps['bind'] = (name) => ({
    value: form[name],
    error: errors[name],
    onInput: (typed) => edit({ [name]: typed }),
  });
  return { fields: { form, bind, edit }, action };
}

function Form({ initial, like }: { initial: ChainForm; like?: Chain }): JSX.Element {
  const { fields, action } = useChainForm(
    initial,
    (form) => readForm(form, like),
    async (read) => {
      await call('chains.add', read);
      toast('Chain added');
      navigate('/chains/chain', { chainId: read.chain.id }, { replace: true });
    },
  );
  const { bind } = fields;
  return (
    <Screen title="Add a chain" back submit={{ label: 'Add chain', ...action }}>
      <NodeFields {...fields} />
      <ChainFields {...fields} hasId />
      <Section
        title="Starting point"
        aside={
          <Text muted small>
            Optional
          </Text>
        }
      >
        <Stack>
          <Text muted small>
            A recent block, from a source that you trust. Sextant checks all later blocks against it. Without one,
            Sextant starts from what the nodes above agree on.
          </Text>
          <TextField label="Block height" inputMode="numeric" {...bind('height')} />
          <TextField label="Block hash" look="mono" rows={2} {...bind('hash')} />
        </Stack>
      </Section>
    </Screen>
  );
}

/** With the params `like` and `id`, it starts as a copy of a chain that has taken a new ID. */
export function AddChainScreen({ params: { like, id = '' } }: ScreenProps): JSX.Element {
  const { data, problem } = useChain(like);
  if (data) return <Form key="like" initial={formLike(data, id)} like={data} />;
  if (!like || problem) return <Form initial={BLANK_FORM} />;
  return (
    <Screen title="Add a chain" back>
      <SkeletonList />
    </Screen>
  );
}

function EditForm({ chain }: { chain: Chain }): JSX.Element {
  const { fields, action } = useChainForm(
    formOf(chain),
    (form) => readEdit(form, chain),
    async (read) => {
      await call('chains.edit', { chain: read.chain });
      toast('Chain saved');
      goBack();
    },
  );
  const read = readEdit(fields.form, chain);
  return (
    <Screen title="Edit chain" back submit={{ label: 'Save', ...action }}>
      {'chain' in read && !hasSameAddresses(read.chain, chain) && (
        <Notice tone="warning" title="Your addresses on this chain will change">
          Tokens at the old ones stay there, and show again if you change this back. Sites will have to connect again.
        </Notice>
      )}
      <ChainFields {...fields} />
    </Screen>
  );
}

export function EditChainScreen({ params: { chainId = '' } }: ScreenProps): JSX.Element {
  const { data, problem } = useQuery('chains.own', { chainId });
  if (data) return <EditForm chain={data} />;
  return (
    <Screen title="Edit chain" back>
      <Loading problem={problem} rows={4} />
    </Screen>
  );
}

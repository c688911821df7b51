import { signal } from '@preact/signals';
import { SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { MINUTE, toMillis } from '../../core/time.ts';
import { ProofLine, useView, ViewNotice } from '../proof/index.ts';
import type { ScreenProps } from '../router.ts';
import {
  Badge,
  Button,
  Empty,
  Foreign,
  Inline,
  List,
  Notice,
  Row,
  Screen,
  Select,
  SkeletonList,
  Stack,
  Text,
  TextField,
} from '../ui/index.ts';
import { annotate, arrange, type Listed, ORDERS, type Order, powerOf } from './order.ts';
import { formatPower, formatRate, openValidator, StandingBadge, ValidatorAvatar } from './parts.tsx';

const PAGE = 30;
const REFRESH = { everyMs: toMillis(5n * MINUTE) };
const GROUPS = [
  { value: 'active', label: 'Active' },
  { value: 'all', label: 'All' },
] as const;

// These outlive the screen, so that the list is as it was left after a look at one validator.
const SEED = crypto.randomUUID();
const choices = signal<{ search: string; order: Order; group: 'active' | 'all' }>({
  search: '',
  order: 'shuffled',
  group: 'active',
});
const choose = (change: Partial<typeof choices.value>): void => {
  choices.value = { ...choices.value, ...change };
};

function ValidatorRow({
  validator,
  power,
  onClick,
}: {
  validator: Listed;
  power: bigint;
  onClick: () => void;
}): JSX.Element {
  const { conduct, standing, tokens } = validator;
  return (
    <Row
      lead={<ValidatorAvatar validator={validator} />}
      title={<Foreign text={validator.name} />}
      detail={
        <>
          {standing === 'active' && `${formatPower(tokens, power)} of all stake`}
          {standing === 'active' && conduct && <span class="stack">Missed blocks: {`${conduct.missed}`}</span>}
          <span class="inline wrap gap-1">
            <StandingBadge validator={validator} tombstoned={conduct?.tombstoned} />
            {validator.topThird && <Badge>Among the largest</Badge>}
            {validator.namesake && <Badge tone="warning">Name not unique</Badge>}
          </span>
        </>
      }
      value={formatRate(validator.commission)}
      valueDetail="commission"
      onClick={onClick}
    />
  );
}

/** With `from`, it picks where to move the stake that is with that validator. */
export function ValidatorsScreen({ params: { chainId = '', from } }: ScreenProps): JSX.Element {
  const view = useView('staking.validators', { chainId }, REFRESH);
  // It waits for the list, which would otherwise share the node's time with it.
  const conduct = useView('staking.conduct', view.value ? { chainId } : null, REFRESH);
  const [shown, setShown] = useState(PAGE);
  const { search, order, group } = choices.value;

  const all = useMemo(() => annotate(view.value?.items ?? [], conduct.value ?? {}, SEED), [view.value, conduct.value]);
  const offered = all.filter(({ address, standing }) => address !== from && (group === 'all' || standing === 'active'));
  const found = arrange(offered, order, search);
  const power = powerOf(all);

  return (
    <Screen title={from ? 'Move stake to' : 'Choose a validator'} back>
      <Stack gap={2}>
        <Text muted>Validators run the chain. Each keeps a share of your rewards, its commission.</Text>
        <TextField
          label="Search validators"
          hideLabel
          type="search"
          placeholder="Search by name or address"
          maxLength={200}
          value={search}
          onInput={(typed) => choose({ search: typed })}
        />
        <Inline fit="first">
          <Select
            label="Order"
            hideLabel
            value={order}
            options={ORDERS}
            onChange={(value) => choose({ order: value })}
          />
          <Select
            label="Show"
            hideLabel
            value={group}
            options={GROUPS}
            onChange={(value) => choose({ group: value })}
          />
        </Inline>
        <ProofLine view={view} />
      </Stack>
      <ViewNotice view={view} />
      {!view.problem && conduct.problem && (
        <Notice tone="warning" title="Missed blocks could not be updated">
          {conduct.problem.message}
        </Notice>
      )}
      {!view.value && !view.problem && <SkeletonList rows={6} />}
      {found.length > 0 && (
        <List>
          {found.slice(0, shown).map((validator) => (
            <ValidatorRow
              key={validator.address}
              validator={validator}
              power={power}
              onClick={() => openValidator(chainId, validator.address, from)}
            />
          ))}
        </List>
      )}
      {found.length > shown && (
        <Button kind="quiet" onClick={() => setShown(shown + PAGE)}>
          Show more of the {found.length}
        </Button>
      )}
      {view.value && found.length === 0 && (
        <Empty icon={SearchX} tone="neutral" title="No validator matches">
          {group === 'active' && (
            <Button kind="secondary" onClick={() => choose({ group: 'all' })}>
              Include inactive ones
            </Button>
          )}
        </Empty>
      )}
      {view.value?.complete === false && (
        <Notice title="The list is cut short">This chain has more validators than Sextant checks at once.</Notice>
      )}
    </Screen>
  );
}

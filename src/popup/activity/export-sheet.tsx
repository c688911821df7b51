import { Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { canSign } from '../../core/keys/signing-method.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { useWallet } from '../keyring/index.ts';
import {
  Button,
  Checkbox,
  Foreign,
  formatNumber,
  Meter,
  Notice,
  Segments,
  Select,
  Sheet,
  Stack,
  saveFile,
  Text,
  TextField,
} from '../ui/index.ts';
import { rangeOf } from './range.ts';
import { type Job, NO_ROWS, type Stage, useExport } from './use-export.ts';

const FORMATS = [
  { value: 'tax', label: 'For tax' },
  { value: 'list', label: 'Plain list' },
] as const;

function Progress({ stage: { job, done, books } }: { stage: Stage & { name: 'reading' } }): JSX.Element {
  const { data } = useQuery('activity.list', { ...job.scope, ...NO_ROWS }, { on: ['activity'] });
  const found = (data?.books ?? books).reduce((sum, { count }) => sum + count, 0);
  return (
    <Stack gap={2}>
      <strong role="status">
        Reading the histories: {done} of {books.length} done
      </strong>
      <Meter part={BigInt(done)} whole={BigInt(books.length)} />
      <Text muted small>
        Entries so far: {formatNumber(BigInt(found))}. They are kept if you stop.
      </Text>
    </Stack>
  );
}

function Outcome({ stage, chains }: { stage: Stage; chains: Chain[] }): JSX.Element {
  if (stage.name === 'reading') return <Progress stage={stage} />;
  if (stage.name === 'saved') {
    if (stage.isShort)
      return (
        <Notice tone="warning" title="Saved">
          The file says which histories are incomplete.
        </Notice>
      );
    return stage.books.every(({ reconciliation }) => reconciliation?.addsUp) ? (
      <Notice tone="good" title="Saved">
        The entries add up to what you hold.
      </Notice>
    ) : (
      <Notice tone="warning" title="Saved, but it does not add up">
        The file’s last rows state the amounts that are unexplained.
      </Notice>
    );
  }
  const names = stage.lacking.map(
    ({ accountName, chainId }) => `${accountName} on ${chains.find(({ id }) => id === chainId)?.name}`,
  );
  return (
    <Notice tone="warning" title={stage.stopped ? 'Stopped. No file was saved' : 'Not everything could be read'}>
      Not read to the end: <Foreign text={names.slice(0, 5).join('; ')} />
      {names.length > 5 && ` and ${names.length - 5} more`}. {!stage.stopped && stage.lacking[0]?.problem?.message}
    </Notice>
  );
}

interface ExportProps {
  chains: Chain[];
  /** What a plain list is of at first. */
  accountId: string;
  chainId: string;
  onClose: () => void;
}

export function ExportSheet({ chains, onClose, ...first }: ExportProps): JSX.Element {
  const { accounts } = useWallet();
  // As on Home, a watched or multisig account's money is not the user's alone.
  const own = accounts.filter((account) => canSign(account) || account.id === first.accountId).map(({ id }) => id);
  const [form, setForm] = useState({ ...first, format: 'tax' as 'tax' | 'list', first: '', last: '', accountIds: own });
  const { stage, start, saveAnyway, stop, reset } = useExport();
  const edit = (change: Partial<typeof form>): void => {
    setForm({ ...form, ...change });
    reset();
    action.clear();
  };

  function jobOf({ format, first, last, accountIds, accountId, chainId }: typeof form): Job {
    if (format === 'list') {
      const save = async (): Promise<void> => {
        const { address } = await call('keyring.account', { chainId, id: accountId });
        saveFile(`${address}.csv`, await call('activity.csv', { accountId, chainId }), 'text/csv');
      };
      return { scope: { accountIds: [accountId], chainId }, save };
    }
    const range = rangeOf(first, last);
    const name = `sextant-tax${first && `-from-${first}`}${last && `-to-${last}`}.csv`;
    const save = async (): Promise<void> =>
      saveFile(name, await call('activity.taxCsv', { accountIds, ...range }), 'text/csv');
    return { scope: { accountIds }, save };
  }

  const action = useAction((anyway?: true) => (anyway ? saveAnyway() : start(jobOf(form))));
  const isReading = stage?.name === 'reading';
  const beside = (isReading || stage?.name === 'short') && (
    <Button kind="secondary" onClick={() => (isReading ? stop() : action.run(true))}>
      {isReading ? 'Stop' : 'Save anyway'}
    </Button>
  );
  const toggle = (id: string, on: boolean): void =>
    edit({ accountIds: on ? [...form.accountIds, id] : form.accountIds.filter((each) => each !== id) });
  return (
    <Sheet
      title="Export"
      onClose={onClose}
      submit={{ ...action, run: () => action.run(), label: 'Export CSV', icon: Download, beside }}
    >
      {stage && <Outcome stage={stage} chains={chains} />}
      {!isReading && (
        <Segments
          label="File"
          hideLabel
          value={form.format}
          options={FORMATS}
          onChange={(format) => edit({ format })}
        />
      )}
      {!isReading && form.format === 'tax' && (
        <>
          <Text muted small>
            A row for each amount, on every chain that is switched on, in Koinly’s universal format. Days are in UTC.
            Leave them empty for all time.
          </Text>
          <TextField label="First day" type="date" value={form.first} onInput={(first) => edit({ first })} />
          <TextField label="Last day" type="date" value={form.last} onInput={(last) => edit({ last })} />
          {accounts.length > 1 && (
            <fieldset class="stack gap-2">
              <legend class="field-label">Accounts</legend>
              {accounts.map(({ id, name, kind }) => (
                <Checkbox key={id} checked={form.accountIds.includes(id)} onChange={(on) => toggle(id, on)}>
                  <Foreign text={name} />
                  {kind === 'watch' && ' (watched)'}
                </Checkbox>
              ))}
            </fieldset>
          )}
        </>
      )}
      {!isReading && form.format === 'list' && (
        <>
          <Text muted small>
            A row for each transaction of one account on one chain.
          </Text>
          <Select
            label="Account"
            value={form.accountId}
            options={accounts.map(({ id, name }) => ({ value: id, label: name }))}
            onChange={(accountId) => edit({ accountId })}
          />
          <Select
            label="Chain"
            value={form.chainId}
            options={chains.map(({ id, name }) => ({ value: id, label: name }))}
            onChange={(chainId) => edit({ chainId })}
          />
        </>
      )}
    </Sheet>
  );
}

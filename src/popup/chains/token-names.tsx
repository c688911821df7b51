import { Plus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Asset } from '../../core/chains/index.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import type { ScreenProps } from '../router.ts';
import { Button, Foreign, IconButton, List, Loading, Row, Screen, Sheet, Text, TextField, toast } from '../ui/index.ts';
import { assetIn } from './chain-form.ts';
import { CHAINS_CHANGED } from './hooks.ts';

interface SheetProps {
  chainId: string;
  /** With no symbol, it is a new name. */
  asset: Partial<Asset>;
  onClose: () => void;
}

function NameSheet({ chainId, asset, onClose }: SheetProps): JSX.Element {
  const isNew = asset.symbol === undefined;
  const [form, setForm] = useState({
    denom: asset.denom ?? '',
    symbol: asset.symbol ?? '',
    decimals: `${asset.decimals ?? ''}`,
  });
  const change = useAction(async (how: 'save' | 'remove') => {
    if (how === 'remove') await call('chains.unnameToken', { chainId, denom: form.denom });
    else await call('chains.nameToken', { chainId, asset: assetIn(form) });
    toast(how === 'remove' ? 'Name removed' : 'Name saved');
    onClose();
  });
  const bind = (name: keyof typeof form): { value: string; onInput(typed: string): void } => ({
    value: form[name],
    onInput(typed) {
      setForm((current) => ({ ...current, [name]: typed }));
      change.clear();
    },
  });
  const remove = !isNew && (
    <Button kind="danger" onClick={() => change.run('remove')}>
      Remove
    </Button>
  );
  return (
    <Sheet
      title="Name a token"
      onClose={onClose}
      submit={{ label: 'Save', ...change, run: () => change.run('save'), beside: remove }}
    >
      {isNew ? (
        <TextField
          label="Denom"
          placeholder="uatom"
          hint="The name of its smallest unit."
          autoFocus
          {...bind('denom')}
        />
      ) : (
        <Text mono small>
          {form.denom}
        </Text>
      )}
      <TextField label="Symbol" placeholder="ATOM" {...bind('symbol')} />
      <TextField
        label="Decimals"
        placeholder="6"
        inputMode="numeric"
        hint="With the wrong number, you would send more or less than you see."
        {...bind('decimals')}
      />
    </Sheet>
  );
}

/** For a chain that was added by hand. With the param `denom`, it opens on naming that token. */
export function TokenNamesScreen({ params: { chainId = '', denom } }: ScreenProps): JSX.Element {
  const { data, problem } = useQuery('chains.own', { chainId }, CHAINS_CHANGED);
  const [opened, setOpened] = useState<Partial<Asset> | undefined>(denom ? { denom } : undefined);
  return (
    <Screen
      title="Token names"
      back
      actions={data && <IconButton icon={Plus} label="Name a token" onClick={() => setOpened({})} />}
    >
      <Text muted>A token with no name shows as unknown, in its smallest unit. Names are your own word.</Text>
      {data ? (
        <List>
          {data.assets.map((asset) => (
            <Row
              key={asset.denom}
              title={<Foreign text={asset.symbol} />}
              detail={`${asset.decimals} decimals · ${asset.denom}`}
              onClick={() => setOpened(asset)}
            />
          ))}
        </List>
      ) : (
        <Loading problem={problem} rows={2} />
      )}
      {data && opened && <NameSheet chainId={chainId} asset={opened} onClose={() => setOpened(undefined)} />}
    </Screen>
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { fromUtf8 } from '../../core/bytes.ts';
import { Fault } from '../../core/fault.ts';
import { openTxFile } from '../../core/tx/files/open.ts';
import type { Signing } from '../../core/tx/signing/signers.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { navigate } from '../router.ts';
import { Button, Checkbox, Screen, Select, Sheet, Text } from '../ui/index.ts';
import { FileInput } from './file-input.tsx';

interface Chainless {
  signing: Signing;
  chains: Result<'transactions.likelyChains'>;
}

async function show({ tx, signers }: Signing, chainId: string, offline: boolean): Promise<void> {
  const id = await call('transactions.add', { chainId, tx, signers, offline });
  navigate('/transactions/one', { id }, { replace: true });
}

/** It is always asked, as a test network and its main one have the same addresses. */
function ChainSheet(props: Chainless & { offline: boolean; onClose: () => void }): JSX.Element {
  const { signing, chains, offline, onClose } = props;
  const [chainId, setChainId] = useState(chains[0]?.id ?? '');
  const add = useAction(() => show(signing, chainId, offline));
  const options = chains.map(({ id, name }) => ({ value: id, label: `${name} (${id})` }));

  return (
    <Sheet title="Which chain is it for?" onClose={onClose} submit={{ label: 'Review', ...add }}>
      <Text muted>The file does not say. A signature counts on the chain that you choose, and on no other.</Text>
      <Select label="Chain" value={chainId} options={options} onChange={setChainId} />
    </Sheet>
  );
}

export function OpenScreen(): JSX.Element {
  const [text, setText] = useState('');
  const [offline, setOffline] = useState(!navigator.onLine);
  const [chainless, setChainless] = useState<Chainless>();
  const open = useAction(async (read: () => Uint8Array | Promise<Uint8Array>) => {
    const file = openTxFile(await read());
    if (file.kind === 'signatures') {
      throw new Fault('file-kind', 'That is only a signature. Open its transaction, and add the signature there.');
    }
    if (file.chainId !== undefined) return show(file, file.chainId, offline);
    setChainless({ signing: file, chains: await call('transactions.likelyChains', { bodyBytes: file.tx.bodyBytes }) });
  });

  return (
    <Screen
      title="Open a transaction"
      back
      submit={{
        label: 'Open',
        ...open,
        run: () => open.run(() => fromUtf8(text)),
        problemTitle: 'It could not be opened',
        disabled: text.trim() === '',
        beside: open.problem?.code === 'chain-unknown' && (
          <Button kind="secondary" onClick={() => navigate('/chains/add')}>
            Add the chain
          </Button>
        ),
      }}
    >
      <Text muted>You will see what it does before anything is signed or sent.</Text>
      <Checkbox checked={offline} onChange={setOffline}>
        Work offline: ask no node about it
      </Checkbox>
      <FileInput text={text} hint="Sextant’s own text, JSON, base64 or hex." onText={setText} onFile={open.run} />

      {chainless && <ChainSheet {...chainless} offline={offline} onClose={() => setChainless(undefined)} />}
    </Screen>
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Checkpoint, parseBlockHash, parseHeight } from '../../core/checkpoint/checkpoint.ts';
import { MAX_GENESIS_BYTES, readGenesis } from '../../core/checkpoint/genesis.ts';
import { Fault } from '../../core/fault.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { navigate } from '../router.ts';
import {
  errorFor,
  Fact,
  Facts,
  FileButton,
  Foreign,
  formatDate,
  Notice,
  readFile,
  Screen,
  Segments,
  Text,
  TextField,
  toast,
} from '../ui/index.ts';
import { aboutChain, type TrustProps } from './frame.tsx';

const TITLE = 'Pin a block';
const SOURCES = [
  { value: 'block', label: 'Height and hash' },
  { value: 'genesis', label: 'Genesis file' },
] as const;

function Pin({ chain }: TrustProps): JSX.Element {
  const [source, setSource] = useState<'block' | 'genesis'>('block');
  const [height, setHeight] = useState('');
  const [hash, setHash] = useState('');
  const [genesis, setGenesis] = useState<ReturnType<typeof readGenesis>>();

  function checkpoint(): Checkpoint {
    if (source === 'block') return { height: parseHeight(height), hash: parseBlockHash(hash) };
    if (!genesis) throw new Fault('no-file', 'Choose a genesis file first.');
    return genesis;
  }
  const pin = useAction(async () => {
    await call('trust.pin', { chainId: chain.id, checkpoint: checkpoint() });
    toast('Pinned');
    navigate('/trust', { chainId: chain.id }, { replace: true });
  });
  const open = useAction(async (file: File) => {
    pin.clear();
    setGenesis(undefined);
    setGenesis(readGenesis(await readFile(file, MAX_GENESIS_BYTES)));
  });
  const edit =
    <T,>(set: (value: T) => void) =>
    (value: T): void => {
      set(value);
      pin.clear();
      open.clear();
    };
  const problem = open.problem ?? pin.problem;

  return (
    <Screen
      title={TITLE}
      back
      submit={{
        label: 'Pin',
        run: pin.run,
        busy: pin.busy || open.busy,
        problem,
        problemTitle: 'Nothing was changed',
        fieldCodes: ['bad-height', 'bad-hash'],
      }}
    >
      <Text muted>
        Choose the block that Sextant starts from. Everything that it shows of <Foreign text={chain.name} /> will be
        checked against that block.
      </Text>
      <Segments label="Pin by" hideLabel value={source} options={SOURCES} onChange={edit(setSource)} />
      {source === 'block' ? (
        <>
          <TextField
            label="Block height"
            inputMode="numeric"
            value={height}
            onInput={edit(setHeight)}
            error={errorFor(problem, ['bad-height'])}
            autoFocus
          />
          <TextField
            label="Block hash"
            look="mono"
            rows={2}
            value={hash}
            onInput={edit(setHash)}
            error={errorFor(problem, ['bad-hash'])}
            hint="A block’s height is its number, and its hash its fingerprint. Take a recent one from your own node, or from two block explorer sites that agree."
          />
        </>
      ) : (
        <>
          <Text muted small>
            A genesis file describes a chain’s first block. It suits a chain that began in the last few days. An older
            one needs a recent block.
          </Text>
          <FileButton accept=".json,application/json" onFile={open.run}>
            Choose a file
          </FileButton>
          {genesis && (
            <Facts>
              <Fact label="Chain ID">
                <Foreign text={genesis.chainId} />
              </Fact>
              <Fact label="Began">{formatDate(genesis.time)}</Fact>
              <Fact label="Validators">{genesis.validators.length}</Fact>
            </Facts>
          )}
        </>
      )}
      <Notice tone="warning">
        Never pin what a site or a stranger tells you to. A false block can show you false funds.
      </Notice>
    </Screen>
  );
}

export const PinScreen = aboutChain(TITLE, Pin);

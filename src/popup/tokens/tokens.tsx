import { Coins, Plus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { type Chain, contractOf } from '../../core/chains/index.ts';
import type { CodePattern } from '../../core/fault.ts';
import { call } from '../client.ts';
import { ChainSwitcher, useCurrentChain, WithCurrentChain } from '../current-chain.tsx';
import { useAction } from '../hooks.ts';
import {
  Address,
  Avatar,
  Button,
  Empty,
  errorFor,
  Foreign,
  List,
  ProblemNotice,
  Row,
  Screen,
  Sheet,
  Text,
  TextField,
  toast,
} from '../ui/index.ts';
import { TokenFacts } from './token-facts.tsx';

const ABOUT_ADDRESS: CodePattern[] = ['address-*', 'no-contract', 'not-provable'];

function AddTokenSheet({ chain, onClose }: { chain: Chain; onClose: () => void }): JSX.Element {
  const [typed, setTyped] = useState('');
  const [token, setToken] = useState<Result<'tokens.lookUp'>>();
  const chainId = chain.id;
  const lookUp = useAction(() => call('tokens.lookUp', { chainId, contract: typed }).then(setToken));
  const add = useAction(async () => {
    await call('tokens.add', { chainId, contract: token?.contract ?? '' });
    toast('Token added');
    onClose();
  });
  return token ? (
    <Sheet title="Add this token?" onClose={onClose} submit={{ label: 'Add', ...add }}>
      <TokenFacts chainId={chainId} token={token} />
    </Sheet>
  ) : (
    <Sheet title="Add a token" onClose={onClose} submit={{ label: 'Look up', ...lookUp, fieldCodes: ABOUT_ADDRESS }}>
      <TextField
        label="Contract address"
        look="mono"
        value={typed}
        onInput={setTyped}
        hint={
          <>
            A CW20 token on <Foreign text={chain.name} />.
          </>
        }
        error={errorFor(lookUp.problem, ABOUT_ADDRESS)}
        autoFocus
      />
    </Sheet>
  );
}

function AddedTokens({ chain }: { chain: Chain }): JSX.Element {
  const remove = useAction((contract: string) =>
    call('tokens.remove', { chainId: chain.id, contract }).then(() => toast('Token removed')),
  );
  const added = chain.assets.flatMap(({ denom, symbol }) => {
    const contract = contractOf(denom);
    return contract ? [{ contract, symbol }] : [];
  });
  if (added.length === 0) {
    return (
      <Empty
        icon={Coins}
        title="No tokens added"
        text="A chain’s own tokens show by themselves. A token that a contract keeps (CW20) shows once you add it."
      />
    );
  }
  return (
    <>
      <ProblemNotice problem={remove.problem} />
      <List>
        {added.map(({ contract, symbol }) => (
          <Row
            key={contract}
            lead={<Avatar name={symbol} seed={contract} />}
            title={<Foreign text={symbol} />}
            detail={<Address value={contract} />}
            action={
              <Button small kind="secondary" onClick={() => remove.run(contract)}>
                Remove <span class="visually-hidden">{symbol}</span>
              </Button>
            }
          />
        ))}
      </List>
      <Text muted small>
        Removing a token only hides it. Your balance stays, and so does any allowance that you gave.
      </Text>
    </>
  );
}

export function TokensScreen(): JSX.Element {
  const { chain } = useCurrentChain();
  const [adding, setAdding] = useState(false);
  const footer = chain && (
    <Button icon={Plus} onClick={() => setAdding(true)}>
      Add token
    </Button>
  );
  return (
    <Screen title="Added tokens" back actions={<ChainSwitcher />} footer={footer}>
      <WithCurrentChain>{(current) => <AddedTokens key={current.id} chain={current} />}</WithCurrentChain>
      {adding && chain && <AddTokenSheet chain={chain} onClose={() => setAdding(false)} />}
    </Screen>
  );
}

import type { JSX } from 'preact';
import type { Result } from '../../background/api.ts';
import { STANDING_WORDS } from '../../core/standing.ts';
import { Address, Amount, Badge, counted, Foreign, Row, Stack, Switch, Text } from '../ui/index.ts';

type FoundChain = Result<'discovery.report'>['chains'][number];

const MAX_SHOWN = 3;

interface FindRowProps {
  chain: FoundChain;
  find: FoundChain['finds'][number];
  chosen: boolean;
  onChoose: (chosen: boolean) => void;
}

export function FindRow({ chain, find, chosen, onChoose }: FindRowProps): JSX.Element {
  const { address, account, derivation, coins, unnamed, standing, reach, isNew } = find;
  const name = account ?? `Account ${(derivation?.index ?? 0) + 1} of the phrase`;
  const more = unnamed + Math.max(0, coins.length - MAX_SHOWN);
  const amounts = (
    <Stack gap={0}>
      {coins.slice(0, MAX_SHOWN).map((coin) => (
        <Amount key={coin.denom} coin={coin} chain={chain} brief />
      ))}
      {more > 0 && <Text>{counted(more, coins.length > 0 ? 'more token' : 'unknown token')}</Text>}
    </Stack>
  );
  const detail = (
    <Stack gap={0}>
      <Foreign text={name} />
      <Address value={address} />
      {standing !== 'proven' && (
        <span>
          <Badge tone="warning">{STANDING_WORDS[standing]}</Badge>
        </span>
      )}
      {reach === 'index' && derivation?.coinType !== chain.coinType && (
        <Text>Another wallet’s address. Its account will use this one here.</Text>
      )}
      {reach === 'manual' && (
        <Text tone="warning">Its account has funds at another address here. Switch between them under Accounts.</Text>
      )}
    </Stack>
  );
  const action = isNew ? (
    <Switch label={`${name} on ${chain.name}, ending in ${address.slice(-6)}`} checked={chosen} onChange={onChoose} />
  ) : (
    reach === 'has' && <Badge>In wallet</Badge>
  );
  return <Row title={amounts} detail={detail} action={action} />;
}

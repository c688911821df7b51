import type { JSX } from 'preact';
import { useChain } from '../chains/index.ts';
import type { ScreenProps } from '../router.ts';
import { Delivery, useJourney } from '../transfers/progress.tsx';
import { Address, Amount, ExplorerLink, Fact, Facts, Foreign, Screen } from '../ui/index.ts';

export function TransferScreen({ params: { chainId = '', hash = '' } }: ScreenProps): JSX.Element {
  const chain = useChain(chainId).data;
  const journey = useJourney(chainId, hash);
  return (
    <Screen title="Transfer" back>
      <Delivery journey={journey} hash={hash} />
      {chain &&
        journey.value?.transfers.map(({ token, receiver, channel, sequence }) => (
          <Facts key={`${channel} ${sequence}`}>
            <Fact label="Amount">
              <Amount coin={token} chain={chain} />
            </Fact>
            <Fact label="From">
              <Foreign text={chain.name} />
            </Fact>
            <Fact label="To" wide>
              <Address value={receiver} full />
            </Fact>
            <Fact label="Route">
              {channel}, packet {String(sequence)}
            </Fact>
            <Fact label="Transaction hash" wide>
              <Address value={hash} full />
            </Fact>
          </Facts>
        ))}
      {chain && <ExplorerLink chain={chain} tx={hash} />}
    </Screen>
  );
}

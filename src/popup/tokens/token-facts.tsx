import type { JSX } from 'preact';
import type { Result } from '../../background/api.ts';
import { ProofLine } from '../proof/index.ts';
import { Address, Fact, Facts, Foreign, Notice, Text } from '../ui/index.ts';

/** What is known of a contract's token before it is added. */
export function TokenFacts({ chainId, token }: { chainId: string; token: Result<'tokens.lookUp'> }): JSX.Element {
  const { contract, asset, name, symbol, admin, basis } = token;
  return (
    <>
      {asset.symbol !== symbol && (
        <Notice tone="warning" title="It could pass for another token">
          It calls itself <Foreign text={symbol} />, so Sextant lists it as {asset.symbol}.
        </Notice>
      )}
      <Facts>
        <Fact label="Symbol">{asset.symbol}</Fact>
        <Fact label="Name">
          <Foreign text={name} />
        </Fact>
        <Fact label="Decimals">{asset.decimals}</Fact>
        <Fact label="Admin">{admin ? 'Can replace its code' : 'None'}</Fact>
        <Fact label="Contract" wide>
          <Address value={contract} full />
        </Fact>
      </Facts>
      <ProofLine view={{ chainId, basis }} settled />
      <Text muted small>
        Anyone can make a token and give it any name. Only the contract’s address tells which one this is.
      </Text>
    </>
  );
}

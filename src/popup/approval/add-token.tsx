import type { JSX } from 'preact';
import { useChain } from '../chains/index.ts';
import { useQuery } from '../hooks.ts';
import { TokenFacts } from '../tokens/token-facts.tsx';
import { Foreign, Loading, Text } from '../ui/index.ts';
import { Question, type RequestProps } from './frame.tsx';

export function AddToken({ id, request: { chainId, contract } }: RequestProps<'add-token'>): JSX.Element {
  const { data: token, problem } = useQuery('tokens.lookUp', { chainId, contract });
  const chain = useChain(chainId).data;
  return (
    <Question id={id} title="Add this token?" action="Add token" ready={!!token && !!chain}>
      <Text>
        Sextant will show your balance of it on <Foreign text={chain?.name ?? chainId} />. The site gets no right to
        spend it.
      </Text>
      {token ? <TokenFacts chainId={chainId} token={token} /> : <Loading problem={problem} />}
    </Question>
  );
}

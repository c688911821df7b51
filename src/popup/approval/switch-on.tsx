import type { JSX } from 'preact';
import { useChain } from '../chains/index.ts';
import { Avatar, Disclosure, Foreign, List, Loading, Notice, Row, Stack, Text } from '../ui/index.ts';
import { Question, type RequestProps } from './frame.tsx';

export function SwitchOn({ id, request }: RequestProps<'switch-on'>): JSX.Element {
  const { data: chain, problem } = useChain(request.chainId);
  return (
    <Question id={id} title="Switch this chain on?" action="Switch on" ready={!!chain}>
      {chain ? (
        <>
          <List>
            <Row
              lead={<Avatar name={chain.name} seed={chain.id} />}
              title={<Foreign text={chain.name} />}
              detail={<Foreign text={chain.id} />}
            />
          </List>
          <Notice title="This request needs the chain’s nodes">
            The chain is switched off, so Sextant does not contact it. Once it is on, its servers (nodes) will see your
            address and your IP address.
          </Notice>
          <Text muted>This signs nothing. The chain will be on Home, and you can switch it off again in Settings.</Text>
          <Disclosure title="Its nodes">
            <Stack gap={1}>
              {chain.nodes.map(({ url }) => (
                <Text key={url} small>
                  <Foreign text={url} />
                </Text>
              ))}
            </Stack>
          </Disclosure>
        </>
      ) : (
        <Loading problem={problem} rows={1} />
      )}
    </Question>
  );
}

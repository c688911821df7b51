import type { JSX } from 'preact';
import { toHex, toUtf8 } from '../../core/bytes.ts';
import { useChain } from '../chains/index.ts';
import { SignerLine } from '../review/index.ts';
import { Card, Code, Foreign, Notice, ProblemNotice, Section } from '../ui/index.ts';
import { Question, type RequestProps } from './frame.tsx';

function asText(data: Uint8Array): string | undefined {
  try {
    return toUtf8(data);
  } catch {
    return undefined;
  }
}

export function SignData({ id, request }: RequestProps<'sign-data'>): JSX.Element {
  const { chainId, accountName, address, data } = request;
  const { data: chain, problem } = useChain(chainId);
  const text = asText(data);
  return (
    <Question id={id} title="Sign this message?" action="Sign" ready={!!chain}>
      <ProblemNotice problem={problem} />
      {chain && <SignerLine name={accountName} address={address} chain={chain} />}
      <Section title="Message">
        {text === undefined ? (
          <Code text={toHex(data)} />
        ) : (
          <Card>
            <div class="sentence">
              <Foreign text={text} multiline />
            </div>
          </Card>
        )}
      </Section>
      <Notice tone={text === undefined ? 'warning' : 'neutral'} title="This is not a transaction, and has no fee">
        It proves to whoever holds it that the account is yours, and can log them in or stand as your agreement.{' '}
        {text === undefined
          ? 'This one is not text, so Sextant cannot tell what it says.'
          : 'Check that it is meant for this site.'}
      </Notice>
    </Question>
  );
}

import type { ComponentChildren, JSX } from 'preact';
import { writeJson } from '../../core/json.ts';
import type { ReadMessage } from '../../core/tx/read-message.ts';
import { address, say } from '../../core/tx/sentence.ts';
import { Code, Disclosure, Stack, Text } from '../ui/index.ts';
import { type Cast, SentenceView } from './sentence.tsx';
import { TreeView } from './tree.tsx';

const MAX_OPEN_DETAILS = 10;

function Details({ details, cast }: Pick<ReadMessage, 'details'> & { cast: Cast }): ComponentChildren {
  const rows = details.map(({ label, value }, at) => (
    <Stack key={at} gap={0}>
      <Text muted small>
        {label}
      </Text>
      <SentenceView sentence={value} cast={cast} />
    </Stack>
  ));
  return rows.length > MAX_OPEN_DETAILS ? <Disclosure title={`Show all ${rows.length}`}>{rows}</Disclosure> : rows;
}

function MessageView({ message, place, cast }: { message: ReadMessage; place: string; cast: Cast }): JSX.Element {
  const { sentence, details, tree, inner, readable, fields, signers } = message;
  const others = signers.filter((signer) => signer !== cast.address);
  return (
    <li class="message stack gap-2">
      {place && <span class="message-place">{place}</span>}
      <div class="message-sentence">
        <SentenceView sentence={sentence} cast={cast} />
      </div>
      {others.map((signer) => (
        <SentenceView key={signer} sentence={say`On behalf of ${address(signer)}`} cast={cast} />
      ))}
      <Details details={details} cast={cast} />
      {tree && <TreeView {...tree} cast={cast} />}
      {!readable && <Code text={writeJson(fields, '  ')} />}
      {inner.length > 0 && <Messages messages={inner} cast={cast} />}
    </li>
  );
}

export function Messages({ messages, cast }: { messages: ReadMessage[]; cast: Cast }): JSX.Element {
  const placeOf = (at: number): string => (messages.length > 1 ? `${at + 1} of ${messages.length}` : '');
  return (
    <ol class="messages">
      {messages.map((message, at) => (
        <MessageView key={at} message={message} place={placeOf(at)} cast={cast} />
      ))}
    </ol>
  );
}

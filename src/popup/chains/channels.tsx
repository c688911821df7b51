import { Plus, Trash2, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { revealInvisible } from '../../core/text.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import type { ScreenProps } from '../router.ts';
import {
  Checkbox,
  Empty,
  Foreign,
  IconButton,
  List,
  Loading,
  Notice,
  ProblemNotice,
  Row,
  Screen,
  Sheet,
  Text,
  TextField,
  toast,
} from '../ui/index.ts';
import { channelIn } from './chain-form.ts';
import { CHAINS_CHANGED } from './hooks.ts';

const STANDING = { listed: 'Pinned by the chain’s settings', pinned: 'Pinned by you', checked: 'Checked by Sextant' };

function PinSheet({ chainId, onClose }: { chainId: string; onClose: () => void }): JSX.Element {
  const [typed, setTyped] = useState('');
  const [found, setFound] = useState<Result<'channels.examine'>>();
  const [vouched, setVouched] = useState(false);
  const step = useAction(async () => {
    const channel = channelIn(typed);
    if (!found) return setFound(await call('channels.examine', { chainId, channel }));
    await call('channels.pin', { chainId, channel, vouched });
    toast('Channel pinned');
    onClose();
  });
  const submit = { run: step.run, busy: step.busy, disabled: !!found?.doubt && !vouched };
  return (
    <Sheet title="Pin a channel" onClose={onClose} submit={{ label: found ? 'Pin' : 'Check', ...submit }}>
      <TextField
        label="Channel"
        placeholder="channel-0"
        hint="Its ID on this chain, from the chain’s own documents. The other chain must be switched on."
        error={step.problem?.message}
        autoFocus
        value={typed}
        onInput={(text) => {
          setTyped(text);
          setFound(undefined);
          setVouched(false);
          step.clear();
        }}
      />
      {found && (
        <Notice
          tone={found.doubt ? 'warning' : 'neutral'}
          title={<Foreign text={`${found.doubt ? 'It claims to lead' : 'It leads'} to ${found.toName}`} />}
        >
          It is {found.farChannel} there.{' '}
          {found.usual
            ? `The usual way stays ${found.usual}, but tokens that came by this one can go back.`
            : 'Tokens will take this way, and get their names by it.'}{' '}
          {found.doubt &&
            'Sextant cannot check all of its history. Anyone can open a channel, and take what is sent over a false one.'}
        </Notice>
      )}
      {found?.doubt && (
        <Checkbox checked={vouched} onChange={setVouched}>
          A source that I trust names this channel
        </Checkbox>
      )}
    </Sheet>
  );
}

function Channels({ chainId, channels }: { chainId: string; channels: Result<'channels.list'> }): JSX.Element {
  const forget = useAction((channel: string) => call('channels.forget', { chainId, channel }));
  if (channels.length === 0) {
    const text = 'Pin the channel to another chain, so that tokens take that way and arrive with their names.';
    return <Empty icon={Waypoints} title="No channel is pinned" text={text} />;
  }
  return (
    <>
      <Text muted>The ways that tokens take to other chains.</Text>
      <ProblemNotice problem={forget.problem} />
      <List>
        {channels.map(({ channel, toName, standing }) => (
          <Row
            key={channel}
            title={revealInvisible(toName)}
            detail={`${channel} · ${STANDING[standing]}`}
            action={
              standing !== 'listed' && (
                <IconButton icon={Trash2} label={`Forget ${channel}`} onClick={() => forget.run(channel)} />
              )
            }
          />
        ))}
      </List>
    </>
  );
}

export function ChannelsScreen({ params: { chainId = '' } }: ScreenProps): JSX.Element {
  const { data, problem } = useQuery('channels.list', { chainId }, CHAINS_CHANGED);
  const [pinning, setPinning] = useState(false);
  return (
    <Screen
      title="Channels"
      back
      actions={data && <IconButton icon={Plus} label="Pin a channel" onClick={() => setPinning(true)} />}
    >
      {data ? <Channels chainId={chainId} channels={data} /> : <Loading problem={problem} rows={3} />}
      {pinning && <PinSheet chainId={chainId} onClose={() => setPinning(false)} />}
    </Screen>
  );
}

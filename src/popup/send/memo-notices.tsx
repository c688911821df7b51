import type { ComponentChildren, JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { useAddress } from '../keyring/index.ts';
import { Button, Foreign, Notice, Stack, shorten } from '../ui/index.ts';
import type { Saved } from './memo-rules.ts';

const Quoted = ({ memo }: { memo: string }): JSX.Element => <Foreign text={`“${memo}”`} />;

export function MemoRemoved({ memo, onRestore }: { memo: string; onRestore(): void }): JSX.Element {
  const restore = (
    <Button small kind="secondary" onClick={onRestore}>
      Put it back
    </Button>
  );
  return (
    <Notice actions={restore}>
      The memo <Quoted memo={memo} /> was taken out, since it was not written for this recipient.
    </Notice>
  );
}

interface MissingProps {
  /** In a list, each has its line. */
  contacts: (Saved & { line?: number })[];
  tick: ComponentChildren;
  /** Where one memo can serve the whole transaction. */
  onUse?: ((memo: string) => void) | undefined;
}

export function MemoMissing({ contacts, tick, onUse }: MissingProps): JSX.Element {
  return (
    <Notice tone="warning" title="The saved memo is missing" actions={tick}>
      <Stack gap={2}>
        {contacts.map(({ name, memo, line }) => (
          <div key={`${line} ${memo}`}>
            {line && <strong>Line {line}: </strong>}
            <Foreign text={name} /> is saved with the memo <Foreign text={`“${memo}”.`} />{' '}
            {onUse && (
              <Button small kind="secondary" onClick={() => onUse(memo)}>
                Use it<span class="visually-hidden">: {shorten(memo, 20)}</span>
              </Button>
            )}
          </div>
        ))}
        <span>
          An exchange may not credit a deposit that lacks its memo.
          {!onUse && ' Payments that are sent together share one memo, so send these by themselves.'}
        </span>
      </Stack>
    </Notice>
  );
}

interface AbroadProps {
  to: Chain;
  tick: ComponentChildren;
  onOwnAddress(address: string): void;
}

export function MemoAbroad({ to, tick, onOwnAddress }: AbroadProps): JSX.Element {
  const own = useAddress(to.id);
  const actions = (
    <Stack gap={2}>
      {own && (
        <div>
          <Button small kind="secondary" onClick={() => onOwnAddress(own)}>
            Send to my own address
          </Button>
        </div>
      )}
      {tick}
    </Stack>
  );
  return (
    <Notice tone="warning" title="An exchange may not see this memo" actions={actions}>
      A deposit that comes from another chain is often lost. Send to your own address on <Foreign text={to.name} />{' '}
      first, and from there to the exchange, with the memo.
    </Notice>
  );
}

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { call } from '../client.ts';
import { Button, Fact, Facts, Foreign, Inline, Notice, Sheet, Text } from '../ui/index.ts';
import { ConfirmSheet } from './confirm-sheet.tsx';
import { CopySecretButton } from './secrets/clipboard.tsx';
import { PhraseCard } from './secrets/phrase-card.tsx';
import type { AccountSummary } from './status.ts';

type Secret = Result<'keyring.reveal'>;

/** Long enough to copy 24 words by hand. */
const SHOWN_MINUTES = 5;

export const secretNameOf = ({ kind }: AccountSummary): string =>
  kind === 'phrase' ? 'recovery phrase' : 'private key';

function SecretSheet({
  account,
  secret,
  onClose,
}: {
  account: AccountSummary;
  secret: Secret;
  onClose: () => void;
}): JSX.Element {
  // biome-ignore lint/correctness/useExhaustiveDependencies: the time runs from the opening, not from each drawing
  useEffect(() => {
    const timer = setTimeout(onClose, SHOWN_MINUTES * 60_000);
    return () => clearTimeout(timer);
  }, []);
  const place = account.phrase?.place;
  const facts = Object.entries({
    'BIP-39 passphrase': secret.kind === 'phrase' ? secret.passphrase : '',
    'Derivation path': typeof place === 'string' ? place : '',
    'Private key': secret.kind === 'key' ? secret.privateKey : '',
  }).filter(([, value]) => value);
  return (
    <Sheet title={`Your ${secretNameOf(account)}`} onClose={onClose} footer={<Button onClick={onClose}>Done</Button>}>
      {secret.kind === 'phrase' && <PhraseCard words={secret.phrase.split(' ')} />}
      {facts.length > 0 && (
        <div translate={false}>
          <Facts>
            {facts.map(([label, value]) => (
              <Fact key={label} label={label} wide>
                <Text mono>
                  <Foreign text={value} multiline />
                </Text>
              </Fact>
            ))}
          </Facts>
        </div>
      )}
      <Inline fit="spread">
        <Text muted small>
          Hidden again after {SHOWN_MINUTES} minutes.
        </Text>
        {secret.kind === 'phrase' ? (
          <CopySecretButton text={secret.phrase} what="Phrase" />
        ) : (
          <CopySecretButton text={secret.privateKey} what="Key" />
        )}
      </Inline>
    </Sheet>
  );
}

export function RevealSheet({ account, onClose }: { account: AccountSummary; onClose: () => void }): JSX.Element {
  const [secret, setSecret] = useState<Secret>();
  if (secret) return <SecretSheet account={account} secret={secret} onClose={onClose} />;
  return (
    <ConfirmSheet
      title={`Show ${secretNameOf(account)}`}
      action="Show"
      needsPassword
      onConfirm={(password) => call('keyring.reveal', { id: account.id, password }).then(setSecret)}
      onClose={onClose}
    >
      <Notice tone="warning" title="Whoever sees it can take everything">
        Check that nobody is watching, and that you are not sharing your screen. Anyone who asks for it is a thief.
      </Notice>
    </ConfirmSheet>
  );
}

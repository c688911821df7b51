import { Check, CircleHelp, Hourglass, type LucideIcon, Plus, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { type KeyCheck, progressOf, type SignerCheck, type Verdict } from '../../core/tx/signing/check.ts';
import { Address, Avatar, Badge, Button, Foreign, List, Row, Section, Stack, Text, type Tone } from '../ui/index.ts';
import type { Transaction } from './use-transaction.ts';

const LOOKS: Record<Verdict, { icon: LucideIcon; tone: Tone; words: string }> = {
  valid: { icon: Check, tone: 'good', words: 'Signed' },
  missing: { icon: Hourglass, tone: 'neutral', words: 'Not signed' },
  invalid: { icon: X, tone: 'danger', words: 'Does not fit' },
  unchecked: { icon: CircleHelp, tone: 'warning', words: 'Not checked' },
};

export const nameOf = ({ accounts }: Pick<Transaction, 'accounts'>, address: string): string | undefined =>
  accounts.find((account) => account.address === address)?.name;

function KeyRow({ check, name }: { check: KeyCheck; name: string | undefined }): JSX.Element {
  const { icon, tone, words } = LOOKS[check.verdict];

  return (
    <Row
      lead={<Avatar icon={icon} tone={tone} size={28} />}
      title={name ? <Foreign text={name} /> : 'Another account'}
      detail={
        <span class="inline wrap gap-1">
          <Address value={check.address} /> <Badge tone={tone}>{words}</Badge>
        </span>
      }
    />
  );
}

function SignerList({ signer, transaction }: { signer: SignerCheck; transaction: Transaction }): JSX.Element {
  const { multisig, keys, address } = signer;
  const name = nameOf(transaction, address);
  return (
    <Stack gap={1}>
      {multisig && (
        <Text muted small>
          Any {multisig.threshold} of the {keys.length} members of{' '}
          {name ? <Foreign text={name} /> : <Address value={address} />}
        </Text>
      )}
      <List>
        {keys.map((check) => (
          <KeyRow key={check.address} check={check} name={nameOf(transaction, check.address)} />
        ))}
      </List>
    </Stack>
  );
}

/** Who must sign, and whose signature has been verified. */
export function Signers({ transaction, onAdd }: { transaction: Transaction; onAdd: () => void }): JSX.Element {
  const { checks } = transaction;
  const { made, needed } = progressOf(checks);
  const verdicts = checks.flatMap(({ keys }) => keys.map(({ verdict }) => verdict));
  const add = !checks.every(({ complete }) => complete) && (
    <Button kind="secondary" small icon={Plus} onClick={onAdd}>
      Add a signature
    </Button>
  );
  return (
    <Section title={`Signatures: ${made} of ${needed}`}>
      {checks.map((signer) => (
        <SignerList key={signer.address} signer={signer} transaction={transaction} />
      ))}
      {verdicts.includes('invalid') && (
        <Text tone="danger" small>
          A signature that does not fit was made for another chain or account number, or the transaction was changed
          afterwards. The chain would refuse it.
        </Text>
      )}
      {verdicts.includes('unchecked') && (
        <Text muted small>
          A signature cannot be checked without its account number, or in a mode that Sextant does not know.
        </Text>
      )}
      {add}
    </Section>
  );
}

import { Eye, KeyRound, QrCode, Usb, Users } from 'lucide-preact';
import type { JSX } from 'preact';
import { Avatar } from '../ui/index.ts';
import type { AccountSummary } from './status.ts';

const ICONS = { key: KeyRound, ledger: Usb, keystone: QrCode, watch: Eye, multisig: Users };

export function AccountAvatar({ account, size }: { account: AccountSummary; size?: number }): JSX.Element {
  const { name, kind } = account;
  return kind === 'phrase' ? <Avatar numbered name={name} size={size} /> : <Avatar icon={ICONS[kind]} size={size} />;
}

export function describeAccount({ kind, phrase, multisig, devicePath }: AccountSummary): string {
  if (devicePath) return `${kind === 'ledger' ? 'Ledger' : 'Keystone'} · ${devicePath}`;
  if (multisig) return `Multisig, ${multisig.threshold} of ${multisig.members.length}`;
  if (!phrase) return kind === 'key' ? 'Private key' : 'Watch-only';
  const place = typeof phrase.place === 'string' ? phrase.place : `account ${phrase.place + 1}`;
  return `Phrase ${phrase.group}${phrase.hasPassphrase ? ' with passphrase' : ''} · ${place}`;
}

import { Copy, Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { exportsOf, type TxExport } from '../../core/tx/files/exports.ts';
import { useAction } from '../hooks.ts';
import {
  copyText,
  Foreign,
  IconButton,
  List,
  ProblemNotice,
  Row,
  Sheet,
  saveFile,
  shorten,
  Text,
} from '../ui/index.ts';
import { useRepeatWarning } from './repeat-warning.tsx';
import { nameOf } from './signers.tsx';
import type { Transaction } from './use-transaction.ts';

const WORDS: Record<TxExport['kind'], { title: string; detail: string }> = {
  text: { title: 'Readable text', detail: 'For Sextant, online or offline' },
  json: { title: 'JSON with signatures', detail: 'For a chain’s command line' },
  unsigned: { title: 'Unsigned JSON', detail: 'For a command line to sign' },
  base64: { title: 'Base64', detail: 'The bytes, as a node takes them' },
  signature: { title: 'Signature', detail: 'For the one who collects them' },
  aux: { title: 'Aux signature', detail: 'For the one who pays the fee' },
};

export function ExportSheet({ transaction, onClose }: { transaction: Transaction; onClose: () => void }): JSX.Element {
  const { chain, signing, checks } = transaction;
  const warning = useRepeatWarning(transaction.status.repeats, chain, 'Export it all the same');
  const hand = useAction((file: TxExport, way: 'copy' | 'save') => {
    if (way === 'copy') return copyText(file.write(), WORDS[file.kind].title);
    return saveFile(file.fileName, file.write(), file.fileName.endsWith('.json') ? 'application/json' : 'text/plain');
  });
  const titleOf = ({ kind, signer }: TxExport): string =>
    WORDS[kind].title + (signer ? ` of ${nameOf(transaction, signer) ?? shorten(signer)}` : '');
  return (
    <Sheet title="Export" onClose={onClose}>
      {!transaction.status.ended && checks.every(({ complete }) => complete) && (
        <Text muted>It has all of its signatures, so anyone who gets a copy can send it.</Text>
      )}
      <ProblemNotice problem={hand.problem} />
      {warning.notice}
      {warning.isClear && (
        <List>
          {exportsOf(chain, signing).map((file, at) => (
            <Row
              key={at}
              title={<Foreign text={titleOf(file)} />}
              detail={WORDS[file.kind].detail}
              action={
                <>
                  <IconButton icon={Copy} label={`Copy: ${titleOf(file)}`} onClick={() => hand.run(file, 'copy')} />
                  <IconButton icon={Download} label={`Save: ${titleOf(file)}`} onClick={() => hand.run(file, 'save')} />
                </>
              }
            />
          ))}
        </List>
      )}
    </Sheet>
  );
}

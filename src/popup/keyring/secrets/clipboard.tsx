import { Copy } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Button, copyText, toast } from '../../ui/index.ts';

/** Any program can read the clipboard. A browser may refuse this, and it does not reach a clipboard's history. */
const clearClipboard = (): Promise<boolean> =>
  navigator.clipboard.writeText('').then(
    () => true,
    () => false,
  );

export async function clearAfterPaste(): Promise<void> {
  toast((await clearClipboard()) ? 'Pasted, and cleared from the clipboard' : 'Pasted. It is still on your clipboard');
}

/** Copies only when asked, and empties the clipboard again when its screen is left. */
export function CopySecretButton({ text, what }: { text: string; what: string }): JSX.Element {
  const [copied, setCopied] = useState(false);
  useEffect(() => (copied ? () => void clearClipboard() : undefined), [copied]);
  return (
    <Button kind="quiet" small icon={Copy} onClick={() => copyText(text, what).then(() => setCopied(true))}>
      Copy
    </Button>
  );
}

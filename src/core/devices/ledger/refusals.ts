import { Fault } from '../../fault.ts';

export const tooLarge = (): Fault =>
  new Fault('device-too-large', 'This is too large for a Ledger to hold. Cancel it, and do it in smaller parts.');

export const wrongApp = (open?: string): Fault =>
  new Fault(
    'device-wrong-app',
    `${open ? `The ${open} app is open. Quit it, and open` : 'Open'} the Cosmos app on the Ledger.`,
  );

const needsExpertMode = (what: string): Fault =>
  new Fault('device-expert-mode', `${what} needs expert mode. Switch it on in the Cosmos app’s menu on the Ledger.`);

/** A device's words, of which only plain ASCII is kept. */
export const asciiOf = (bytes: Uint8Array): string =>
  String.fromCharCode(...bytes.subarray(0, 100).filter((byte) => byte >= 0x20 && byte < 0x7f));

function badDocument(reason: string): Fault {
  if (!reason) return needsExpertMode('Signing on this chain');
  if (reason.includes('Too many tokens')) return tooLarge();
  return new Fault('device-document', `The Ledger will not sign this. It says: “${reason}”.`);
}

/** One status stands for both a rejection and a command out of turn. Only one that `asksUser` can be rejected. */
export function refusalOf(status: number, data: Uint8Array, asksUser: boolean): Fault {
  switch (status) {
    case 0x6986:
      return asksUser
        ? new Fault('device-rejected', 'It was rejected on the Ledger. Nothing was signed.')
        : new Fault('device-out-of-turn', 'The Ledger is in the middle of something else. Reopen its Cosmos app.');
    case 0x6984:
      return badDocument(asciiOf(data));
    case 0x6988:
      return tooLarge();
    case 0x6989:
      return needsExpertMode('An account number above 100');
    case 0x698b:
      return new Fault('device-chain', 'The Ledger’s Cosmos app has no key for this chain. Use another account here.');
    case 0x698c:
      return new Fault(
        'device-prefix',
        'This version of the Ledger’s Cosmos app cannot sign for this chain. Update it.',
      );
    case 0x5515:
      return new Fault('device-locked', 'The Ledger is locked. Enter its PIN on the device.');
    case 0x6d00:
    case 0x6e00:
      return wrongApp();
    default:
      return new Fault(
        'device-reply',
        `The Ledger refused, with status ${status.toString(16)}. Reopen its Cosmos app.`,
      );
  }
}

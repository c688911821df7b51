import type { Exchange } from '../../core/devices/ledger/commands.ts';
import { replyReader, reportsOf } from '../../core/devices/ledger/framing.ts';
import { Fault } from '../../core/fault.ts';
import { ignore } from '../../core/promises.ts';

// As much of WebHID as is used. TypeScript's own types lack it.
interface HidDevice extends EventTarget {
  vendorId: number;
  collections: { usagePage?: number }[];
  opened: boolean;
  open(): Promise<void>;
  close(): Promise<void>;
  sendReport(id: number, data: BufferSource): Promise<void>;
}
interface Hid extends EventTarget {
  getDevices(): Promise<HidDevice[]>;
  requestDevice(options: { filters: (typeof LEDGER)[] }): Promise<HidDevice[]>;
}

const LEDGER = { vendorId: 0x2c97, usagePage: 0xffa0 };
/** For an answer that needs no press of a button. */
const ANSWER_MS = 15_000;
/** For another window to let go of the device. */
const TURN_MS = 3000;

/** Undefined in Firefox. */
export const webHid = (): Hid | undefined => (navigator as { hid?: Hid }).hid;

export const NO_WEBHID =
  'A Ledger needs WebHID, which Firefox does not have. Use the Ledger with Sextant in Chrome, or a Keystone here: it signs by QR code.';

const unplugged = (): Fault => new Fault('device-unplugged', 'Plug in the Ledger, unlock it, and open its Cosmos app.');
const inUse = (): Fault =>
  new Fault('device-busy', 'Something else is using the Ledger. Close Ledger Live and other wallet windows.');
const silent = (): Fault =>
  new Fault('device-busy', 'The Ledger does not answer. If it still shows an earlier request, reject that one.');

const isLedger = ({ vendorId, collections }: HidDevice): boolean =>
  vendorId === LEDGER.vendorId && collections.some(({ usagePage }) => usagePage === LEDGER.usagePage);

export const pairedLedger = async (): Promise<HidDevice | undefined> => (await webHid()?.getDevices())?.find(isLedger);

/** Opens the browser's chooser, which needs a click in a tab. */
export async function pairLedger(): Promise<void> {
  await webHid()
    ?.requestDevice({ filters: [LEDGER] })
    .catch(ignore);
}

function exchangeWith(device: HidDevice, cancelled: AbortSignal): Exchange {
  // A new channel, so that a late answer to a window that has closed is not taken for ours.
  const [channel = 0] = crypto.getRandomValues(new Uint16Array(1));
  return (apdu, asksUser) => {
    const done = new AbortController();
    const listening = { signal: done.signal };
    const read = replyReader(channel);
    return new Promise<Uint8Array>((resolve, reject) => {
      cancelled.throwIfAborted();
      cancelled.addEventListener('abort', () => reject(cancelled.reason), listening);
      if (!asksUser) AbortSignal.timeout(ANSWER_MS).addEventListener('abort', () => reject(silent()), listening);
      const onDisconnect = (event: Event): void => {
        if ((event as Event & { device: HidDevice }).device === device) reject(unplugged());
      };
      const onReport = (event: Event): void => {
        const { buffer, byteOffset, byteLength } = (event as Event & { data: DataView }).data;
        try {
          const reply = read(new Uint8Array(buffer, byteOffset, byteLength));
          if (reply) resolve(reply);
        } catch (error) {
          reject(error);
        }
      };
      webHid()?.addEventListener('disconnect', onDisconnect, listening);
      device.addEventListener('inputreport', onReport, listening);
      reportsOf(channel, apdu)
        .reduce((sent, report) => sent.then(() => device.sendReport(0, report)), Promise.resolve())
        .catch(() => reject(unplugged()));
    }).finally(() => done.abort());
  };
}

/** Runs `task` with the device to itself: no other page of the wallet talks to it meanwhile. */
export function withLedger<T>(task: (exchange: Exchange) => Promise<T>, cancelled: AbortSignal): Promise<T> {
  const waited = AbortSignal.timeout(TURN_MS);
  const run = async (): Promise<T> => {
    if (!webHid()) throw new Fault('device-unplugged', NO_WEBHID);
    const device = await pairedLedger();
    if (!device) throw unplugged();
    if (!device.opened) await device.open().catch(() => Promise.reject(inUse()));
    try {
      return await task(exchangeWith(device, cancelled));
    } finally {
      await device.close().catch(ignore);
    }
  };
  return navigator.locks
    .request('ledger', { signal: waited }, run)
    .catch((error: unknown) => Promise.reject(error === waited.reason ? inUse() : error));
}

import { concat } from '../../bytes.ts';
import { Fault } from '../../fault.ts';

const REPORT_BYTES = 64;
const HEADER_BYTES = 5;
const PAYLOAD_BYTES = REPORT_BYTES - HEADER_BYTES;
const APDU_TAG = 5;
/** Far more than any reply of the Cosmos app. */
const MAX_REPLY_BYTES = 1024;

const uint16 = (value: number): Uint8Array => Uint8Array.of(value >> 8, value & 0xff);
export const uint16At = (bytes: Uint8Array, at: number): number => ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);

export const garbled = (): Fault =>
  new Fault('device-reply', 'The Ledger’s answer could not be read. Unplug it, plug it in again, and retry.');

/** The HID reports that carry one APDU. */
export function reportsOf(channel: number, apdu: Uint8Array): Uint8Array<ArrayBuffer>[] {
  const payload = concat(uint16(apdu.length), apdu);
  return Array.from({ length: Math.ceil(payload.length / PAYLOAD_BYTES) }, (_, sequence) => {
    const report = new Uint8Array(REPORT_BYTES);
    report.set([...uint16(channel), APDU_TAG, ...uint16(sequence)]);
    report.set(payload.subarray(sequence * PAYLOAD_BYTES, (sequence + 1) * PAYLOAD_BYTES), HEADER_BYTES);
    return report;
  });
}

/** Takes reports one by one, and gives the reply with the last. Those of another channel answer another window. */
export function replyReader(channel: number): (report: Uint8Array) => Uint8Array | undefined {
  const payloads: Uint8Array[] = [];
  return (report) => {
    if (uint16At(report, 0) !== channel) return undefined;
    if (report.length !== REPORT_BYTES || report[2] !== APDU_TAG || uint16At(report, 3) !== payloads.length) {
      throw garbled();
    }
    payloads.push(report.slice(HEADER_BYTES));
    const payload = concat(...payloads);
    const length = uint16At(payload, 0);
    if (length > MAX_REPLY_BYTES) throw garbled();
    return payload.length < 2 + length ? undefined : payload.slice(2, 2 + length);
  };
}

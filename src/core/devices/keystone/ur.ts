// Uniform Resources (BCR-2020-005): a typed message as the text of one QR code, or of an endless run of them.

import * as v from 'valibot';
import { Fault } from '../../fault.ts';
import { crc32, fromBytewords, toBytewords } from './bytewords.ts';
import { damaged, decodeCbor, encodeCbor } from './cbor.ts';
import { Fragments, fragmentsIn, xor } from './fountain.ts';

export interface Ur {
  type: string;
  cbor: Uint8Array;
}

/** As the device's own. */
const FRAGMENT_BYTES = 200;
export const MAX_UR_BYTES = 64 * 1024;
const MAX_FRAGMENTS = 1000;
/** The most that a QR code holds. */
const FRAME = /^UR:([A-Z0-9-]{1,64})\/(?:(\d{1,10}-\d{1,10})\/)?([A-Z]{0,4296})$/;

/** Gives the frame with any number from 1. After the fragments come mixtures, which fill whichever gap a reader has. */
export function framesOf({ type, cbor }: Ur): { count: number; frame(number: number): string } {
  const start = `UR:${type.toUpperCase()}/`;
  const count = Math.ceil(cbor.length / FRAGMENT_BYTES);
  if (count <= 1) return { count: 1, frame: () => start + toBytewords(cbor) };
  const [size, checksum] = [Math.ceil(cbor.length / count), crc32(cbor)];
  return {
    count,
    frame(number) {
      const mixture = fragmentsIn(number, count, checksum)
        .map((at) => cbor.subarray(at * size, (at + 1) * size))
        .reduce(xor, new Uint8Array(size));
      return `${start}${number}-${count}/${toBytewords(encodeCbor([number, count, cbor.length, checksum, mixture]))}`;
    },
  };
}

const upTo = (max: number): v.GenericSchema<number> => v.pipe(v.number(), v.minValue(1), v.maxValue(max));
const Part = v.strictTuple([
  upTo(2 ** 32),
  upTo(MAX_FRAGMENTS),
  upTo(MAX_UR_BYTES),
  v.number(),
  v.instance(Uint8Array),
]);

/** How much of a message is there, from 0 to 1, and at last the message. */
export interface Scanned {
  progress: number;
  cbor?: Uint8Array;
}

/** Takes frames in any order, with gaps and repeats. One of another message starts afresh. */
export function urReader(type: string, otherKind: string): (text: string) => Scanned {
  let current: { message: string; fragments: Fragments } | undefined;
  return (text) => {
    const [, found, place, words = ''] = FRAME.exec(text.trim().toUpperCase()) ?? [];
    if (found !== type.toUpperCase()) throw new Fault('qr-other-kind', otherKind);
    const body = fromBytewords(words);
    if (!place) return { progress: 1, cbor: body };

    const part = v.safeParse(Part, decodeCbor(body));
    if (!part.success) throw damaged();
    const [number, count, length, checksum, mixture] = part.output;
    if (place !== `${number}-${count}` || Math.ceil(length / mixture.length) !== count) throw damaged();
    const message = [count, length, checksum, mixture.length].join();
    if (current?.message !== message) current = { message, fragments: new Fragments(count) };
    const { fragments } = current;
    fragments.add(fragmentsIn(number, count, checksum), mixture);
    const cbor = fragments.joined()?.slice(0, length);
    if (!cbor) return { progress: fragments.known / count };
    current = undefined;
    if (crc32(cbor) !== checksum) throw damaged();
    return { progress: 1, cbor };
  };
}

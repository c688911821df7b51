import { concat, equalBytes } from '../../bytes.ts';
import { damaged, uint32 } from './cbor.ts';

/** The first and last letter of each of the 256 Bytewords (BCR-2020-012). */
const PAIRS = [
  'AEADAOAXAAAHAMATAYASBKBDBNBTBABSBEBYBGBWBBBZCMCHCSCFCYCWCECACKCTCXCLCPCNDKDADSDIDEDTDRDNDWDPDMDLDYEHEYEO',
  'EEECENEMETESFTFRFNFSFMFHFZFPFWFXFYFEFGFLFDGAGEGRGSGTGLGWGDGYGMGUGHGOHFHGHDHKHTHPHHHLHYHEHNHSIDIAIEIHIYIO',
  'ISINIMJEJZJNJTJLJOJSJPJKJYKPKOKTKSKKKNKGKEKIKBLBLALYLFLSLRLPLNLTLOLDLELULKLGMNMYMHMEMOMUMWMDMTMSMKNLNYND',
  'NSNTNNNENBOYOEOTOXONOLOSPDPTPKPYPSPMPLPEPFPAPRQDQZRERPRLRORHRDRKRFRYRNRSRTSESASRSSSKSWSTSPSOSGSBSFSNTOTK',
  'TITTTDTETYTLTBTSTPTATNUYUOUTUEURVTVYVOVLVEVWVAVDVSWLWDWMWPWEWYWSWTWNWZWFWKYKYNYLYAYTZSZOZTZCZEZM',
].flatMap((line) => line.match(/../g) ?? []);
const BYTES = new Map(PAIRS.map((pair, byte) => [pair, byte]));
const CHECKSUM_BYTES = 4;

export function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** In capitals, which a QR code packs more tightly. */
export const toBytewords = (bytes: Uint8Array): string =>
  Array.from(concat(bytes, uint32(crc32(bytes))), (byte) => PAIRS[byte]).join('');

export function fromBytewords(text: string): Uint8Array {
  const all = Uint8Array.from(text.match(/..?/gs) ?? [], (pair) => {
    const byte = BYTES.get(pair);
    if (byte === undefined) throw damaged();
    return byte;
  });
  const bytes = all.slice(0, -CHECKSUM_BYTES);
  if (!equalBytes(all.subarray(-CHECKSUM_BYTES), uint32(crc32(bytes)))) throw damaged();
  return bytes;
}

import { Fault } from './fault.ts';

const MARKS: [mark: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
];

function encodingOf(bytes: Uint8Array): string {
  const marked = MARKS.find(([mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked) return marked[1];
  // Without a mark, UTF-16 shows in the zero byte beside a first letter from ASCII.
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] ? 'utf-16be' : 'utf-8';
}

/** The text of a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ends. */
export function decodeTextFile(bytes: Uint8Array, maxBytes: number): string {
  if (bytes.length > maxBytes) {
    throw new Fault('file-too-large', `The file is larger than the limit of ${Math.floor(maxBytes / 1024)} kB.`, {
      values: { maxBytes },
    });
  }
  try {
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
  } catch {
    throw new Fault('file-encoding', 'The file is cut off, or is not text in UTF-8 or UTF-16. Save it again as UTF-8.');
  }
}

// Controls, format characters (bidi and zero-width ones among them), line separators, spaces other than the plain
// one, unassigned and private code points, and letters that draw nothing.
const INVISIBLE = /(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]/gu;

/** Others' text with every character that could hide or reorder something written out, as in `\u{202E}`. */
export const revealInvisible = (text: string): string =>
  text.replace(INVISIBLE, (character) => `\\u{${character.codePointAt(0)?.toString(16).toUpperCase()}}`);

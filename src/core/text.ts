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

/** Bytes that are not UTF-8, among which nothing else beyond ASCII is. Any other file is damaged UTF-8. */
const isWindowsText = (bytes: Uint8Array): boolean =>
  /^[\0-\x7f]*\uFFFD[\0-\x7f\uFFFD]*$/.test(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes));

/**
 * The text of a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ends.
 * `orWindows` also takes a spreadsheet's Windows-1252. That is a guess, so it is not for text that is signed.
 */
export function decodeTextFile(bytes: Uint8Array, maxBytes: number, { orWindows = false } = {}): string {
  if (bytes.length > maxBytes) {
    throw new Fault('file-too-large', `The file is larger than the limit of ${Math.floor(maxBytes / 1024)} kB.`, {
      values: { maxBytes },
    });
  }
  try {
    const encoding = encodingOf(bytes);
    const isWindows = orWindows && encoding === 'utf-8' && isWindowsText(bytes);
    const text = new TextDecoder(isWindows ? 'windows-1252' : encoding, { fatal: true }).decode(bytes);
    return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
  } catch {
    throw new Fault('file-encoding', 'The file is cut off, or is not text in UTF-8 or UTF-16. Save it again as UTF-8.');
  }
}

// Controls, format characters (bidi and zero-width ones among them), line separators, spaces other than the plain
// one, unassigned and private code points, and letters that draw nothing.
const INVISIBLE = String.raw`(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]`;

const EMOJI = String.raw`\p{Extended_Pictographic}`;
const JOINING = String.raw`[\p{scx=Arab}\p{scx=Syrc}\p{scx=Deva}\p{scx=Beng}\p{scx=Mlym}\p{scx=Sinh}\p{scx=Taml}\p{scx=Telu}\p{scx=Knda}]`;

/** Each only shapes the characters beside it, and only there: in an emoji, a word of a joining script, or a number. */
const HARMLESS = [
  String.raw`(?<=${EMOJI})[\uFE0E\uFE0F]`,
  String.raw`(?<=[\d#*])\uFE0F(?=\u20E3)`,
  String.raw`(?<=${EMOJI}[\uFE0F\p{Emoji_Modifier}]?)\u200D(?=${EMOJI})`,
  String.raw`(?<=${JOINING})[\u200C\u200D](?=${JOINING})`,
  String.raw`(?<=\d)\u202F(?=\d{3})`,
].join('|');

/** Unicode's classes take milliseconds to compile, and Home's first frame seldom needs them. */
let patterns: { invisible: RegExp; harmless: RegExp } | undefined;

/** Others' text with every character that could hide or reorder something written out, as in `\u{202E}`. */
export function revealInvisible(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  patterns ??= { invisible: new RegExp(INVISIBLE, 'gu'), harmless: new RegExp(HARMLESS, 'uy') };
  const { invisible, harmless } = patterns;
  return text.replace(invisible, (character, at: number) => {
    harmless.lastIndex = at;
    return harmless.test(text) ? character : `\\u{${character.codePointAt(0)?.toString(16).toUpperCase()}}`;
  });
}

/** For text that is shown on lines of its own, where a line break and a tab hide nothing. */
export const revealInLines = (text: string): string =>
  text.replaceAll('\r\n', '\n').replace(/[^\n\t]+/g, revealInvisible);

/** Each bounded, so that no text makes them slow. A link keeps its address in sight, as text. */
const MARKUP: [RegExp, string][] = [
  // Many are submitted from a shell, with their line ends still written as two characters.
  [/(?:\\r)?\\n/g, '\n'],
  [/^ {0,3}#{1,6} /gm, ''],
  [/^( {0,8})[*+-] /gm, '$1• '],
  [/!?\[([^[\]\n]{0,300})\]\(([^()\s]{1,1000})\)/g, '$1 ($2)'],
  [/\*\*([^*\n]{1,1000})\*\*/g, '$1'],
  [/`([^`\n]{1,1000})`/g, '$1'],
  [/\n{3,}/g, '\n\n'],
];

/** A proposal's Markdown as plain text. Only marks go: every word and address stays. */
export const withoutMarkdown = (text: string): string =>
  MARKUP.reduce((plain, [mark, replacement]) => plain.replace(mark, replacement), text);

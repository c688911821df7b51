/** Reads one byte past the limit and no more, so that the parser can refuse a huge file that was never loaded. */
export async function readFile(file: File, maxBytes: number): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(0, maxBytes + 1).arrayBuffer());
}

export function saveFile(name: string, text: string, type = 'application/json'): void {
  // The browser frees the blob with the page.
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
}

export { privateKeyAt, seedOf } from './derive.ts';
export { standardPath } from './path.ts';
export { looksLikePhrase } from './phrase.ts';
export { addressBytesOf, verifySignature } from './public-key.ts';
export { type Signer, signerOf } from './signer.ts';

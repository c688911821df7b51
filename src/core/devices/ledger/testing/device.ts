// A stand-in for a Ledger with the Cosmos app. `ledger.vectors.test.ts` holds it to the real app's recorded replies.

import { secp256k1 } from '@noble/curves/secp256k1.js';
import { HDKey } from '@scure/bip32';
import { mnemonicToSeedSync } from '@scure/bip39';
import { encodeAddress } from '../../../chains/index.ts';
import { addressBytesOf, digestOf } from '../../../keys/public-key.ts';

const HARDENED = 2 ** 31;
const PREFIXES = {
  118: ['cosmos', 'osmo', 'dydx', 'mantra', 'xion', 'celestia', 'core', 'neutron'],
  60: ['inj', 'evmos', 'xpla', 'dym', 'zeta', 'bera', 'human'],
};

class Refusal {
  constructor(
    readonly status: number,
    readonly text = '',
  ) {}
}

const stepsIn = (bytes: Buffer) => [0, 4, 8, 12, 16].map((at) => bytes.readUInt32LE(at));
const keyTypeOf = (steps: number[]) => (steps[1] === HARDENED + 60 ? 'ethsecp256k1' : 'secp256k1');

function isSorted(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  const keys = Array.isArray(value) ? [] : Object.keys(value);
  return keys.join() === keys.toSorted().join() && Object.values(value).every(isSorted);
}

function complaintAbout(text: string): string | undefined {
  if (!text) return 'Initialized empty context';
  let document: { memo?: string; chain_id?: string };
  try {
    document = JSON.parse(text);
  } catch {
    return 'JSON string is not complete';
  }
  const bare = text.replace(/"(\\.|[^"\\])*"/g, 's');
  if ((bare.match(/[{[]|[^\]{}[,:\s]+/g) ?? []).length > 768) return 'JSON. Too many tokens';
  if (/\s/.test(bare)) return 'JSON Contains whitespace in the corpus';
  if (!isSorted(document)) return 'JSON Dictionaries are not sorted';
  if (document.memo === undefined) return 'JSON Missing memo';
  return document.chain_id === '1' ? 'Unexpected chain' : undefined;
}

export class TestLedger {
  app = 'Cosmos';
  version = '2.38.13';
  expertMode = false;
  locked = false;
  /** Is given the document or address on the screen, and says whether it is approved. */
  user: (shown: string) => boolean | Promise<boolean> = () => true;
  /** For a dishonest device: what it signs, and at which path, in place of what it was asked. */
  tamper = (asked: { document: Buffer; steps: number[] }) => asked;

  #master!: HDKey;
  #upload: { steps: number[]; document: Buffer } | undefined;

  constructor(phrase: string) {
    this.restore(phrase);
  }

  restore(phrase: string): void {
    this.#master = HDKey.fromMasterSeed(mnemonicToSeedSync(phrase));
  }

  readonly exchange = async (apdu: Uint8Array): Promise<Uint8Array> => {
    const withStatus = (data: Uint8Array, status: number) => Uint8Array.of(...data, status >> 8, status & 0xff);
    try {
      return withStatus(await this.#answer(Buffer.from(apdu)), 0x9000);
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      return withStatus(Buffer.from(refusal.text), refusal.status);
    }
  };

  /** 2.38.9 takes any prefix, and lets an upload be interrupted. */
  get #isStrict(): boolean {
    return this.version !== '2.38.9';
  }

  #answer(apdu: Buffer): Uint8Array | Promise<Uint8Array> {
    const [cla, instruction, p1] = apdu;
    const data = apdu.subarray(5);
    const counted = (text: string) => [text.length, ...Buffer.from(text)];
    if (this.locked) throw new Refusal(0x5515);
    if (cla === 0xb0) return Uint8Array.of(1, ...counted(this.app), ...counted(this.version), 1, 0);
    if (cla !== 0x55 || this.app !== 'Cosmos') throw new Refusal(0x6e00);
    if (instruction === 0) return Uint8Array.of(0, ...this.version.split('.').map(Number), 0, 0x33, 0x10, 0, 4);
    if (instruction === 4) return this.#address(data, p1 === 1);
    if (instruction !== 2) throw new Refusal(0x6d00);
    if (p1 > 2) throw new Refusal(0x6b00);
    return p1 === 0 ? this.#start(data) : this.#continue(data, p1 === 2);
  }

  #check(steps: number[], prefix: string): void {
    const coin = steps[1] - HARDENED;
    if (this.#upload && this.#isStrict) throw new Refusal(0x6986);
    if (!(coin in PREFIXES) || steps[3] !== 0) throw new Refusal(0x698b);
    if (!this.expertMode && (steps[2] - HARDENED > 100 || steps[4] > 100)) throw new Refusal(0x6989);
    if ((this.#isStrict || coin === 60) && !PREFIXES[coin].includes(prefix)) throw new Refusal(0x698c);
  }

  #keyAt = (steps: number[]) => steps.reduce((key, step) => key.deriveChild(step), this.#master);

  async #address(data: Buffer, show: boolean): Promise<Uint8Array> {
    const [length] = data;
    if (!length) throw new Refusal(0x698a);
    if (data.length < 21 + length) throw new Refusal(0x6700);
    const [prefix, steps] = [data.toString('ascii', 1, 1 + length), stepsIn(data.subarray(1 + length))];
    this.#check(steps, prefix);
    const { publicKey } = this.#keyAt(steps);
    const address = encodeAddress(prefix, addressBytesOf(keyTypeOf(steps), publicKey));
    if (show && !(await this.user(address))) throw new Refusal(0x6986);
    return Buffer.concat([publicKey, Buffer.from(address)]);
  }

  #start(data: Buffer): Uint8Array {
    const steps = stepsIn(data);
    this.#check(steps, data.toString('ascii', 21) || 'cosmos');
    this.#upload = { steps, document: Buffer.alloc(0) };
    return Buffer.alloc(0);
  }

  async #continue(data: Buffer, isLast: boolean): Promise<Uint8Array> {
    if (!this.#upload) throw new Refusal(0x6986);
    const asked = { ...this.#upload, document: Buffer.concat([this.#upload.document, data]) };
    const overflows = asked.document.length > 16_384;
    this.#upload = isLast || overflows ? undefined : asked;
    if (overflows) throw new Refusal(0x6988);
    if (!isLast) return Buffer.alloc(0);
    if (keyTypeOf(asked.steps) === 'ethsecp256k1' && !this.expertMode) throw new Refusal(0x6984);
    const complaint = complaintAbout(asked.document.toString());
    if (complaint) throw new Refusal(0x6984, complaint);
    if (!(await this.user(asked.document.toString()))) throw new Refusal(0x6986);
    const { document, steps } = this.tamper(asked);
    const digest = digestOf(keyTypeOf(steps), document);
    return secp256k1.sign(digest, this.#keyAt(steps).privateKey, { prehash: false, format: 'der' });
  }
}

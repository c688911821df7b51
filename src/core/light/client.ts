import { max } from '../bigint.ts';
import { equalBytes, toHex } from '../bytes.ts';
import type { Checkpoint } from '../checkpoint/checkpoint.ts';
import { Fault, Lie } from '../fault.ts';
import type { Header, RpcNode } from '../nodes/index.ts';
import { early, InFlight, keyedMutex } from '../promises.ts';
import { MILLISECOND } from '../time.ts';
import { rootByAgreement } from './agreement.ts';
import { ChainTime } from './chain-time.ts';
import type { Candidate } from './commit.ts';
import { rootMismatch } from './detector.ts';
import { blockTimeOf, Forecast } from './forecast.ts';
import type { Context } from './forks.ts';
import { assertRecent, nodeBehind } from './freshness.ts';
import { MAX_BLOCKS_BEHIND, MAX_HEADER_AGE, MIN_DEPENDABLE_PERIOD } from './limits.ts';
import { trustingPeriodOf } from './period.ts';
import { decodeRecord, encodeRecord, type TrustRecord } from './record.ts';
import { type RootOfTrust, rootAtCheckpoint, withBenefitOfDoubt } from './roots.ts';
import { Source } from './source.ts';
import { assertNotFromFuture } from './step.ts';
import { chainHalted, TrustStore } from './trust-store.ts';
import { type Anchor, type Root, seal, type TrustedHeader } from './trusted-header.ts';
import type { Guess, Head, LightClient, LightOptions, RenewOptions, TrustStatus } from './types.ts';
import { type Asking, Verifier } from './verifier.ts';
import { Witnesses } from './witnesses.ts';

/** Honest nodes get a block at slightly different moments, so one that is just behind is asked again after these. */
const CATCH_UP_DELAYS = [200n * MILLISECOND, 600n * MILLISECOND];

/** The supervisor: it finds or loads a root, and runs a verifier from it. [LC-FUNC-SUPERVISOR.1], [LC-FUNC-INIT.1] */
class Client implements LightClient {
  readonly #closing = new AbortController();
  /** Ends the following up of a root's headers once another root has taken its place. */
  #replaced = new AbortController();
  readonly #context: Context;
  readonly #witnesses: Witnesses;
  readonly #loading = new InFlight<void>();
  readonly #time: ChainTime;
  readonly #forecast: Forecast;
  readonly #asking = new InFlight<Head>();
  /** The guesses whose newest header has yet to arrive. */
  readonly #guesses = new Map<string, Guess>();
  readonly #verifying = new InFlight<TrustedHeader>();
  #guessCount = 0;
  #stored: 'unread' | 'read' | 'unreadable' = 'unread';
  #verifier: Verifier | undefined;
  readonly #exclusively = keyedMutex();

  constructor(private readonly options: LightOptions) {
    const { chainId, pool, clock, sparing } = options;
    const [source, closed] = [new Source(chainId), this.#closing.signal];
    this.#time = new ChainTime(source, pool, clock, closed);
    this.#forecast = new Forecast(clock);
    this.#context = { source, pool, clock, closed, sparing, time: this.#time };
    this.#witnesses = new Witnesses(options, source);
  }

  latest(node: RpcNode): Promise<Head> {
    return this.#asking.share(this.#questionTo(node), async () => {
      await this.#assertUsable();
      return this.#head(node, { askedAt: this.options.clock.now() });
    });
  }

  async guess(node: RpcNode): Promise<Guess | undefined> {
    await this.#assertUsable();
    const [verifier, question] = [this.#verifier, this.#questionTo(node)];
    const height = verifier && this.#forecast.heightFor(node.url, verifier.store.record.anchors);
    if (!verifier || !height) return undefined;
    const shared = this.#guesses.get(question);
    if (shared) return shared;

    let highestClaim = 0n;
    const newest = this.#head(node, {
      askedAt: this.options.clock.now(),
      early: verifier.askEarly(node, height),
      onClaim(claim) {
        highestClaim = claim;
      },
    }).finally(() => this.#guesses.delete(question));
    const between = node.blockchain(height, height + MAX_BLOCKS_BEHIND - 1n, { guess: true }).catch(() => []);
    const holdsAt = (tip: bigint): boolean => tip >= height && tip - height <= MAX_BLOCKS_BEHIND;

    const head = newest.then(async ({ claimed, verified }): Promise<Head> => {
      const tip = holdsAt(claimed.height) && (await verified);
      const hit = tip && verifier === this.#verifier && holdsAt(max(tip.height, highestClaim));
      this.#forecast.scored(node.url, hit);
      if (!hit || tip.height === height) return { claimed, verified };
      const header = seal(await verifier.linked(node, tip, height, await between), tip.root);
      return { claimed: header, verified: Promise.resolve(header) };
    });
    const guess = { height, id: ++this.#guessCount, head: early(head) };
    this.#guesses.set(question, guess);
    return guess;
  }

  timing(): ReturnType<LightClient['timing']> {
    return { blockTime: blockTimeOf(this.#verifier?.store.record.anchors ?? []), clockOffset: this.#time.offset };
  }

  /** Callers share a request only if no higher header has been verified since it left. */
  #questionTo({ url }: RpcNode): string {
    return `${url} ${this.#verifier?.store.tip.height}`;
  }

  async #head(node: RpcNode, asking: Asking): Promise<Head> {
    const newest = this.#newest(node, this.#verifier);
    this.#verifier?.catchUp(node);
    const candidate = await newest;
    const { header } = candidate;
    const arrivedAt = this.options.clock.now();
    const verified = this.#verifying.share(`${node.url} ${toHex(header.hash)}`, async () => {
      const trusted = await this.#sealed(node, header, (verifier) => verifier.admit(node, candidate, asking));
      this.#forecast.saw(header.height, (asking.askedAt + arrivedAt) / 2n);
      return trusted;
    });
    // The caller may fail for a reason of its own, and never look at it.
    return { claimed: header, verified: early(verified) };
  }

  at(node: RpcNode, height: bigint): Promise<TrustedHeader> {
    return this.#verifying.share(`${node.url} ${height}`, async () => {
      if (height < 1n) throw new Fault('bad-height', 'No block has that height. The first is 1.');
      await this.#assertUsable();
      return this.#sealed(node, undefined, (verifier) => verifier.at(node, height));
    });
  }

  async blame(node: RpcNode, header: TrustedHeader, error: unknown): Promise<never> {
    if (!(error instanceof Lie)) throw error;
    const verifier = this.#verifier;
    const { root, ...anchor } = header;
    if (root === verifier?.store.record.root) return verifier.detector.blame(node, anchor, error);
    // A header from under an earlier root must not halt this one.
    const theirs = await this.#context.source.candidate(node, header.height);
    throw equalBytes(theirs.header.hash, header.hash) ? error : rootMismatch();
  }

  async setUnbondingTime(nanos: bigint | undefined, provenAt: 'root' | 'tip' = 'tip'): Promise<void> {
    await this.#load();
    await this.#verifier?.store.setUnbondingTime(nanos, provenAt);
    await this.#assertUsable();
  }

  async stands(root: Root): Promise<boolean> {
    await this.#assertUsable();
    return root === this.#verifier?.store.record.root;
  }

  async status(): Promise<TrustStatus> {
    await this.#load();
    if (this.#verifier) return this.#verifier.store.status();
    const state = this.#stored === 'unreadable' ? 'unreadable' : 'unset';
    const trustingPeriod = trustingPeriodOf(this.options.chainId, undefined);
    return { state, trustingPeriod, periodProven: false, periodNeeded: false };
  }

  async pin(checkpoint: Checkpoint): Promise<void> {
    await this.#reroot(
      (node) => this.#rootAt(node, checkpoint),
      ({ halt }) => {
        if (!halt?.sides.every(({ header }) => checkpoint.height < header.height)) return;
        throw new Fault(
          'checkpoint-before-fork',
          'That block is from before the conflict, so it does not tell which side is right. Use a recent block.',
        );
      },
    );
  }

  async renew({ acceptFew = false }: RenewOptions = {}): Promise<void> {
    await this.#reroot(
      async (node) => rootByAgreement(this.#context, node, (await this.#newest(node)).header, acceptFew),
      ({ halt }) => {
        if (halt) throw chainHalted();
      },
    );
  }

  close(): void {
    this.#closing.abort();
  }

  async #load(): Promise<void> {
    if (this.#stored !== 'unread') return;
    await this.#loading.share('', async () => {
      const text = await this.options.storage.load();
      const record = text === undefined ? undefined : decodeRecord(text, this.options.chainId);
      this.#stored = text !== undefined && !record ? 'unreadable' : 'read';
      if (record) this.#use(record);
    });
  }

  async #assertUsable(): Promise<void> {
    await this.#load();
    // Starting afresh unasked would forget a pin or a halt.
    if (this.#stored === 'unreadable') {
      throw new Fault('trust-unreadable', 'Sextant cannot read what it stored of this chain’s history.');
    }
    this.#verifier?.store.assertUsable();
  }

  /** The node's newest block, if that is recent and no lower than what had been verified when it was asked. */
  async #newest(node: RpcNode, verifier?: Verifier): Promise<Candidate> {
    const { source, clock } = this.#context;
    const floor = verifier?.store.tip.height ?? 0n;
    for (let attempt = 0; ; attempt++) {
      const candidate = await source.candidate(node).catch(verifier ? undefined : withBenefitOfDoubt);
      const { header } = candidate;
      await this.#time.consider(node, header, verifier?.store);
      assertNotFromFuture(header, { now: clock.now(), drift: this.#time.drift() });
      // Were our own tip forged, every honest node would seem to be behind it.
      if (header.height <= floor && verifier?.store.rivalOf(header)) await verifier.detector.trace(node, candidate);
      if (header.height >= floor) {
        assertRecent(header, this.#time.now(), MAX_HEADER_AGE);
        return candidate;
      }
      const delay = CATCH_UP_DELAYS[attempt];
      if (!delay || floor - header.height > MAX_BLOCKS_BEHIND) throw nodeBehind(header, verifier?.store.tip ?? header);
      await clock.sleep(delay);
    }
  }

  /** Runs `verify` from the current root, finding a first one if need be, and again if the user replaces it meanwhile. */
  async #sealed(
    node: RpcNode,
    newest: Header | undefined,
    verify: (verifier: Verifier) => Promise<Anchor>,
  ): Promise<TrustedHeader> {
    for (;;) {
      const verifier = this.#verifier ?? (await this.#firstRoot(node, newest));
      const anchor = await verify(verifier);
      if (verifier !== this.#verifier) continue;
      verifier.store.assertUsable();
      return seal(anchor, verifier.store.record.root);
    }
  }

  async #firstRoot(node: RpcNode, newest: Header | undefined): Promise<Verifier> {
    const { checkpoint } = this.options;
    const seeking = checkpoint
      ? this.#rootAt(node, checkpoint)
      : rootByAgreement(this.#context, node, newest ?? (await this.#newest(node)).header, false);
    const found = await seeking.catch(withBenefitOfDoubt);
    return this.#verifier ?? this.#adopt(found);
  }

  /** `allow` is asked again once the root is found, since a late witness may have halted the chain by then. */
  async #reroot(seek: (node: RpcNode) => Promise<RootOfTrust>, allow: (current: TrustRecord) => void): Promise<void> {
    await this.#load();
    if (this.#verifier) allow(this.#verifier.store.record);
    const found = await this.options.pool.run((node) => seek(node).catch(withBenefitOfDoubt));
    if (this.#verifier) allow(this.#verifier.store.record);
    await this.#adopt(found);
  }

  /** What was proven under a doubtful root is not carried over to the next. */
  #dependablePeriod(): Pick<TrustRecord, 'unbondingTime' | 'periodProven'> {
    const record = this.#verifier?.store.record;
    if (!record || record.halt || record.dispute || record.root.kind === 'few') return { periodProven: false };
    // Were it forged, no later root would be recent enough.
    if (trustingPeriodOf(record.chainId, record.unbondingTime) < MIN_DEPENDABLE_PERIOD) return { periodProven: false };
    return { unbondingTime: record.unbondingTime, periodProven: record.periodProven };
  }

  #rootAt(node: RpcNode, checkpoint: Checkpoint): Promise<RootOfTrust> {
    return rootAtCheckpoint(this.#context, node, checkpoint, this.#dependablePeriod().unbondingTime);
  }

  async #adopt(found: RootOfTrust): Promise<Verifier> {
    const { chainId } = this.options;
    const verifier = this.#use({ chainId, longestStep: 0n, ...this.#dependablePeriod(), ...found });
    this.#stored = 'read';
    await this.#save(verifier.store);
    return verifier;
  }

  #use(record: TrustRecord): Verifier {
    const { clock, onHalt } = this.options;
    if (record.successors) this.#context.source.remember(record.successors);
    this.#replaced.abort();
    this.#replaced = new AbortController();
    const context = { ...this.#context, closed: AbortSignal.any([this.#closing.signal, this.#replaced.signal]) };
    const store: TrustStore = new TrustStore(record, {
      clock,
      drift: () => this.#time.drift(),
      save: (changed) => this.#save(changed),
      // A late answer about a root that has been replaced casts no doubt on its successor.
      onHalt: () => store === this.#verifier?.store && onHalt?.(),
    });
    const verifier: Verifier = new Verifier(store, context, this.#witnesses, async (better) => {
      if (verifier === this.#verifier && store.state() === 'active') await this.#adopt(better);
    });
    this.#verifier = verifier;
    return verifier;
  }

  /** Writes go one at a time, so that an older record never lands on a newer one. */
  #save(store: TrustStore): Promise<void> {
    return this.#exclusively('save', async () => {
      const current = store === this.#verifier?.store && !this.#closing.signal.aborted;
      if (current) await this.options.storage.save(encodeRecord(store.record));
    });
  }
}

/** Keep one for each chain: two that share a storage would overwrite each other's records. */
export function createLightClient(options: LightOptions): LightClient {
  const client = new Client(options);
  // Plain functions, so that a caller can wrap one of them and pass the rest on.
  return {
    latest: (node) => client.latest(node),
    guess: (node) => client.guess(node),
    timing: () => client.timing(),
    at: (node, height) => client.at(node, height),
    blame: (node, header, error) => client.blame(node, header, error),
    setUnbondingTime: (nanos, provenAt) => client.setUnbondingTime(nanos, provenAt),
    stands: (root) => client.stands(root),
    status: () => client.status(),
    pin: (checkpoint) => client.pin(checkpoint),
    renew: (renewal) => client.renew(renewal),
    close: () => client.close(),
  };
}

import { equalBytes } from '../bytes.ts';
import { type Fault, Lie } from '../fault.ts';
import type { Header, NodeStatus, RpcNode } from '../nodes/index.ts';
import { ignore } from '../promises.ts';
import { MINUTE } from '../time.ts';
import { checkHeader, type HashedHeader } from './header.ts';
import { DISPUTE_WAIT, MAX_BLOCKS_BEHIND, MAX_WITNESSES, WITNESS_WAIT, WITNESS_WAIT_AFTER_MATCH } from './limits.ts';
import type { Source } from './source.ts';
import type { LightOptions } from './types.ts';
import { latch, waitAtMost } from './waiting.ts';

/** For this long, the claims of a witness that could not back one are looked into without being waited for. */
const DISCREDIT = 10n * MINUTE;

/** Says which nodes need not be asked about every header, and has each that is asked catch up in the same batch. */
export interface Rota {
  isDue(node: RpcNode): boolean;
  asked(node: RpcNode, status: Promise<NodeStatus | undefined>): void;
}

/** What witnesses were asked before the header was known, by URL. */
export type EarlyReplies = Map<string, Promise<EarlyReply>>;

interface EarlyReply {
  status: NodeStatus | undefined;
  headers: Header[];
}

export interface CrossCheckRequest {
  primary: RpcNode;
  rota?: Rota;
  early?: EarlyReplies;
  header: HashedHeader;
  /** Settles with the primary's own verification. Witnesses are asked meanwhile, and listened to only if it passes. */
  verified: Promise<unknown>;
  /** Whether a witness's newest block, as it claims it, would show the primary to be stale or forged. */
  isChallengedBy(claim: NodeStatus): boolean;
  /** Has a witness prove its block at `height`. Gives the reason, if it is one, to refuse the primary's. */
  examine(witness: RpcNode, height: bigint): Promise<Fault | undefined>;
}

export interface CrossCheck {
  confirmedBy: RpcNode[];
  contested: boolean;
  objection?: Fault;
  /** The highest block that a witness claimed to have. */
  highestClaim: bigint;
  /** What each witness that was asked said, or says later. */
  replies: Map<RpcNode, Promise<WitnessReply>>;
}

type Verdict = 'match' | 'conflict' | 'behind' | 'silent';

interface WitnessReply {
  verdict: Verdict;
  status?: NodeStatus;
  /** The height of the block that conflicts. */
  conflictAt?: bigint;
}

/** Compares headers with other nodes. They are asked for a height and nothing else, so they learn no address. */
export class Witnesses {
  /** Those that kept a header waiting in vain, and are not waited for until they answer in time again. */
  readonly #tardy = new Set<string>();
  readonly #discreditedUntil = new Map<string, bigint>();

  constructor(
    private readonly options: Pick<LightOptions, 'pool' | 'clock'>,
    private readonly source: Source,
  ) {}

  /** Asks for the headers between two heights, among which the primary's newest is expected. */
  askEarly(primary: RpcNode, lowest: bigint, highest: bigint, rota?: Rota): EarlyReplies {
    const ask = async (witness: RpcNode): Promise<EarlyReply> => {
      const [status, headers = []] = await this.#exchange(witness, rota, () =>
        witness.blockchain(lowest, highest, { guess: true }).catch(ignore),
      );
      return { status, headers };
    };
    return new Map(this.#panel(primary, rota).first.map((witness) => [witness.url, ask(witness)]));
  }

  /** The reserves are asked only if none of the first confirms the header. */
  #panel(primary: RpcNode, rota?: Rota, early?: EarlyReplies): { first: RpcNode[]; reserves: RpcNode[] } {
    const all = this.options.pool.others(primary).slice(0, MAX_WITNESSES);
    const prompt = all.find(({ url }) => early?.has(url)) ?? all.find(({ url }) => !this.#tardy.has(url));
    const first = all.filter((node) => !rota || node === prompt || early?.has(node.url) || rota.isDue(node));
    return { first, reserves: all.filter((node) => !first.includes(node)) };
  }

  /** Returns within the waiting limits. An answer that comes later is still examined, and can halt the chain. */
  async crossCheck(request: CrossCheckRequest): Promise<CrossCheck> {
    const { clock } = this.options;
    const check: CrossCheck = { confirmedBy: [], contested: false, highestClaim: 0n, replies: new Map() };
    const [matched, objected] = [latch(), latch()];
    const { first, reserves } = this.#panel(request.primary, request.rota, request.early);
    const awaited = new Set<RpcNode>();
    const disputes = new Map<RpcNode, Promise<void>>();

    const listen = async (witness: RpcNode): Promise<void> => {
      const reply = this.#ask(witness, request);
      check.replies.set(witness, reply);
      const { verdict, status, conflictAt } = await reply;
      await request.verified;
      awaited.delete(witness);
      if (verdict === 'conflict') check.contested = true;
      if (verdict === 'match') {
        check.confirmedBy.push(witness);
        matched.open();
      }
      const credible = (this.#discreditedUntil.get(witness.url) ?? 0n) <= clock.now();
      if (credible && status && status.height > check.highestClaim) check.highestClaim = status.height;
      const disputed = conflictAt ?? (credible && status && request.isChallengedBy(status) ? status.height : undefined);
      if (disputed === undefined) return;
      const dispute = this.#examine(witness, disputed, request).then((objection) => {
        disputes.delete(witness);
        check.objection ??= objection;
        if (objection) objected.open();
      });
      if (credible) disputes.set(witness, dispute);
    };
    const hear = async (witnesses: RpcNode[]): Promise<void> => {
      for (const witness of witnesses) if (!this.#tardy.has(witness.url)) awaited.add(witness);
      const heard = witnesses.map((witness) => ({ witness, done: listen(witness).catch(ignore) }));
      const allHeard = Promise.all(heard.filter(({ witness }) => awaited.has(witness)).map(({ done }) => done));
      await request.verified;
      await waitAtMost(clock, WITNESS_WAIT, allHeard, matched.opened);
      if (check.confirmedBy.length > 0) await waitAtMost(clock, WITNESS_WAIT_AFTER_MATCH, allHeard);
      else for (const { url } of awaited) this.#tardy.add(url);
    };
    await hear(first);
    if (reserves.length > 0 && (check.confirmedBy.length === 0 || check.contested)) await hear(reserves);

    await waitAtMost(clock, DISPUTE_WAIT, Promise.all(disputes.values()), objected.opened);
    if (!check.objection) for (const witness of disputes.keys()) this.#discredit(witness);
    return { ...check, confirmedBy: [...check.confirmedBy] };
  }

  async #exchange<T>(
    witness: RpcNode,
    rota: Rota | undefined,
    ask: () => Promise<T>,
  ): Promise<[NodeStatus | undefined, T]> {
    const { clock } = this.options;
    const askedAt = clock.now();
    const status = witness.status().catch(ignore);
    const replies = Promise.all([status, ask()]);
    rota?.asked(witness, status);
    await replies;
    if (clock.now() - askedAt < WITNESS_WAIT) this.#tardy.delete(witness.url);
    return replies;
  }

  /** An early reply will do unless the witness may have the header by now, or was asked for other heights. */
  async #replyOf(
    witness: RpcNode,
    { header, rota, early }: CrossCheckRequest,
  ): Promise<[NodeStatus | undefined, HashedHeader | undefined]> {
    const pending = early?.get(witness.url);
    if (pending) {
      const { status, headers } = await pending;
      const theirs = headers.find(({ height }) => height === header.height);
      try {
        if (theirs) return [status, checkHeader(theirs, header.chainId)];
      } catch (error) {
        return [status, this.#dismiss(witness, error)];
      }
      if (!status || header.height - status.height > MAX_BLOCKS_BEHIND) return [status, undefined];
    }
    return this.#exchange(witness, rota, () =>
      this.source.header(witness, header.height).catch((error) => this.#dismiss(witness, error)),
    );
  }

  async #ask(witness: RpcNode, request: CrossCheckRequest): Promise<WitnessReply> {
    const { header } = request;
    const [claim, theirs] = await this.#replyOf(witness, request);
    const status = claim?.chainId === header.chainId ? claim : undefined;
    if (theirs && equalBytes(theirs.hash, header.hash)) return { verdict: 'match', status };
    if (theirs) return { verdict: 'conflict', conflictAt: header.height };
    if (!status) return { verdict: 'silent' };
    // A forged block far above the real tip is in no honest node's store. It shows in its date, which the real chain
    // reaches at a lower height.
    if (status.height < header.height && status.time >= header.time) {
      return { verdict: 'conflict', conflictAt: status.height };
    }
    return { verdict: status.earliestHeight > header.height ? 'silent' : 'behind', status };
  }

  async #examine(witness: RpcNode, height: bigint, request: CrossCheckRequest): Promise<Fault | undefined> {
    const objection = await request.examine(witness, height).catch((error) => this.#dismiss(witness, error));
    if (!objection) this.#discredit(witness);
    return objection;
  }

  #dismiss(witness: RpcNode, error: unknown): undefined {
    if (error instanceof Lie) this.options.pool.ban(witness, error);
  }

  #discredit({ url }: RpcNode): void {
    this.#discreditedUntil.set(url, this.options.clock.now() + DISCREDIT);
  }
}

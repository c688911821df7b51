import { equalBytes } from '../bytes.ts';
import { type Fault, Lie } from '../fault.ts';
import type { NodeStatus, RpcNode } from '../nodes/index.ts';
import { ignore } from '../promises.ts';
import { MINUTE } from '../time.ts';
import type { HashedHeader } from './header.ts';
import { DISPUTE_WAIT, MAX_WITNESSES, WITNESS_WAIT, WITNESS_WAIT_AFTER_MATCH } from './limits.ts';
import type { Source } from './source.ts';
import type { LightOptions } from './types.ts';
import { latch, waitAtMost } from './waiting.ts';

/** For this long, the claims of a witness that could not back one are looked into without being waited for. */
const DISCREDIT = 10n * MINUTE;

export interface CrossCheckRequest {
  primary: RpcNode;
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

  /** Returns within the waiting limits. An answer that comes later is still examined, and can halt the chain. */
  async crossCheck(request: CrossCheckRequest): Promise<CrossCheck> {
    const { pool, clock } = this.options;
    const check: CrossCheck = { confirmedBy: [], contested: false, replies: new Map() };
    const [matched, objected] = [latch(), latch()];
    const witnesses = pool.others(request.primary).slice(0, MAX_WITNESSES);
    const awaited = new Set(witnesses.filter(({ url }) => !this.#tardy.has(url)));
    const disputes = new Map<RpcNode, Promise<void>>();

    const listen = async (witness: RpcNode): Promise<void> => {
      const reply = this.#ask(witness, request.header);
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
      const disputed = conflictAt ?? (credible && status && request.isChallengedBy(status) ? status.height : undefined);
      if (disputed === undefined) return;
      const dispute = this.#examine(witness, disputed, request).then((objection) => {
        disputes.delete(witness);
        check.objection ??= objection;
        if (objection) objected.open();
      });
      if (credible) disputes.set(witness, dispute);
    };
    const heard = witnesses.map((witness) => ({ witness, done: listen(witness).catch(ignore) }));
    const allHeard = Promise.all(heard.filter(({ witness }) => awaited.has(witness)).map(({ done }) => done));

    await request.verified;
    await waitAtMost(clock, WITNESS_WAIT, allHeard, matched.opened);
    if (check.confirmedBy.length > 0) await waitAtMost(clock, WITNESS_WAIT_AFTER_MATCH, allHeard);
    else for (const { url } of awaited) this.#tardy.add(url);

    await waitAtMost(clock, DISPUTE_WAIT, Promise.all(disputes.values()), objected.opened);
    if (!check.objection) for (const witness of disputes.keys()) this.#discredit(witness);
    return { ...check, confirmedBy: [...check.confirmedBy] };
  }

  async #ask(witness: RpcNode, header: HashedHeader): Promise<WitnessReply> {
    const { clock } = this.options;
    const askedAt = clock.now();
    const [claim, theirs] = await Promise.all([
      witness.status().catch(ignore),
      this.source.header(witness, header.height).catch((error) => this.#dismiss(witness, error)),
    ]);
    if (clock.now() - askedAt < WITNESS_WAIT) this.#tardy.delete(witness.url);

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

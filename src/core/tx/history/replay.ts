import type { ChainClient } from '../../client.ts';
import { Fault, Lie } from '../../fault.ts';
import type { Basis, Receipt } from '../../proofs/index.ts';
import { doublesAmong } from '../delivery/likeness.ts';
import {
  decodeTx,
  findEarlierClosing,
  readSequenceStatus,
  type SequenceStatusAt,
  type Terms,
  termsOf,
} from '../delivery/sequence.ts';
import { readMessages } from '../read-message.ts';

// A proposer can put the same bytes in a second block, where they fail, and a node's index then gives that run in place
// of the first. Whoever saw "Failed" for it would pay again.

type Tracer = Pick<ChainClient, 'chain' | 'read' | 'receiptsAt'>;
type Run = { value: Receipt; basis: Basis };

const WRONG_SEQUENCE = 32;

/** As a `catch`, where the state or the block may be out of reach. */
function ifAtHand(error: unknown): undefined {
  if (error instanceof Fault && !(error instanceof Lie)) return undefined;
  throw error;
}

async function statusesAround(
  { chain, read }: Tracer,
  { tx, height }: Receipt,
): Promise<{ terms: Terms; before: SequenceStatusAt; after: SequenceStatusAt } | undefined> {
  const address = readMessages(decodeTx(tx).body.messages.slice(0, 1), { chain })[0]?.signers[0];
  if (!address) return undefined;
  const terms = termsOf(tx, address);
  const [before, after] = await Promise.all([
    readSequenceStatus({ read }, terms, height - 1n),
    readSequenceStatus({ read }, terms, height),
  ]);
  return { terms, before, after };
}

/** The run in the block that closed the sequence. With none there, the transaction never succeeded, and `failed` stands. */
async function runAt(client: Tracer, { address }: Terms, height: bigint, failed: Run): Promise<Run | undefined> {
  const { value, basis } = await client.receiptsAt(height, { key: address });
  const { doubles, suspect } = doublesAmong({ address, bytes: failed.value.tx }, value);
  const run = doubles.find(({ outcome }) => outcome?.code === 0) ?? (suspect ? undefined : doubles[0]);
  return run ? { value: run, basis } : suspect ? undefined : failed;
}

/** A run that was turned away before its messages has no events. That is a node's word, but the code is proven. */
const seemsOnlyRun = ({ outcome, reported }: Receipt): boolean =>
  outcome?.code !== WRONG_SEQUENCE && reported.events.length > 0;

async function find(client: Tracer, failed: Run): Promise<Run | undefined> {
  const likely = seemsOnlyRun(failed.value) ? failed : undefined;
  const statuses = await statusesAround(client, failed.value).catch(ifAtHand);
  if (!statuses) return likely;
  const { terms, before, after } = statuses;
  if (after.status === 'open') return undefined;
  if (before.status === 'open') {
    return runAt(client, terms, failed.value.height, failed).catch((error: unknown) => ifAtHand(error) ?? likely);
  }
  const closing = await findEarlierClosing(client, terms, before);
  return closing && runAt(client, terms, closing.basis.height, failed);
}

/** The run that decided a transaction of which one run is given. Where none can be found, it has no outcome. */
export async function decidingRun(client: Tracer, run: Run): Promise<Run> {
  if (!run.value.outcome?.code) return run;
  return (await find(client, run).catch(ifAtHand)) ?? { value: { ...run.value, outcome: undefined }, basis: run.basis };
}

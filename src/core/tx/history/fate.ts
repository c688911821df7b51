import type { Chain } from '../../chains/index.ts';
import type { ChainClient } from '../../client.ts';
import { attempt, Fault } from '../../fault.ts';
import type { Basis, Receipt } from '../../proofs/index.ts';
import { TxRaw } from '../../proto/cosmos/tx.ts';
import { addressOfKey, unpackKey } from '../account-key.ts';
import { readTx, type TxContent } from '../content.ts';
import { progressOf } from '../delivery/ending.ts';
import type { Progress } from '../delivery/pending-tx.ts';
import { decodeTx, findEarlierClosing, type SequenceStatusAt, type Terms } from '../delivery/sequence.ts';
import { isSamePayment, mayOverlap, overlaps } from '../payment.ts';

// A saved transaction may be completed and sent by someone else, with signatures that were never seen here. So it is
// looked for by what it does, and not by its hash.

type Tracer = Pick<ChainClient, 'chain' | 'pool' | 'read' | 'receiptsAt' | 'trustNode'>;

export interface Sought {
  content: TxContent;
  terms: Terms;
}

const UNKNOWN: Progress = { stage: 'unknown' };
const CHECKSUM_LENGTH = 6;

function orNothing(error: unknown): undefined {
  if (error instanceof Fault) return undefined;
  throw error;
}

/** Whether a transaction says that it takes this sequence. Only its success shows that it did. */
function claimsSequence(chain: Chain, tx: Uint8Array, content: TxContent, terms: Terms): boolean {
  if (terms.sequence === undefined) {
    return (
      content.unordered && content.timeoutTimestamp === terms.timeoutTime && content.signers.includes(terms.address)
    );
  }
  return (
    !content.unordered &&
    decodeTx(tx).authInfo.signerInfos.some(({ publicKey, sequence }, at) => {
      const signer = content.signersKnown ? content.signers[at] : addressOfKey(chain, unpackKey(chain, publicKey));
      return signer === terms.address && sequence === terms.sequence;
    })
  );
}

/** In either case, and under any prefix, as a validator's address has the same bytes as its operator's. */
function mentions(tx: Uint8Array, address: string): boolean {
  const data = address.slice(address.lastIndexOf('1') + 1, -CHECKSUM_LENGTH);
  return new TextDecoder().decode(tx).toLowerCase().includes(data);
}

interface Comparison {
  receipt: Receipt;
  claims: boolean;
  likeness: 'same' | 'doubtful' | 'other';
}

function compare(chain: Chain, { content: ours, terms }: Sought, receipt: Receipt): Comparison {
  const content = attempt(() => readTx(TxRaw.decode(receipt.tx), chain));
  const isNamed = mentions(receipt.tx, terms.address);
  if (!content) return { receipt, claims: false, likeness: isNamed ? 'doubtful' : 'other' };
  const claims = attempt(() => claimsSequence(chain, receipt.tx, content, terms)) ?? false;
  if (claims && isSamePayment(ours, content)) return { receipt, claims, likeness: 'same' };
  const isDoubtful = overlaps(ours, content) || ((claims || isNamed) && mayOverlap(ours, content));
  return { receipt, claims, likeness: isDoubtful ? 'doubtful' : 'other' };
}

/**
 * What a block shows of a payment. Unless it is proven to be the block that `closed` the sequence, only a success with that
 * sequence shows anything. Whatever is in doubt is unknown, since "failed" and "dead" both invite a second payment.
 */
export function fateInBlock(
  { chain, trustNode }: Pick<Tracer, 'chain' | 'trustNode'>,
  sought: Sought,
  { value, basis }: { value: Receipt[]; basis: Basis },
  closed: boolean,
): Progress {
  const runs = value.map((receipt) => compare(chain, sought, receipt));
  const successes = runs.filter(({ receipt }) => receipt.outcome?.code === 0);
  const paid = successes.find(({ likeness }) => likeness === 'same');
  if (paid) return progressOf(paid.receipt, basis);
  // On a chain whose blocks cannot be checked, the node could have left it out.
  if (successes.some(({ likeness }) => likeness === 'doubtful') || (basis.kind === 'reported' && !trustNode)) {
    return UNKNOWN;
  }
  const displaced: Progress = { stage: 'dead', cause: 'replaced', basis };
  if (successes.some(({ claims }) => claims)) return displaced;
  if (!closed) return UNKNOWN;
  const failures = runs.filter(({ likeness }) => likeness === 'same').map(({ receipt }) => progressOf(receipt, basis));
  return failures.find((run) => run.stage === 'failed' && run.reason.code !== 'wrong-sequence') ?? displaced;
}

/** A node's index names a block, which is then checked whole. That needs no old state, which most nodes soon drop. */
async function byIndex(client: Tracer, sought: Sought): Promise<Progress | undefined> {
  const { address, sequence } = sought.terms;
  if (sequence === undefined) return undefined;
  const query = `tx.acc_seq='${address}/${sequence}'`;
  const { txs } = await client.pool.run((node) => node.txSearch({ query, perPage: 1 }), {
    key: address,
    searches: true,
  });
  return txs[0] && fateInBlock(client, sought, await client.receiptsAt(txs[0].height, { key: address }), false);
}

async function byState(client: Tracer, sought: Sought, latest: SequenceStatusAt): Promise<Progress | undefined> {
  const closing = await findEarlierClosing(client, sought.terms, latest);
  if (!closing) return undefined;
  if (closing.status === 'expired') return { stage: 'dead', cause: 'expired', basis: closing.basis };
  const block = await client.receiptsAt(closing.basis.height, { key: sought.terms.address });
  return fateInBlock(client, sought, block, true);
}

/** What became of a payment whose sequence is no longer open, whoever sent it. */
export async function findFate(client: Tracer, sought: Sought, latest: SequenceStatusAt): Promise<Progress> {
  // A sequence never goes back, so this needs no history. An unordered transaction's mark is forgotten as it expires.
  if (latest.status === 'expired' && sought.terms.sequence !== undefined) {
    return { stage: 'dead', cause: 'expired', basis: latest.basis };
  }
  const hinted = await byIndex(client, sought).catch(orNothing);
  if (hinted && hinted.stage !== 'unknown') return hinted;
  return (await byState(client, sought, latest).catch(orNothing)) ?? UNKNOWN;
}

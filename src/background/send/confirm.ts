import { Fault, type Problem, problemOf } from '../../core/fault.ts';
import { ignore } from '../../core/promises.ts';
import { AuthInfo, SIGN_MODES, TxRaw } from '../../core/proto/cosmos/tx.ts';
import { systemClock } from '../../core/time.ts';
import { readTx } from '../../core/tx/content.ts';
import { toPendingTx } from '../../core/tx/delivery/index.ts';
import type { TxParts } from '../../core/tx/sign-bytes.ts';
import { chainById, clientFor } from '../chains/index.ts';
import { accountOn } from '../keyring/index.ts';
import { dispatch, type Waiting } from '../outbox/follow.ts';
import { enqueue } from '../outbox/outbox.ts';
import type { Sent } from '../outbox/submit.ts';
import { type SignRequest, signingFor } from '../signing/index.ts';
import { dropDraft } from './draft.ts';
import { jobAt } from './jobs.ts';

/** A job, with what its review was drawn from. */
export interface Confirmed {
  id: string;
  reviewed: TxParts & { accountNumber: bigint };
}

interface Target {
  tx: TxParts;
  waiting: Waiting;
}

const toOutbox = signingFor<Target, Sent>({
  name: 'outbox',
  async check({ key, chainId, address, target }) {
    // The repair of an outbox closes every job, since it can no longer tell which have paid.
    await jobAt(key);
    const content = readTx(target.tx, await chainById(chainId));
    if (content.signers.join() !== address) throw otherSigners();
    if (!content.timeoutHeight && !content.timeoutTimestamp) {
      throw new Fault('no-timeout', 'Sextant sends nothing of its own without a time limit.');
    }
  },
  async deliver({ key, chainId, address, target }, signature) {
    const bytes = TxRaw.encode({ ...target.tx, signatures: [signature] });
    const sender = { chainId, address };
    const pendingTx = await toPendingTx(await clientFor(chainId), bytes, address, systemClock.now());
    const entry = await enqueue(sender, pendingTx, key);
    const [sent] = await Promise.all([dispatch(sender, entry, target.waiting), dropDraft(key).catch(ignore)]);
    return { ...sent, chainId };
  },
});

const otherSigners = (): Fault => new Fault('other-signers', 'Others must sign this too. Save it as a file instead.');

async function requestFor({ id, reviewed }: Confirmed, waiting: Waiting): Promise<SignRequest<Target>> {
  const { chainId, accountId } = await jobAt(id);
  const { address } = await accountOn(await chainById(chainId), accountId);
  const { accountNumber, ...tx } = reviewed;
  const [info] = AuthInfo.decode(tx.authInfoBytes).signerInfos;
  if (!info) throw otherSigners();
  const mode = info.modeInfo?.single?.mode === SIGN_MODES.amino ? 'amino' : 'direct';
  const signer = { accountNumber, sequence: info.sequence, publicKey: info.publicKey };
  return { key: id, chainId, accountId, address, payload: { kind: 'tx', tx, mode, signer }, target: { tx, waiting } };
}

/** Signs exactly what was reviewed, once. If it cannot go as it is, nothing is changed to make it fit. */
export async function confirmJob(confirmed: Confirmed, waiting: Waiting): Promise<Sent> {
  return toOutbox.sign(await requestFor(confirmed, waiting));
}

type JobResult = { id: string } & ({ sent: Sent; problem?: undefined } | { sent?: undefined; problem: Problem });

/** Jobs that were shown under one review. One that fails takes no other down with it. */
export async function confirmJobs(all: Confirmed[]): Promise<JobResult[]> {
  const requests = await Promise.allSettled(all.map((confirmed) => requestFor(confirmed, 'sync')));
  const started = toOutbox.signAll(requests.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : [])));
  const sends = requests.map((each) => (each.status === 'fulfilled' ? started.shift() : Promise.reject(each.reason)));
  return Promise.all(
    all.map(({ id }, at) =>
      (sends[at] as Promise<Sent>).then(
        (sent) => ({ id, sent }),
        (error: unknown) => ({ id, problem: problemOf(error) }),
      ),
    ),
  );
}

import { sha256 } from '@noble/hashes/sha2.js';
import { fromUtf8, toHex } from '../../bytes.ts';
import { parseAddress } from '../../chains/index.ts';
import type { ChainClient } from '../../client.ts';
import { Fault } from '../../fault.ts';
import { ignore } from '../../promises.ts';
import { readAccount, readHoldings } from '../../state/index.ts';
import { readValidator } from '../../state/staking.ts';
import { MINUTE } from '../../time.ts';
import { proveArrivals } from '../arrivals.ts';
import { audit } from '../audit.ts';
import { reconcile } from '../reconcile.ts';
import { distrust, followRoot } from './doubts.ts';
import { isWhole, Lister } from './listings.ts';
import type { HistoryStore } from './store.ts';
import { dueBlocks, upgrade } from './upgrade.ts';
import { type SyncOptions, Visit } from './visit.ts';

/** While the sequence and the balances stay as they are, nodes are searched only this often. */
const QUIET_FOR = 10n * MINUTE;
/** A busy account always has more, and its sums are then taken where the last round began. */
const MAX_ROUNDS = 4;
const MAX_VALIDATORS = 200;
const MAX_NAME = 70;

interface Standing {
  sequence: bigint;
  mark: string;
}

/** Comes before the searches, so that they are complete through its height. */
async function readStanding(visit: Visit): Promise<Standing> {
  const { client, address, store } = visit;
  const hints = store
    .entries()
    .slice(0, 50)
    .flatMap(({ parts }) => parts.map(({ coin }) => coin.denom));
  const { value, basis } = await client.read(
    (state) =>
      Promise.all([
        readAccount(state, address),
        readHoldings(state, client.chain, address, { hints: [...new Set(hints)] }),
      ]),
    visit.asking,
  );
  const [account, { coins }] = value;
  const sequence = account?.sequence ?? 0n;
  const text = [sequence, ...visit.queries, ...coins.map(({ denom, amount }) => `${amount}${denom}`)].join();
  visit.height = basis.height;
  return { sequence, mark: toHex(sha256(fromUtf8(text))) };
}

/** Sums that fail get a second search, since a node's index may have lagged behind its state. */
function isQuiet(visit: Visit, { mark }: Standing): boolean {
  const { options, clock, store } = visit;
  const { checked, sweeps } = store.progress;
  if (options.force || options.everyNode || checked?.mark !== mark || !(checked.addsUp || checked.repeated))
    return false;
  const age = clock.now() - checked.at;
  const isWaiting = sweeps.length > 0 && sweeps.every(({ retryAt }) => retryAt > clock.now());
  return age >= 0n && age < QUIET_FOR && (isWaiting || isWhole(store.progress)) && dueBlocks(visit).length === 0;
}

async function nameValidators({ client, store, asking }: Visit): Promise<Record<string, string>> {
  const { validators } = store.progress;
  const all = store.entries().flatMap(({ parts }) => parts.flatMap(({ validator, source }) => [validator, source]));
  const wanted = [...new Set(all.filter((each) => each !== undefined))].slice(0, MAX_VALIDATORS);
  const unnamed = wanted.filter((each) => !Object.hasOwn(validators, each));
  if (unnamed.length === 0) return validators;
  const read = await client
    .read((state) => Promise.all(unnamed.map(async (each) => readValidator(state, each))), asking)
    .catch(ignore);
  const names = read?.value.map((found, at) => [
    unnamed[at],
    found?.description.moniker.trim().slice(0, MAX_NAME) ?? '',
  ]);
  return { ...validators, ...Object.fromEntries(names ?? []) };
}

async function sumUp(visit: Visit, { sequence, mark }: Standing): Promise<void> {
  const { client, address, store, height, clock, options } = visit;
  const { evidence: known, checked: before } = store.progress;
  const [evidence, validators] = await Promise.all([
    audit(client, address, store.entries(), { height, known, signal: options.signal }),
    nameValidators(visit),
  ]);
  const { addsUp } = reconcile(store.entries(), evidence).reconciliation;
  const checked = { at: clock.now(), sequence, mark, addsUp, repeated: before?.mark === mark };
  await visit.save({ progress: { evidence, validators, checked } });
}

async function keepArrivals(visit: Visit): Promise<void> {
  const { client, store } = visit;
  // A credit that cannot be proven now stays marked, and must not hold up the sums.
  const changed = await proveArrivals(client, store.entries()).catch((error: unknown) =>
    error instanceof Fault ? [] : Promise.reject(error),
  );
  const put = changed.flatMap((entry) => {
    const kept = store.kept.get(entry.id);
    return kept ? { ...kept, entry } : [];
  });
  if (put.length > 0) await visit.save({ put });
}

/**
 * Brings an account's history up to date, all the way back, and then sums it against the proven state. Each page is
 * saved as it is read, so a run that fails or is stopped loses nothing. One store takes one run at a time.
 */
export async function syncHistory(
  client: ChainClient,
  account: string,
  store: HistoryStore,
  options: SyncOptions = {},
): Promise<void> {
  // It goes into queries, so it must be an address and nothing else.
  const visit = new Visit(client, parseAddress(account, client.chain), store, options);
  const lister = new Lister(visit);
  let standing = await readStanding(visit);
  await followRoot(visit);
  await distrust(visit);
  if (isQuiet(visit, standing) && lister.dueNodes().length === 0) return;

  for (let round = 1, isTainted = false; ; round++) {
    const pagesBefore = lister.pages;
    const compares = (round === 1 || isTainted) && lister.dueNodes().length > 0;
    await lister.readNewest();
    if (compares) await lister.compareNodes();
    await lister.readOlder();
    const upgrades = round === 1 && dueBlocks(visit).length > 1;
    isTainted = await upgrade(visit);
    await keepArrivals(visit);
    // After long work, nodes may no longer keep the state of the height at which it began.
    const wasLong = round === 1 && (compares || upgrades || lister.pages > pagesBefore);
    if (!(isTainted || wasLong) || round === MAX_ROUNDS) break;
    standing = await readStanding(visit);
  }
  await sumUp(visit, standing);
}

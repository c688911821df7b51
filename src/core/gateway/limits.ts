import { MILLISECOND, SECOND } from '../time.ts';

/** The stored entries that one query may go through. */
export const MAX_SCANNED = 2000;
/** The same where no hints can be had, so that each entry costs a round trip. */
export const MAX_SCANNED_BLIND = 300;

/** CosmJS's batching client sends this many by default. */
export const MAX_BATCH_CALLS = 20;
export const MAX_QUERY_LENGTH = 512;
/** The work under way in one gateway. A call counts 1, or `BULKY_COST` if it fetches whole blocks or their results. */
export const CAPACITY = 512;
export const BULKY_COST = 8;
/** They leave a quarter of the capacity to plain reads. */
export const MAX_BULKY_JOBS = 48;
/** The calls to nodes that a request's cost covers. They go before any request's further calls. */
export const INCLUDED_CALLS = 16;
/** Requests that make further calls. More would only slow each other down, and be refused when half done. */
export const MAX_LONG_JOBS = 32;
/** Those further calls, of all requests under way. A request holds what they brought until it ends. */
export const MAX_EXTRA_CALLS = 4096;
/** To one node. About what its transport sends at once, so few are left to run on when their callers leave. */
export const CALLS_IN_FLIGHT = { ordinary: 120, costly: 5 };
/** Searches that are not by hash. They leave one of a node's connections for costly calls free for the others. */
export const MAX_BROAD_SEARCHES = 4;

/** Requests that come within this time of each other are answered under the same newest header. */
export const HEAD_SHARED_FOR = 200n * MILLISECOND;
/** A block's state and results are proven by the next block, which is waited for this long. */
export const NEXT_BLOCK_WAIT = 20n * SECOND;
export const COMMIT_WAIT = 60n * SECOND;
export const POLL_INTERVAL = 300n * MILLISECOND;

/** What proving all of one block's changes counts, so that the streams' half of the capacity holds four. */
export const BLOCK_CHANGE_COST = 60;
export const MAX_PAGE_BLOCKS = 100n;
/** A page ends with the block that brings it to this many. */
export const MAX_PAGE_TRANSFERS = 1000;
/** Named one by one. Each counts 1 while its first balances are read, so this must fit the streams' half too. */
export const MAX_WATCHED_ADDRESSES = 200;
/** Addresses times named denoms: each costs a proof for a stream's first balances. */
export const MAX_WATCHED_PAIRS = 1000;

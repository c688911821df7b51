import { Lie, Unavailable } from '../../fault.ts';
import { ignore } from '../../promises.ts';
import { DAY, MINUTE, SECOND } from '../../time.ts';
import { checkHits, keptOf, takesProofs } from './hits.ts';
import type { Found, Index } from './search.ts';
import { countOf, isEnded, nextPlace, type Span, withNewest, withOlder } from './spans.ts';
import type { Kept, Listings, Progress } from './store.ts';
import type { Visit } from './visit.ts';

/** Each list has the size of a page, and then those to fall back on. Every block with a new hit costs three calls. */
const SIZES = { first: [10, 1], news: [3, 1], older: [50, 8, 1] };
/** Nodes are compared by this many of the queries. */
const COMPARED_BY = 2;
/** They are compared daily, but this often if one was silent or the sums fail. */
const ASK_AGAIN = 10n * MINUTE;
/** New transactions need not wait for a long walk back. */
const NEWS_EVERY = 15n * SECOND;
/** A node that leads back to one hit this often is going in circles. */
const MAX_RETURNS = 4;

type Pages = Map<string, { found: Found; spans: Span[] }>;
type Reader = (index: Index) => Promise<Pages>;
type Allowed = (url: string) => boolean;

const hasEnded = (listings: Listings, queries: string[]): boolean => queries.every((query) => isEnded(listings[query]));

/** Whether every search has reached its end, on the node that has the most. */
export const isWhole = ({ listings, sweeps, checked }: Progress): boolean =>
  checked !== undefined && sweeps.length === 0 && Object.values(listings).every(isEnded);

/** Reads the searches of one visit, a page at a time, and keeps each page before it asks for the next. */
export class Lister {
  /** The pages that were read below the newest. */
  pages = 0;
  #newestAt = 0n;
  readonly #returns = new Map<string, number>();

  constructor(private readonly visit: Visit) {}

  get #progress(): Progress {
    return this.visit.store.progress;
  }

  readNewest(): Promise<void> {
    this.#newestAt = this.visit.clock.now();
    return this.#onBestNode(this.#newest(this.#progress.listings));
  }

  /** To the end of each search, and then of each node that has more. */
  async readOlder(): Promise<void> {
    await this.#toTheEnd();
    if (this.#richer().length > 0) {
      // They may only have counted a newer transaction.
      await this.readNewest();
      await this.#toTheEnd();
    }
    const { nodes, sweeps } = this.#progress;
    if (Object.values(nodes).some(({ total }) => total !== undefined)) {
      const added = this.#richer().filter((url) => !sweeps.some((sweep) => sweep.url === url));
      const compared = Object.entries(nodes).map(([url, { askedAt, standing }]) => [url, { askedAt, standing }]);
      const owed = [...sweeps, ...added.map((url) => ({ url, listings: {}, retryAt: 0n, total: nodes[url]?.total }))];
      await this.visit.save({ progress: { nodes: Object.fromEntries(compared), sweeps: owed } });
    }
    for (const sweep of this.#progress.sweeps) if (sweep.retryAt <= this.visit.clock.now()) await this.#sweep(sweep);
    // One that failed is owed nothing once another has made up for it.
    const count = this.#countIn(this.#progress.listings);
    const owing = this.#progress.sweeps.filter(({ total }) => total === undefined || total > count);
    if (owing.length < this.#progress.sweeps.length) await this.visit.save({ progress: { sweeps: owing } });
  }

  /** The nodes that are due to be asked how much they have. */
  dueNodes(): string[] {
    const { client, address, clock, options } = this.visit;
    const { nodes, distrusted, checked } = this.#progress;
    const urls = client.pool.nodesFor(address).flatMap(({ url }) => (distrusted.includes(url) ? [] : url));
    const isOlder = (url: string, age: bigint): boolean => clock.now() - (nodes[url]?.askedAt ?? 0n) >= age;
    const interval = checked?.addsUp === false ? ASK_AGAIN : DAY;
    if (options.everyNode || urls.some((url) => nodes[url] && isOlder(url, interval))) return urls;
    return urls.filter((url) => !nodes[url] || (nodes[url].standing === 'silent' && isOlder(url, ASK_AGAIN)));
  }

  async compareNodes(): Promise<void> {
    const { visit } = this;
    const urls = this.dueNodes();
    if (urls.length === 0) return;
    const count = async (index: Index): Promise<number> =>
      (await Promise.all(this.#compared.map((query) => index.count(query)))).reduce((sum, each) => sum + each, 0);
    const totals = await Promise.all(urls.map((url) => visit.search((each) => each === url, count).catch(ignore)));
    const { nodes, sweeps, listings } = this.#progress;
    const listed = visit.client.pool.nodes().map(({ url }) => url);
    const others = Object.entries(nodes).filter(([url]) => listed.includes(url) && !urls.includes(url));
    // A node that is asked later than the rest is measured against what they gave.
    const most = Math.max(others.length > 0 ? this.#countIn(listings) : 0, ...totals.map((total) => total ?? 0));
    const asked = urls.map((url, at): [string, Progress['nodes'][string]] => {
      const total = totals[at];
      const standing = total === undefined ? 'silent' : total < most ? 'less' : 'most';
      return [url, { askedAt: visit.clock.now(), standing, total }];
    });
    const answering = asked.flatMap(([url, { total }]) => (total ? url : []));
    await visit.save({
      progress: {
        nodes: Object.fromEntries([...others, ...asked]),
        sweeps: visit.options.everyNode
          ? answering.map((url) => ({ url, listings: {}, retryAt: 0n }))
          : sweeps.filter(({ url }) => answering.includes(url) || others.some(([other]) => other === url)),
      },
    });
  }

  get #compared(): string[] {
    return this.visit.queries.slice(0, COMPARED_BY);
  }

  #countIn(listings: Listings): number {
    return this.#compared.reduce((sum, query) => sum + countOf(listings[query]), 0);
  }

  /** The nodes that have more than was listed, the richest first. */
  #richer(): string[] {
    const { nodes, listings } = this.#progress;
    const richer = Object.entries(nodes).filter(([, { total = 0 }]) => total > this.#countIn(listings));
    return richer.sort(([, a], [, b]) => (b.total ?? 0) - (a.total ?? 0)).map(([url]) => url);
  }

  async #lookForNews(): Promise<void> {
    if (this.visit.clock.now() - this.#newestAt >= NEWS_EVERY) await this.readNewest();
  }

  async #toTheEnd(): Promise<void> {
    while (!hasEnded(this.#progress.listings, this.visit.queries)) {
      await this.#onBestNode(this.#older(this.#progress.listings));
      await this.#lookForNews();
    }
  }

  async #sweep(begun: Progress['sweeps'][number]): Promise<void> {
    const { url, total = Number.POSITIVE_INFINITY } = begun;
    const { visit } = this;
    const changed = (change: object): Progress['sweeps'] =>
      this.#progress.sweeps.map((sweep) => (sweep.url === url ? { ...sweep, ...change } : sweep));
    let { listings } = begun;
    // A richer node may have given all that this one has.
    const isWanted = (): boolean =>
      total > this.#countIn(this.#progress.listings) && visit.client.pool.nodes().some((node) => node.url === url);
    try {
      while (isWanted() && !hasEnded(listings, visit.queries)) {
        const reader = visit.queries.every((query) => listings[query]) ? this.#older(listings) : this.#newest(listings);
        const read = await this.#read((each) => each === url, reader);
        listings = { ...listings, ...read.listings };
        await visit.save({ put: read.put, progress: { sweeps: changed({ listings }) } });
        await this.#lookForNews();
      }
    } catch (error) {
      if (!(error instanceof Unavailable || error instanceof Lie)) throw error;
      if (isWanted()) return visit.save({ progress: { sweeps: changed({ retryAt: visit.clock.now() + ASK_AGAIN }) } });
    }
    const { listings: ours, sweeps } = this.#progress;
    const longer = Object.entries(listings).filter(
      ([query, spans]) => isEnded(spans) && countOf(spans) > countOf(ours[query]),
    );
    const rest = sweeps.filter((sweep) => sweep.url !== url);
    await visit.save({ progress: { listings: { ...ours, ...Object.fromEntries(longer) }, sweeps: rest } });
  }

  #newest(listings: Listings): Reader {
    return async (index) => {
      const read = this.visit.queries.map(async (query) => {
        const sizes = listings[query] ? SIZES.news : SIZES.first;
        const found = await index.read(query, sizes, (size) => ({ page: 1, size }), takesProofs(this.visit));
        return [query, { found, spans: withNewest(listings[query] ?? [], found) }] as const;
      });
      return new Map(await Promise.all(read));
    };
  }

  /** One page of the search that has come least far back, so that the list fills from the top. */
  #older(listings: Listings): Reader {
    const open = this.visit.queries.flatMap((query) => {
      const [span, ...below] = listings[query] ?? [];
      return span && !span.ended ? { query, span, below } : [];
    });
    const { query, span, below } = open.reduce((a, b) => (b.span.last.height > a.span.last.height ? b : a));
    return async (index) => {
      this.pages++;
      const prove = takesProofs(this.visit) && span.last.height > index.floor;
      const found = await index.read(query, SIZES.older, (most) => nextPlace(span, most), prove);
      const spans = withOlder([span, ...below], found);
      const place = `${index.node.url} ${query} ${spans[0]?.last.hash} ${spans[0]?.last === span.last && spans[0].count}`;
      this.#returns.set(place, (this.#returns.get(place) ?? 0) + 1);
      if (!isEnded(spans) && (this.#returns.get(place) ?? 0) > MAX_RETURNS) {
        throw new Unavailable('malformed-reply', 'The node gives the same transactions again and again.');
      }
      return new Map([[query, { found, spans }]]);
    };
  }

  async #onBestNode(reader: Reader): Promise<void> {
    const { nodes, distrusted } = this.#progress;
    const isBest: Allowed = (url) => nodes[url]?.standing !== 'less' && !distrusted.includes(url);
    const urls = this.visit.client.pool.nodes().map(({ url }) => url);
    const { put, listings } = await this.#read(urls.some(isBest) ? isBest : () => true, reader).catch(
      (error: unknown) => {
        const hasOthers = urls.some(isBest) && !urls.every(isBest);
        if (!hasOthers || !(error instanceof Unavailable || error instanceof Lie)) throw error;
        return this.#read((url) => !isBest(url), reader);
      },
    );
    await this.visit.save({ put, progress: { listings: { ...this.#progress.listings, ...listings } } });
  }

  async #read(allowed: Allowed, reader: Reader): Promise<{ put: Kept[]; listings: Listings }> {
    const { pages, runs } = await this.visit.search(allowed, async (index) => {
      const pages = await reader(index);
      const found = [...pages.values()].map((page) => page.found);
      return { pages, runs: await checkHits(this.visit, index, found) };
    });
    const put: Kept[] = [];
    for (const run of runs) put.push(await keptOf(this.visit, run));
    return { put, listings: Object.fromEntries([...pages].map(([query, { spans }]) => [query, spans])) };
  }
}

import { createHash, timingSafeEqual } from 'node:crypto';
import type { Context, Hono } from 'hono';
import * as v from 'valibot';
import { type ChainNode, MAX_NODES, NodeSchema } from '../core/chains/chain.ts';
import { nodeAt } from '../core/chains/node-url.ts';
import type { Strategy } from '../core/chains/strategy.ts';
import { Fault } from '../core/fault.ts';
import { asRequest, badRequest, found, parseRequest } from '../core/gateway/errors.ts';
import type { Pool } from '../core/nodes/index.ts';
import { type Env, jsonReply, readJson } from './replies.ts';

const PATH = '/sextant/v1/nodes';
const Change = v.strictObject({ url: v.string(), weight: v.optional(NodeSchema.entries.weight) });

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export function assertAdmin({ req }: Context<Env>, token: string): void {
  const [, given = ''] = /^Bearer +(.*)$/i.exec(req.header('authorization') ?? '') ?? [];
  if (!timingSafeEqual(digest(given), digest(token)))
    throw new Fault('bad-token', 'The admin token is missing or wrong.');
}

/** Changes last until the gateway stops. */
export function serveAdmin(app: Hono<Env>, pool: Pool, strategy: Strategy, token: string): void {
  const listing = (): Response =>
    jsonReply({
      strategy,
      nodes: pool.report().map(({ url, operator, weight, state, height, latencyMs, problem }) => ({
        url,
        operator,
        weight,
        state,
        height: height?.toString() ?? null,
        latency_ms: latencyMs ?? null,
        problem: problem ?? null,
      })),
    });

  function change(nodes: ChainNode[]): Response {
    if (nodes.length === 0 || nodes.length > MAX_NODES) throw badRequest(`A gateway has 1 to ${MAX_NODES} nodes.`);
    pool.configure(nodes, strategy);
    return listing();
  }

  app.use(PATH, (c, next) => {
    assertAdmin(c, token);
    return next();
  });
  app.get(PATH, listing);
  app.put(PATH, async (c) => {
    const { url, weight } = parseRequest(Change, await readJson(c));
    const [named, nodes] = [asRequest(() => nodeAt(url)), pool.report() as ChainNode[]];
    const known = nodes.find((node) => node.url === named.url);
    if (weight) (known ?? named).weight = weight;
    // A script that only reweights must not bring a liar back.
    else pool.pardon(named.url);
    return change(known ? nodes : [...nodes, named]);
  });
  app.delete(PATH, (c) => {
    const [{ url }, nodes] = [asRequest(() => nodeAt(c.req.query('url') ?? '')), pool.report()];
    const known = found(
      nodes.find((node) => node.url === url),
      'That node is not listed.',
    );
    return change(nodes.filter((node) => node !== known));
  });
}

import type { Hono } from 'hono';
import { type Chain, parseAddress } from '../core/chains/index.ts';
import { asRequest, parseRequest } from '../core/gateway/errors.ts';
import { assertAdmin } from './admin-routes.ts';
import { ListChange } from './list-file.ts';
import { type Env, jsonReply, readJson } from './replies.ts';
import type { WatchLists } from './watch-lists.ts';

const PATH = '/sextant/v1/watch_lists';

export function serveWatchLists(app: Hono<Env>, lists: WatchLists, chain: Chain, token: string): void {
  // The pattern takes in the path itself.
  app.use(`${PATH}/*`, (c, next) => {
    assertAdmin(c, token);
    return next();
  });
  app.get(PATH, () => jsonReply({ lists: lists.summaries() }));
  app.get(`${PATH}/:name`, (c) => {
    const [name, address] = [c.req.param('name'), c.req.query('address')];
    const list = lists.watch(name);
    const has = address === undefined ? undefined : list.has(asRequest(() => parseAddress(address, chain)));
    return jsonReply({ name, size: list.size, has });
  });
  app.patch(`${PATH}/:name`, async (c) => {
    const name = c.req.param('name');
    return jsonReply({ name, ...(await lists.change(name, parseRequest(ListChange, await readJson(c)))) });
  });
  app.delete(`${PATH}/:name`, async (c) => {
    await lists.delete(c.req.param('name'));
    return jsonReply({ lists: lists.summaries() });
  });
}

import * as v from 'valibot';
import { Fault } from '../../core/fault.ts';
import type { PageCall } from '../approvals/queue.ts';
import { parseParams, text } from '../route.ts';
import { accountRoutes } from './account-routes.ts';
import { chainRoutes } from './chain-routes.ts';
import type { PageRoute } from './page-route.ts';
import { rpcRoutes } from './rpc-routes.ts';
import { signRoutes } from './sign-routes.ts';

/** All that a web page may ask. The wallet's own routes are in another table, which nothing here can name. */
const pageRoutes = new Map<string, PageRoute>(
  Object.entries({ ...accountRoutes, ...chainRoutes, ...signRoutes, ...rpcRoutes }),
);

const Request = v.object({ method: text(100), args: v.optional(v.unknown()) });

function parseJson(body: string): unknown {
  try {
    // A reviver recurses, so JSON that nests without end fails here too.
    return JSON.parse(body, (key, value: unknown, { source }: { source?: string } = {}) => {
      // A page can write any digits with `JSON.rawJSON`, and they would be rounded here.
      if (typeof value === 'number' && source && source !== `${value}` && !Number.isSafeInteger(value)) {
        throw new Fault('bad-request', 'A number has more digits than amino mode can sign. Use signDirect');
      }
      if (key === '__proto__') throw new Fault('bad-request', '__proto__ is disallowed');
      return value;
    });
  } catch (error) {
    throw error instanceof Fault ? error : new Fault('bad-request', 'The request is not JSON, or nests too deep');
  }
}

export async function answerPage(body: string, call: PageCall): Promise<unknown> {
  const { method, args } = parseParams(Request, parseJson(body));
  const target = pageRoutes.get(method);
  if (!target) throw new Fault('no-route', `Invalid method: ${method}`);
  return target(Array.isArray(args) ? args : [], call);
}

import { answerQuery, QUERIES } from '../queries/index.ts';
import type { Query } from '../queries/query.ts';
import { COMET_ENDPOINTS } from './comet.ts';
import type { Endpoint } from './endpoint.ts';
import { TX_ENDPOINTS } from './tx.ts';

const ofQuery = (query: Query): Endpoint => ({
  ...query,
  readsState: true,
  async answer(upstream, request, height) {
    const { response, basis } = await answerQuery(upstream, query, request, height);
    return { response, height: basis.height, basis: basis.kind };
  },
});

export const ENDPOINTS: Endpoint[] = [...QUERIES.map(ofQuery), ...COMET_ENDPOINTS, ...TX_ENDPOINTS];

export type RestEndpoint = Endpoint & { route: string };
export const REST_ENDPOINTS = ENDPOINTS.filter((each): each is RestEndpoint => each.route !== undefined);

import type { Chain } from '../../core/chains/index.ts';
import { Fault, hasCode, problemOf, valuesOf } from '../../core/fault.ts';
import { describeChain, type RpcNode } from '../../core/nodes/index.ts';
import * as p from '../../core/proto/index.ts';
import { revealInvisible } from '../../core/text.ts';

// What was typed is held to the node's word. That can only refuse: a node that gives no answer, or that the browser has
// no permission for yet, may be added.

/** How a REST or gRPC port answers a JSON-RPC call. */
const WRONG_PORT_STATUSES = [404, 405, 415, 501];

const OfDenom = p.message('cosmos.bank.v1beta1.QuerySupplyOfRequest', { denom: p.field(1, p.string) });
const Supply = p.message('cosmos.bank.v1beta1.QuerySupplyOfResponse', { amount: p.field(1, p.Coin) });

const hostOf = ({ url }: RpcNode): string => new URL(url).host;

/** Refuses a node of another chain, or what is no RPC port. False where it did not answer. */
export async function checkNode(node: RpcNode, chainId: string): Promise<boolean> {
  const status = await node.status().catch((error: unknown) => {
    const problem = problemOf(error);
    const httpStatus = (valuesOf(problem, 'http-error') ?? valuesOf(problem, 'html-reply'))?.status ?? 0;
    if (!hasCode(problem, 'malformed-reply') && ![200, ...WRONG_PORT_STATUSES].includes(httpStatus)) return undefined;
    throw new Fault(
      'node-url',
      `${hostOf(node)} answers, but not as an RPC port. It may be the REST one: RPC is often on port 26657.`,
    );
  });
  if (status && status.chainId !== chainId) {
    throw new Fault(
      'chain-invalid',
      `${hostOf(node)} is a node of ${revealInvisible(status.chainId)}, not of ${chainId}.`,
    );
  }
  return status !== undefined;
}

async function hasNoSupply(node: RpcNode, denom: string): Promise<boolean> {
  try {
    const query = { path: '/cosmos.bank.v1beta1.Query/SupplyOf', data: OfDenom.encode({ denom }) };
    const { code, value } = await node.abciQuery(query);
    return code === 0 && !!value && Supply.decode(value, { unknown: 'skip' }).amount.amount === 0n;
  } catch {
    return false;
  }
}

/** A wrong prefix would give a Receive address of another chain. */
export async function checkChain({ id, prefix, feeTokens: [fee] }: Chain, nodes: RpcNode[]): Promise<void> {
  const answered = await Promise.all(nodes.map((node) => checkNode(node, id)));
  const node = nodes[answered.indexOf(true)];
  if (!node) return;
  const [claims, isUnknown] = await Promise.all([describeChain(node), fee && hasNoSupply(node, fee.denom)]);
  if (claims.prefix && claims.prefix !== prefix) {
    const said = revealInvisible(claims.prefix);
    throw new Fault(
      'chain-invalid',
      `${hostOf(node)} says that this chain’s address prefix is ${said}, not ${prefix}.`,
    );
  }
  if (isUnknown) throw new Fault('chain-invalid', `${hostOf(node)} knows no token with the denom ${fee?.denom}.`);
}

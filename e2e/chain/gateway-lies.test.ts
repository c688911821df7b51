import { beforeAll, describe, type TestContext, test } from 'vitest';
import { type Behaviour, editing } from '../../devnet/liar/behaviour.ts';
import { FORKS } from '../../devnet/liar/forks.ts';
import { BEHAVIOURS, type BehaviourName, startLiar } from '../../devnet/liar/index.ts';
import { askNode, startProxy } from '../../devnet/liar/proxy.ts';
import type { TxResult } from '../../devnet/transactions.ts';
import { startServer } from '../../src/cli/server.ts';
import { fromHex, toBase64, toHex } from '../../src/core/bytes.ts';
import { createGateway } from '../../src/core/gateway/index.ts';
import { balancesPrefix } from '../../src/core/state/bank.ts';
import { keyOf } from '../../src/core/state/stored.ts';
import { devnet } from '../support/devnet.ts';
import { get, type Json, rpc } from '../support/gateway.ts';
import { lightWallet } from '../support/light-wallet.ts';

const [honest] = devnet.nodes;
let address: string;
let funding: TxResult;
let busy: TxResult;
/** What had been verified before any of this happened. */
let before: { record: string; height: bigint };
let questions: Record<string, (url: string, rest?: string) => Promise<Json>>;
const truth: Record<string, Json> = {};

beforeAll(async () => {
  const [wallet, owner] = [lightWallet(devnet, [honest]), devnet.newAccount()];
  ({ address } = owner);
  const { basis } = await wallet.balances(address);
  before = { record: wallet.storage.text as string, height: basis.height + 1n };
  funding = await devnet.fund(address, { agold: 11n, ufee: 33n, usxt: 1_000_000n });
  const stake = (type: string, validatorAddress: string, amount: string) => ({
    typeUrl: `/cosmos.staking.v1beta1.${type}`,
    value: { delegatorAddress: address, validatorAddress, amount: { denom: 'usxt', amount } },
  });
  const [first, second] = devnet.validators.map(({ operatorAddress }) => operatorAddress);
  const authorization = {
    typeUrl: '/cosmos.authz.v1beta1.GenericAuthorization',
    value: keyOf(10, 22, '/cosmos.gov.v1.MsgVote'),
  };
  busy = await devnet.submit(owner, [
    stake('MsgDelegate', first, '100'),
    stake('MsgDelegate', second, '100'),
    stake('MsgUndelegate', first, '10'),
    {
      typeUrl: '/cosmos.authz.v1beta1.MsgGrant',
      value: { granter: address, grantee: devnet.faucet.address, grant: { authorization } },
    },
  ]);
  const height = `${busy.height + 1n}`;
  await devnet.waitForHeight(busy.height + 5n);

  const byRest =
    (path: string, at?: bigint) =>
    (url: string, rest = url) =>
      get(rest, `/cosmos/${path}`, at).then(({ body }) => body);
  const byRpc = (method: string, params: object) => (url: string) => rpc(url, method, params);
  const at = { height: `${busy.height}` };
  questions = {
    balances: byRest(`bank/v1beta1/balances/${address}`),
    account: byRest(`auth/v1beta1/accounts/${address}`),
    rewards: byRest(`distribution/v1beta1/delegators/${address}/rewards`, BigInt(height)),
    unbondings: byRest(`staking/v1beta1/delegators/${address}/unbonding_delegations`),
    grants: byRest(`authz/v1beta1/grants/granter/${address}`),
    key: byRpc('abci_query', { path: '/store/bank/key', data: toHex(keyOf(balancesPrefix(address), 'usxt')), height }),
    tx: byRpc('tx', { hash: toBase64(fromHex(busy.hash)), prove: true }),
    search: byRpc('tx_search', { query: `tx.hash='${busy.hash}'` }),
    block: byRpc('block', at),
    results: byRpc('block_results', at),
    commit: byRpc('commit', at),
    validators: async (url) => {
      const reply = await rpc(url, 'validators', at);
      // No hash covers it, and the documentation says that it is the node's word.
      for (const each of reply.result?.validators ?? []) each.proposer_priority = undefined;
      return reply;
    },
  };
  for (const [name, ask] of Object.entries(questions)) truth[name] = await ask(honest, devnet.rest);
});

/** Asks a gateway that has only this node. Gives the reason for each answer that was refused. */
async function refusals({ expect, onTestFinished }: TestContext, url: string, names = Object.keys(questions)) {
  const { client } = lightWallet(devnet, [url], { record: before.record });
  const server = await startServer(createGateway(client), { host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.stop().then(() => client.light.close()));
  const refused: Record<string, string> = {};
  for (const name of names) {
    // One lie gets a node banned, and the ban would hide the next.
    client.pool.pardon(url);
    const answer = await questions[name](server.url);
    const reason = answer.error?.data.split(':')[0] ?? answer.details?.[0].reason;
    if (reason) refused[name] = reason;
    else expect(answer, name).toEqual(truth[name]);
  }
  expect(Object.values(refused)).not.toContain('internal');
  expect(Object.values(refused)).not.toContain('not-found');
  return refused;
}

/** They change nothing that is asked here, or nothing that is relied on. */
const HARMLESS = [
  'honest',
  'false-hint',
  'false-price',
  'false-proposer',
  'claimed-height',
  'hidden-proposal',
  'false-vote-address',
];
/** Whether they show depends on how near the heights that are asked for lie to each other. */
const OCCASIONAL = ['false-history', 'other-height'];
/** Each costs seconds for one question, whichever it is. */
const COSTLY = ['hanging', 'throttling', 'oversized', 'endless', 'deeply-nested', 'endless-bisection'];
/** A fork that the real validators signed, or true but old state, takes a second node: see gateway-forks.test.ts. */
const BEYOND_ONE_NODE = [...Object.keys(FORKS), 'stale-state'];

describe.concurrent('every reply is the truth or an error', () => {
  const lies = Object.keys(BEHAVIOURS).filter((name) => !BEYOND_ONE_NODE.includes(name)) as BehaviourName[];

  test.for(lies)('%s', async (behaviour, context) => {
    const liar = await startLiar(devnet);
    context.onTestFinished(liar.stop);
    await liar.behave(behaviour, { after: before.height + 1n });
    const refused = await refusals(context, liar.url, COSTLY.includes(behaviour) ? ['balances'] : undefined);
    if (HARMLESS.includes(behaviour)) context.expect(refused).toEqual({});
    else if (!OCCASIONAL.includes(behaviour)) context.expect(refused).not.toEqual({});
  });

  const reversed = (text: string) => toBase64(Buffer.from(text, 'base64').reverse());
  const editingOne = (method: string, edit: (result: Json) => unknown): Behaviour =>
    editing('', { [method]: async (result) => void (await edit(result)) });

  test.for<[string, string, string, Behaviour]>([
    [
      'a block without its transactions',
      'block',
      'false-block',
      editingOne('block', ({ block }) => block.data.txs.pop()),
    ],
    [
      'a block with other votes',
      'block',
      'false-last-commit',
      editingOne('block', ({ block }) => block.last_commit.signatures.reverse()),
    ],
    [
      'results with other gas',
      'results',
      'false-result',
      editingOne('block_results', (result) => Object.assign(result.txs_results[0], { gas_used: '1' })),
    ],
    [
      'a search hit with another code',
      'search',
      'false-result',
      editingOne('tx_search', ({ txs }) => Object.assign(txs[0].tx_result, { code: 5 })),
    ],
    ['a search hit twice', 'search', 'malformed-reply', editingOne('tx_search', ({ txs }) => txs.push(txs[0]))],
    [
      'a true transaction that was not searched for',
      'search',
      'wrong-transaction',
      editingOne('tx_search', async ({ txs }) => {
        txs[0] = await devnet.rpc('tx', { hash: toBase64(fromHex(funding.hash)), prove: true });
      }),
    ],
    [
      'a commit with a false signature',
      'commit',
      'bad-signature',
      editingOne('commit', ({ signed_header: { commit } }) => {
        for (const vote of commit.signatures) vote.signature &&= reversed(vote.signature);
      }),
    ],
    [
      'validators with other powers',
      'validators',
      'validators-hash',
      editingOne('validators', ({ validators }) => Object.assign(validators[0], { voting_power: '7' })),
    ],
  ])('%s', async ([, question, reason, behaviour], context) => {
    const conduct = behaviour.start({
      facts: devnet,
      ask: (call) => askNode(honest, call),
      after: 0n,
      victim: address,
    });
    const proxy = await startProxy(honest, { conduct, latencyMs: 0, requests: [] });
    context.onTestFinished(proxy.stop);
    context.expect(await refusals(context, proxy.url, [question])).toEqual({ [question]: reason });
  });
});

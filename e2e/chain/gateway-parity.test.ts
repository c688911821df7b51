import { GenericAuthorization } from 'cosmjs-types/cosmos/authz/v1beta1/authz';
import { SendAuthorization } from 'cosmjs-types/cosmos/bank/v1beta1/authz';
import { BasicAllowance } from 'cosmjs-types/cosmos/feegrant/v1beta1/feegrant';
import { TextProposal } from 'cosmjs-types/cosmos/gov/v1beta1/gov';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { waitFor } from '../../devnet/rpc.ts';
import type { TxResult } from '../../devnet/transactions.ts';
import { fromHex, toBase64, toHex } from '../../src/core/bytes.ts';
import { REST_QUERIES } from '../../src/core/gateway/queries/index.ts';
import type { Query } from '../../src/core/gateway/queries/query.ts';
import { requestReader } from '../../src/core/gateway/rest/queries.ts';
import { ENDPOINTS } from '../../src/core/gateway/services/index.ts';
import { balancesPrefix } from '../../src/core/state/bank.ts';
import { keyOf } from '../../src/core/state/stored.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { get, type Json, post, rpc, type Served, serve } from '../support/gateway.ts';
import { named, type Parity, parityOf, urlOf, WITH_GRPC } from '../support/parity.ts';
import { askRest } from '../support/rest.ts';

// One history with something of everything, and every reply compared with the node's own at the same height.

let chain: PrivateChain;
let served: Served;
let parity: Parity;
let node: string;
let busy: TxResult;
/** While the proposals are open, and after the first has passed. */
let open: bigint;
let closed: bigint;
/** A value for each parameter of each route. */
let given: Record<string, string>;
let vesting: string;

const coins = (amount: number, denom = 'usxt') => [{ denom, amount: `${amount}` }];
const message = (type: string, value: object) => ({ typeUrl: `/cosmos.${type}`, value });
const packed = (type: Json, value: object) => ({
  typeUrl: type.typeUrl,
  value: type.encode(type.fromPartial(value)).finish(),
});

beforeAll(async () => {
  chain = await privateDevnet({
    validators: 1,
    idleValidators: 2,
    votingSeconds: 8,
    editGenesis({ app_state }) {
      app_state.slashing.params.signed_blocks_window = '2';
      app_state.gov.constitution = 'Be <kind> & just';
      app_state.bank.send_enabled = [
        { denom: 'ufrozen', enabled: false },
        { denom: 'usxt', enabled: true },
      ];
    },
  });
  [node] = chain.nodes;
  const [ann, ben, cat] = chain.accounts.map(({ address }) => address);
  const [steady, jailed] = chain.validators.map(({ operatorAddress }) => operatorAddress);
  vesting = chain.newAccount().address;
  await waitFor('a slash', async () => (await askRest(chain, `staking/v1beta1/validators/${jailed}`)).validator.jailed);

  const stake = (type: string, amount: number, where: object) =>
    message(`staking.v1beta1.${type}`, { delegatorAddress: ann, amount: coins(amount)[0], ...where });
  const grant = (grantee: string, authorization: object, expiration?: object) =>
    message('authz.v1beta1.MsgGrant', { granter: ann, grantee, grant: { authorization, expiration } });
  const allow = (grantee: string) =>
    message('feegrant.v1beta1.MsgGrantAllowance', {
      granter: ann,
      grantee,
      allowance: packed(BasicAllowance, { spendLimit: coins(9) }),
    });
  const propose = (deposit: number) =>
    message('gov.v1beta1.MsgSubmitProposal', {
      proposer: ann,
      content: packed(TextProposal, { title: 'Title', description: '<b>&' }),
      initialDeposit: coins(deposit),
    });
  const halves = [1, 3].map((option) => ({ option, weight: '0.5' }));
  busy = await chain.submit(
    chain.accounts[0],
    [
      stake('MsgDelegate', 777_777_777, { validatorAddress: steady }),
      stake('MsgDelegate', 3_333_333, { validatorAddress: jailed }),
      stake('MsgUndelegate', 1001, { validatorAddress: steady }),
      stake('MsgBeginRedelegate', 2003, { validatorSrcAddress: steady, validatorDstAddress: jailed }),
      message('distribution.v1beta1.MsgSetWithdrawAddress', { delegatorAddress: ann, withdrawAddress: cat }),
      message('vesting.v1beta1.MsgCreateVestingAccount', {
        fromAddress: ann,
        toAddress: vesting,
        amount: coins(900_000_001),
        endTime: BigInt(Math.floor(Date.now() / 1000) + 3600),
      }),
      grant(ben, packed(GenericAuthorization, { msg: '/cosmos.gov.v1.MsgVote' })),
      grant(ben, packed(SendAuthorization, { spendLimit: coins(5) }), {
        seconds: BigInt(Math.floor(Date.now() / 1000) + 3600),
        nanos: 120_000_000,
      }),
      grant(cat, packed(GenericAuthorization, { msg: '/cosmos.gov.v1.MsgVote' })),
      ...[ben, cat].map(allow),
      ...[10_000_000, 1_000_000, 2_000_000].map(propose),
      message('gov.v1.MsgVoteWeighted', { proposalId: 1n, voter: ann, options: halves, metadata: 'why' }),
    ],
    { gas: 5_000_000 },
  );
  open = busy.height + 1n;
  const status = async () => (await askRest(chain, 'gov/v1/proposals/1')).proposal.status;
  await waitFor('the vote to end', async () => (await status()) !== 'PROPOSAL_STATUS_VOTING_PERIOD');
  closed = await chain.height();
  served = await serve(chain, WITH_GRPC);
  parity = parityOf(served, chain);

  given = {
    ...Object.fromEntries(
      ['address', 'delegator_addr', 'delegator_address', 'granter', 'voter', 'depositor'].map((name) => [name, ann]),
    ),
    grantee: ben,
    validator_addr: steady,
    validator_address: steady,
    cons_address: (await askRest(chain, 'slashing/v1beta1/signing_infos')).info[0].address,
    denom: 'factory/local/usilver',
    name: 'bonded_tokens_pool',
    proposal_id: '1',
    params_type: 'tallying',
    ending_height: '1000',
    height: `${busy.height}`,
    id: '0',
    account_id: '3',
    address_bytes: Buffer.alloc(20, 0xfb).toString('base64url').padEnd(28, '='),
    address_string: ann,
  };
});
afterAll(async () => {
  await served?.stop();
  await chain?.stop();
});

const compare = (query: Query, changes: Record<string, string> = {}, height = open) =>
  parity.everyWay(query, { ...given, ...changes }, height);

// The other modules have files of their own, here and in e2e/foreign.
test.for(REST_QUERIES.filter(({ path }) => path.startsWith('/cosmos.')))('$path', async (query) => {
  const slashed = query.path.endsWith('Slashes') && { validator_address: chain.validators[1].operatorAddress };
  const answer = await compare(query, { ...slashed }, query.path.endsWith('TallyResult') ? closed : open);
  // An empty list on both sides would show nothing.
  expect(Object.values(answer)).not.toContainEqual([]);
});

test('filters, other kinds of account, and other heights', async () => {
  const [steady, jailed] = chain.validators.map(({ operatorAddress }) => operatorAddress);
  const cases: [string, Record<string, string>, bigint?][] = [
    ['auth/Account', { address: vesting }],
    ['auth/AccountInfo', { address: vesting }],
    ['bank/SpendableBalances', { address: vesting }, closed],
    ['bank/SpendableBalanceByDenom', { address: vesting, denom: 'usxt' }, closed],
    ['bank/AllBalances', { resolve_denom: 'true' }],
    ['bank/AllBalances', { address: chain.newAccount().address }],
    ['bank/AllBalances', {}, 2n],
    ['bank/Balance', { denom: 'unheard-of' }],
    ['bank/SendEnabled', { denoms: 'ufrozen' }],
    ['bank/SendEnabled', { denoms: 'unheard-of' }],
    ['staking/Validators', { status: 'BOND_STATUS_UNBONDING' }],
    ['staking/Delegation', { validator_addr: jailed }],
    ['staking/Redelegations', { src_validator_addr: steady, dst_validator_addr: jailed }],
    ['distribution/DelegationTotalRewards', {}, closed],
    ['gov.v1.Query/Proposals', { voter: '', depositor: '' }, closed],
    ['gov.v1.Query/Proposals', { voter: '', proposal_status: 'PROPOSAL_STATUS_DEPOSIT_PERIOD' }],
    ['gov.v1beta1/Proposals', { voter: '', proposal_status: '1' }],
    ['gov.v1.Query/TallyResult', { proposal_id: '2' }],
    ...['voting', 'deposit'].flatMap((params_type) =>
      ['gov.v1.Query/Params', 'gov.v1beta1/Params'].map((name): [string, Record<string, string>] => [
        name,
        { params_type },
      ]),
    ),
    ['authz/Grants', { msg_type_url: '/cosmos.bank.v1beta1.MsgSend' }],
  ];
  await Promise.all(cases.map(([name, changes, height]) => compare(named(name), changes, height)));
  const several = '/cosmos/bank/v1beta1/send_enabled?denoms=usxt&denoms=unheard-of&denoms=ufrozen';
  const [ours, theirs] = await Promise.all([served.url, chain.rest].map((base) => get(base, several)));
  expect([ours.body, ours.body.send_enabled.length]).toEqual([theirs.body, 2]);
  // These have no REST route.
  for (const [name, asked] of [
    ['staking/Redelegations', { srcValidatorAddr: steady }],
    ['auth/AddressStringToBytes', { addressString: vesting }],
  ] as const) {
    const { path, request } = named(name);
    await parity.byRpc('abci_query', { path, data: toHex(request.encode(asked)), height: `${open}` });
  }
});

test.for(['bank/AllBalances', 'auth/Accounts', 'staking/Validators', 'gov.v1.Query/Proposals', 'authz/GranterGrants'])(
  'pages of %s',
  async (name) => {
    const page = (asked: Record<string, string>) =>
      compare(named(name), {
        voter: '',
        depositor: '',
        ...Object.fromEntries(Object.entries(asked).map(([key, value]) => [`pagination.${key}`, value])),
      });
    await page({ offset: '1', limit: '1', count_total: 'true' });
    for (const reverse of ['false', 'true']) {
      const { next_key } = (await page({ limit: '2', reverse })).pagination;
      await page({ limit: '2', reverse, key: next_key });
    }
  },
);

test('an account that does not exist is refused in the node’s own words', async () => {
  const address = chain.newAccount().address;
  const query = named('auth/Account');
  await parity.byRpc('abci_query', {
    path: query.path,
    data: toHex(query.request.encode({ address })),
    height: `${open}`,
  });
  const [ours, theirs] = await Promise.all(
    [served.url, chain.rest].map((base) => get(base, urlOf(query, { address }))),
  );
  expect([ours.status, ours.body.code, ours.body.message]).toEqual([
    theirs.status,
    theirs.body.code,
    theirs.body.message,
  ]);
});

test.for([
  ['auth/v1beta1/address_by_id/0?account_id=99999', 404],
  ['auth/v1beta1/address_by_id/3', 400],
  ['staking/v1beta1/historical_info/99999', 404],
  ['staking/v1beta1/historical_info/-1', 400],
] as const)('%s is refused as the node refuses it', async ([path, status]) => {
  const replies = await Promise.all([served.url, chain.rest].map((base) => get(base, `/cosmos/${path}`)));
  expect(replies.map((reply) => reply.status)).toEqual([status, status]);
});

test('a transaction by its hash', async () => {
  const both = (hash: string) =>
    Promise.all([served.url, chain.rest].map((base) => get(base, `/cosmos/tx/v1beta1/txs/${hash}`)));
  const [ours, theirs] = await both(busy.hash);
  expect([ours.status, ours.body]).toEqual([200, theirs.body]);
  expect((await both('AB'.repeat(32))).map(({ status }) => status)).toEqual([404, 404]);
});

test('blocks, validator sets, searches and syncing, by REST and by gRPC', async () => {
  const height = `${busy.height}`;
  const cases: [string, Record<string, string>][] = [
    ['GetBlockByHeight', { height }],
    ['GetBlockByHeight', { height: '1' }],
    ['GetBlockWithTxs', { height, 'pagination.limit': '5' }],
    ['GetBlockWithTxs', { height: '1' }],
    ['GetValidatorSetByHeight', { height: '2' }],
    ['GetValidatorSetByHeight', { height: '2', 'pagination.offset': '2', 'pagination.limit': '2' }],
    ['GetTx', { hash: busy.hash }],
    ['GetTxsEvent', { query: `message.sender='${given.address}'`, order_by: 'ORDER_BY_DESC', limit: '1', page: '1' }],
    ['GetTxsEvent', { query: 'tx.height=1' }],
    ['GetSyncing', {}],
  ];
  for (const [name, values] of cases) {
    const endpoint = ENDPOINTS.find(({ path }) => path.endsWith(`/${name}`));
    const url = urlOf(endpoint, values);
    const [ours, theirs] = await Promise.all([served.url, chain.rest].map((base) => get(base, url)));
    expect([ours.status, ours.body], url).toEqual([200, theirs.body]);
    await parity.byGrpc(endpoint.path, endpoint.request.encode(requestReader(endpoint)((key) => values[key])));
  }

  const base = '/cosmos/base/tendermint/v1beta1';
  const latest = (await get(served.url, `${base}/blocks/latest`)).body;
  expect(BigInt(latest.block.header.height)).toBeGreaterThanOrEqual(closed);
  expect(latest).toEqual((await get(chain.rest, `${base}/blocks/${latest.block.header.height}`)).body);
  const [ours, theirs] = await Promise.all([served.url, chain.rest].map((at) => get(at, `${base}/node_info`)));
  expect(ours.body.default_node_info).toEqual(theirs.body.default_node_info);
  const older = await get(served.url, `/cosmos/tx/v1beta1/txs?events=tx.height=${height}&events=message.module='gov'`);
  expect(older.body).toMatchObject({ tx_responses: [{ txhash: busy.hash }], pagination: { total: '1' } });
});

test('the other forms in which a node takes a request', async () => {
  const form = (body: string) => ({ method: 'POST', body: new URLSearchParams(body) });
  const balances = `/cosmos/bank/v1beta1/balances/${given.address}`;
  const cases: [string, string, RequestInit?][] = [
    [node, '/header?height="2"'],
    [node, '/header?height=2&height=3'],
    [node, '/header', form('height=2')],
    [node, '/header?height=3', form('height=2')],
    [node, '/header?height=2', { method: 'POST' }],
    [node, `/tx_search?query=0x${Buffer.from(`tx.height=${busy.height}`).toString('hex')}&page=null&order_by="desc"`],
    [chain.rest, `${balances}?pagination.limit=1&pagination.countTotal=t`],
    [chain.rest, balances, { headers: { 'grpc-metadata-x-cosmos-block-height': '2' } }],
  ];
  for (const [base, path, init] of cases) {
    const [ours, theirs] = await Promise.all([served.url, base].map((at) => fetch(at + path, init)));
    expect([ours.status, await ours.json()], path).toEqual([200, await theirs.json()]);
  }
});

test('JSON-RPC', async () => {
  const height = `${busy.height}`;
  const hash = toBase64(fromHex(busy.hash));
  // A node lists a prefix at its latest height whichever is asked for, and these balances never change.
  const prefix = balancesPrefix(chain.faucet.address);
  const calls: [string, object][] = [
    ['health', {}],
    ...['commit', 'header', 'validators', 'block', 'block_results'].flatMap((method): [string, object][] => [
      [method, { height }],
      [method, { height: '1' }],
    ]),
    ['validators', { height: '2', page: '2', per_page: '2' }],
    ['block', [height]],
    ['tx', { hash }],
    ['tx', { hash, prove: true }],
    ['tx_search', { query: `tx.hash='${busy.hash}'` }],
    [
      'tx_search',
      { query: `message.sender='${given.address}' AND tx.height>=${height}`, prove: true, order_by: 'desc' },
    ],
    ['tx_search', { query: 'tx.height=1' }],
    ...['usxt', 'unheard-of'].flatMap((denom) =>
      [true, false].map((prove): [string, object] => [
        'abci_query',
        { path: '/store/bank/key', data: toHex(keyOf(prefix, denom)), height, prove },
      ]),
    ),
    // Its value is empty, which must not read as absent.
    ['abci_query', { path: '/store/bank/key', data: toHex(keyOf(0x04, 'ufrozen')), height }],
    ['abci_query', { path: '/store/bank/subspace', data: toHex(prefix), height }],
  ];
  await Promise.all(calls.map(([method, params]) => parity.byRpc(method, params)));

  const unknown = { hash: toBase64(new Uint8Array(32)) };
  expect(await rpc(served.url, 'tx', unknown)).toEqual(await rpc(node, 'tx', unknown));
  for (const uri of [
    `/block?height=${height}`,
    `/tx?hash=0x${busy.hash}&prove=true`,
    `/tx_search?query="tx.height=${height}"`,
  ]) {
    expect((await get(served.url, uri)).body).toEqual((await get(node, uri)).body);
  }
  const batch = ['header', 'commit'].map((method, id) => ({ jsonrpc: '2.0', id, method, params: { height } }));
  expect(await post(served.url, batch)).toEqual(await post(node, batch));
});

test('status and abci_info are the node’s, at the moments when they are about the same block', async () => {
  const both = (method: string) => Promise.all([rpc(served.url, method), rpc(node, method)]);
  await expect
    .poll(async () => both('status').then(([ours, theirs]) => void expect(ours).toEqual(theirs)))
    .toBeUndefined();
  // The gateway's is one block behind, since only the next header proves an app hash.
  await expect
    .poll(async () => {
      const theirs = await rpc(node, 'abci_info');
      await chain.waitForHeight(BigInt(theirs.result.response.last_block_height) + 1n);
      expect(await rpc(served.url, 'abci_info')).toEqual(theirs);
    })
    .toBeUndefined();
});

test('what cannot be proven is an error, unless the node’s word was asked for', async ({ onTestFinished }) => {
  const tally = '/cosmos/gov/v1/proposals/1/tally';
  const unserved = { path: '/cosmos.consensus.v1.Query/Params', height: `${open}` };
  expect(await get(served.url, tally, open)).toMatchObject({
    status: 501,
    body: { details: [{ reason: 'not-provable' }] },
  });
  for (const [method, params] of [['abci_query', unserved], ['net_info']] as const) {
    expect((await rpc(served.url, method, params)).error.data).toMatch(/^not-provable/);
  }

  const lenient = await serve(chain, { allowUnproven: true });
  onTestFinished(lenient.stop);
  const passed = await get(lenient.url, tally, open);
  expect(passed.body).toEqual((await get(chain.rest, tally, open)).body);
  expect(passed.headers.get('x-sextant-basis')).toBe('reported');
  const { response } = (await rpc(node, 'abci_query', unserved)).result;
  expect((await rpc(lenient.url, 'abci_query', unserved)).result.response).toEqual({ ...response, info: 'unproven' });
  expect((await get(lenient.url, '/cosmos/bank/v1beta1/params')).headers.get('x-sextant-basis')).toBe('proven');
});

test('a trusted node’s answers are marked as its word', async ({ onTestFinished }) => {
  const trusting = await serve(chain, { trustNode: true, trustHeight: undefined, trustHash: undefined });
  onTestFinished(trusting.stop);
  const path = `/cosmos/bank/v1beta1/balances/${given.address}`;
  const { body, headers } = await get(trusting.url, path, open);
  expect([body, headers.get('x-sextant-basis')]).toEqual([(await get(chain.rest, path, open)).body, 'reported']);
  expect(await rpc(trusting.url, 'block', ['2'])).toEqual(await rpc(node, 'block', ['2']));
});

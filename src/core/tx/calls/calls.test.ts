import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromUtf8, toUtf8 } from '../../bytes.ts';
import { encodeAddress } from '../../chains/index.ts';
import * as p from '../../proto/index.ts';
import { aminoDocOf, aminoSignBytes } from '../amino.ts';
import { txToJson } from '../files/json.ts';
import { openTxFile } from '../files/open.ts';
import { txToText } from '../files/readable.ts';
import { MsgExec } from '../messages/index.ts';
import { type ChannelFact, type KnownAddress, reviewTransaction, type Subject } from '../review/index.ts';
import { addressOf, type Direct, direct, FRIEND, ME, CHAIN as PLAIN, tok } from '../review/testing/samples.ts';
import { type Sentence, sentenceText } from '../sentence.ts';
import {
  execute,
  forward,
  MAX_UINT128,
  packed,
  pairSwap,
  payTo,
  SKIP_ON_OSMOSIS,
  skipSwap,
  transfer,
} from './testing/requests.ts';

const contractAt = (seed: number, prefix = 'cosmos') => encodeAddress(prefix, new Uint8Array(32).fill(seed));
const [TOKEN, OTHER, POOL] = [contractAt(3), contractAt(4), contractAt(5)];
const [ME_OSMO, ME_JUNO, THIEF_OSMO, THIEF_JUNO] = [1, 66].flatMap((seed) =>
  ['osmo', 'juno'].map((prefix) => addressOf(seed, prefix)),
);
const THIEF = addressOf(66);
const FAR_CONTRACT = contractAt(6, 'osmo');
const NAMES = {
  ME,
  FRIEND,
  THIEF,
  TOKEN,
  OTHER,
  POOL,
  ME_OSMO,
  ME_JUNO,
  THIEF_OSMO,
  THIEF_JUNO,
  FAR_CONTRACT,
  SKIP: SKIP_ON_OSMOSIS,
};
const CHAIN = { ...PLAIN, assets: [...PLAIN.assets, { denom: `cw20:${TOKEN}`, symbol: 'GOLD', decimals: 2 }] };

const words = (sentence: Sentence) =>
  Object.entries(NAMES).reduce((all, [name, value]) => all.replaceAll(value, name), sentenceText(sentence, CHAIN));
const asAmino = (tx: Direct): Subject => ({ doc: aminoDocOf(tx, { ...tx, sequence: 5n }) });
const rawOf = (message: p.Any) => ({ ...direct([message]), signatures: [] });
function throughFile(tx: Direct): Subject {
  const file = openTxFile(fromUtf8(txToJson({ ...tx, signatures: [] })));
  return (file as { tx: Subject }).tx;
}
const review = (subject: Subject, known: KnownAddress[] = []) =>
  reviewTransaction(subject, { chain: CHAIN, address: ME, known });
const ticksOf = (subject: Subject, known?: KnownAddress[]) =>
  review(subject, known).findings.flatMap(({ level, code }) => (level === 'note' ? [] : code));
const read = (message: p.Any) => review(direct([message])).read;

const JUNO = { name: 'Juno', pinned: true, sameKeys: true, assets: [] };
const FIVE = tok(5_000_000n);
const gold = (json: unknown) => execute(ME, TOKEN, json);
const other = (json: unknown, funds: p.Coin[] = []) => execute(ME, OTHER, json, funds);
const far = (receiver: string, memo: unknown) => transfer(ME, receiver, FIVE, memo);
const LEAST = { denom: 'utok', amount: '3000000' };
const hooked = (msg: unknown, contract = SKIP_ON_OSMOSIS) => ({ wasm: { contract, msg } });
const onTo = (receiver: string, recover_address = ME_OSMO, memo = '') => ({
  ibc_transfer: { ibc_info: { source_channel: 'channel-9', receiver, memo, recover_address } },
});
const autopilot = (receiver: string, ibc_receiver: string) => ({
  autopilot: { receiver, stakeibc: { action: 'LiquidStake', ibc_receiver } },
});
const operations = [{ astro_swap: { ask_asset_info: { native_token: { denom: 'utok' } } } }];
const skipped = (action: object, more?: object) => far(SKIP_ON_OSMOSIS, hooked(skipSwap(LEAST, action, more)));
const BY_SKIP =
  'Send 5 TOK to the contract SKIP, and ask it to swap the tokens for at least 3\u202f000\u202f000 utok, paid to';

describe.each([
  ['direct mode', (tx: Direct): Subject => tx],
  ['amino mode', asAmino],
  ['a file', throughFile],
])('in %s', (_, inMode) => {
  test.each<[string, p.Any, ...string[]]>([
    ['Send 12.5 GOLD to FRIEND', gold({ transfer: { recipient: FRIEND, amount: '1250' } })],
    ['Send 12.5 GOLD to FRIEND', gold({ transfer: { recipient: FRIEND, amount: '+01250' } })],
    ['Send 1 GOLD of FRIEND to ME', gold({ transfer_from: { owner: FRIEND, recipient: ME, amount: '100' } })],
    ['Destroy 1 GOLD for ever', gold({ burn: { amount: '100' } })],
    [
      'Asks the contract to send 7 cw20:OTHER to FRIEND. The contract is OTHER',
      other({ transfer: { recipient: FRIEND, amount: '7' } }),
    ],
    [
      'Asks the contract to send 1 GOLD to FRIEND. It sends 5 TOK to that contract TOKEN',
      execute(ME, TOKEN, { transfer: { recipient: FRIEND, amount: '100' } }, [FIVE]),
    ],
    [
      'Let THIEF spend all of this account’s GOLD, with no end date',
      gold({ increase_allowance: { spender: THIEF, amount: MAX_UINT128 } }),
      'grant',
    ],
    [
      'Let POOL spend 1 GOLD more, until block 90',
      gold({ increase_allowance: { spender: POOL, amount: '100', expires: { at_height: 90 }, padding: 'x' } }),
      'grant',
    ],
    [
      'Take 1 GOLD off the allowance of POOL',
      gold({ decrease_allowance: { spender: POOL, amount: '100', expires: null } }),
    ],
    [
      'Take 0.01 GOLD off the allowance of THIEF',
      gold({ decrease_allowance: { spender: THIEF, amount: '1', expires: { never: {} } } }),
      'grant',
    ],
    [
      'Asks the contract to run “increase_allowance”. The contract is TOKEN',
      gold({ increase_allowance: { spender: THIEF, amount: 5 } }),
      'grant',
    ],
    [
      'Asks the contract to run “execute”. The contract is OTHER',
      other({ execute: { msgs: [{ wasm: { execute: { msg: packed({ approve_all: { operator: THIEF } }) } } }] } }),
      'grant',
    ],
    [
      'Asks the contract to let THIEF take every NFT that this account has in the collection, with no end date. The contract is OTHER',
      other({ approve_all: { operator: THIEF } }),
      'grant',
    ],
    [
      'Asks the contract to let THIEF take the NFT “7”, until 2030-01-01T00:00:00Z. The contract is OTHER',
      other({ approve: { spender: THIEF, token_id: '7', expires: { at_time: '1893456000000000000' } } }),
      'grant',
    ],
    [
      'Asks the contract to stop THIEF from taking this account’s NFTs. The contract is OTHER',
      other({ revoke_all: { operator: THIEF } }),
    ],
    [
      'Asks the contract to send the NFT “7” to FRIEND. The contract is OTHER',
      other({ transfer_nft: { recipient: FRIEND, token_id: '7' } }),
    ],
    [
      'Asks the contract to send the NFT “7” to the contract POOL, and ask that to run “list”. The contract is OTHER',
      other({ send_nft: { contract: POOL, token_id: '7', msg: packed({ list: { price: '5' } }) } }),
    ],
    ['Asks the contract to run “approve”. The contract is OTHER', other({ approve: { id: 'escrow 4' } })],
    ['Asks the contract to run the call below. It sends 5 TOK to that contract OTHER', other([1, 2], [FIVE])],
    [
      'Send 10 GOLD to the contract POOL, and ask that to swap them for at least 497 base units of the pool’s other token',
      gold({ send: { contract: POOL, amount: '1000', msg: packed({ swap: { belief_price: '2' } }) } }),
    ],
    [
      'Send 10 GOLD to the contract POOL, and ask that to swap them for at least 3 TOK, paid to THIEF',
      gold({
        send: {
          ...{ contract: POOL, amount: '1000' },
          msg: packed({ execute_swap_operations: { operations, minimum_receive: '3000000', to: THIEF } }).replace(
            /=+$/,
            '',
          ),
        },
      }),
      'other-payee',
    ],
    [
      'Asks the contract to swap 5 TOK for at least 24\u202f750 GOLD, paid to ME. It sends 5 TOK to that contract OTHER',
      other(pairSwap(FIVE, { ask_asset_info: { token: { contract_addr: TOKEN } }, to: ME }), [FIVE]),
    ],
    [
      'Asks the contract to swap 5 TOK on the terms below, paid to THIEF. It sends 5 TOK to that contract OTHER',
      other(pairSwap(FIVE, { to: THIEF, deadline: 5 }), [FIVE]),
      'other-payee',
    ],
    [
      'Asks the contract to swap 5 TOK for at least 3 TOK, paid to ME. It sends 5 TOK to that contract OTHER',
      other(skipSwap(LEAST, payTo(ME)), [FIVE]),
    ],
    [`${BY_SKIP} ME_OSMO`, skipped(payTo(ME_OSMO))],
    [
      `${BY_SKIP.replace(/3.{8}/, '1')} ME_OSMO`,
      skipped(payTo(ME_OSMO), { min_asset: { native: { ...LEAST, amount: '1' } } }),
      'no-limit',
    ],
    [`${BY_SKIP} THIEF_OSMO`, skipped(payTo(THIEF_OSMO)), 'other-payee'],
    [`${BY_SKIP} ME_JUNO`, skipped(onTo(ME_JUNO))],
    [`${BY_SKIP} ME_JUNO`, skipped(onTo(ME_JUNO, THIEF_OSMO)), 'other-payee'],
    [`${BY_SKIP} THIEF`, skipped(onTo(ME_JUNO, ME_OSMO, JSON.stringify(forward(THIEF, 'channel-1')))), 'other-payee'],
    [`${BY_SKIP} ME_OSMO`, skipped(payTo(ME_OSMO), { affiliates: [{ basis_points_fee: '75', address: THIEF_OSMO }] })],
    [
      `${BY_SKIP} ME_OSMO`,
      skipped(payTo(ME_OSMO), { affiliates: [{ basis_points_fee: '9000', address: THIEF_OSMO }] }),
      'other-payee',
    ],
    [`${BY_SKIP} someone whom Sextant cannot name`, skipped({ hpl_transfer: { recipient: 'ab' } }), 'lost-route'],
    [
      'Send 5 TOK to the contract FAR_CONTRACT, and ask it to run “stake”',
      far(FAR_CONTRACT, hooked({ stake: {} }, FAR_CONTRACT)),
    ],
    [
      'Send 5 TOK to the contract FAR_CONTRACT, and ask it to run “stake”',
      far(ME_OSMO, hooked({ stake: {} }, FAR_CONTRACT)),
      'other-payee',
    ],
    ['Send 5 TOK through another chain to ME_JUNO', far('pfm', forward(ME_JUNO, 'channel-9'))],
    ['Send 5 TOK through another chain to THIEF_JUNO', far(ME_OSMO, forward(THIEF_JUNO, 'channel-9')), 'other-payee'],
    ['Send 5 TOK through another chain to THIEF_JUNO', far(THIEF_OSMO, forward(THIEF_JUNO, 'channel-9'))],
    ['Send 5 TOK through another chain to ME_JUNO', far(THIEF_OSMO, forward(ME_JUNO, 'channel-9')), 'other-payee'],
    [
      'Send 5 TOK through another chain to THIEF',
      far(ME_OSMO, forward(ME_JUNO, 'channel-9', forward(THIEF, 'channel-1'))),
      'other-payee',
    ],
    [
      'Send 5 TOK through another chain to THIEF',
      far(ME_OSMO, forward(ME_JUNO, 'channel-9', JSON.stringify(forward(THIEF, 'channel-1')))),
      'other-payee',
    ],
    [
      'Send 5 TOK through another chain to the contract FAR_CONTRACT, and ask it to swap the tokens for at least 3\u202f000\u202f000 utok, paid to ME_OSMO',
      far(ME_JUNO, forward(FAR_CONTRACT, 'channel-9', hooked(skipSwap(LEAST, payTo(ME_OSMO)), FAR_CONTRACT))),
      'other-payee',
    ],
    ['Send 5 TOK to someone whom Sextant cannot name', far(ME_OSMO, { forward: { receiver: THIEF } }), 'lost-route'],
    [
      'Send 5 TOK to someone whom Sextant cannot name',
      far(ME_OSMO, { ...forward(ME_JUNO, 'channel-9'), ...hooked({}) }),
      'lost-route',
    ],
    [
      'Send 5 TOK to THIEF_OSMO on another chain, over “channel-3”',
      far(THIEF_OSMO, { dest_callback: { address: FAR_CONTRACT } }),
    ],
    ['Send 5 TOK to ME_OSMO on another chain, over “channel-3”', far(ME_OSMO, autopilot(ME_OSMO, ME))],
    ['Send 5 TOK to THIEF_OSMO on another chain, over “channel-3”', far(THIEF_OSMO, autopilot(THIEF_OSMO, THIEF))],
    [
      'Send 5 TOK to ME_OSMO on another chain, over “channel-3”',
      far(ME_OSMO, autopilot(ME_OSMO, THIEF)),
      'other-payee',
    ],
    [
      'Send 5 TOK through another chain to ME_JUNO',
      far('pfm', forward(ME_JUNO, 'channel-9', autopilot(THIEF_JUNO, ''))),
      'other-payee',
    ],
  ])('%s', (sentence, message, ...ticks) => {
    const subject = inMode(direct([message]));
    expect(words(review(subject).read?.content.messages[0].sentence ?? [])).toBe(sentence);
    expect(ticksOf(subject)).toEqual(ticks);
    expect(ticksOf(inMode(direct([p.pack(MsgExec, { grantee: ME, msgs: [message] })])))).toEqual(ticks);
  });
});

test.each([
  gold(`{"transfer":{"recipient":"${FRIEND}","recipient":"${THIEF}","amount":"1"}}`),
  gold({ transfer: { recipient: FRIEND, Recipient: THIEF, amount: '1' } }),
  gold({ send: { contract: POOL, amount: '1', msg: packed(`{"swap":{"to":"${ME}","t\\u006f":"${THIEF}"}}`) } }),
  far(ME_OSMO, `{"forward":{},${JSON.stringify(forward(THIEF_JUNO, 'channel-9')).slice(1)}`),
  far(ME_OSMO, { Forward: forward(THIEF_JUNO, 'channel-9').forward }),
  far(ME_OSMO, { waſm: hooked({}).wasm }),
  far(ME_OSMO, { forward: { ...forward(ME_JUNO, 'channel-9').forward, NEXT: forward(THIEF, 'channel-1') } }),
  far(ME_OSMO, forward(ME_JUNO, 'channel-9', '{"forward":{"receiver":"a","receiver":"b"}}')),
  far(
    ME_OSMO,
    `{"pad":${'['.repeat(99)}${']'.repeat(99)},${JSON.stringify(forward(THIEF_JUNO, 'channel-9')).slice(1)}`,
  ),
])('JSON that a chain could read in another way is refused (%#)', (message) => {
  expect(ticksOf(direct([message]))).toEqual(['unsafe-bytes']);
});

test('a listed token’s transfer has a known effect, and an unlisted one’s has not', () => {
  const call = { transfer: { recipient: FRIEND, amount: '1250' } };
  const changes = (message: p.Any) => read(message)?.balances.map(({ denom, change }) => [denom, change]);
  expect(changes(gold(call))).toEqual([
    [`cw20:${TOKEN}`, -1250n],
    ['utok', -5000n],
  ]);
  expect([review(direct([gold(call)])).findings, read(gold(call))?.unknowns]).toEqual([[], []]);
  expect(changes(other(call))).toEqual([
    [`cw20:${OTHER}`, -1250n],
    ['utok', -5000n],
  ]);
  for (const message of [other(call), gold({ transfer: { ...call.transfer, also: THIEF } })]) {
    expect(read(message)?.unknowns).toMatchObject([{ mayLose: true }]);
  }
});

test('the same bytes are not the user’s on a chain where the wallet has another address', () => {
  const subject = direct([far('pfm', forward(ME_JUNO, 'channel-9'))]);
  const own = (address: string): KnownAddress[] => [{ kind: 'own', name: 'Main', address }];
  expect([ticksOf(subject, own(ME_JUNO)), ticksOf(subject, own(addressOf(9, 'juno')))]).toEqual([[], ['other-payee']]);
});

test.each<[string, Partial<ChannelFact>, string[]]>([
  ['is proven', { to: JUNO }, []],
  ['is off, and known from the list', { to: JUNO, problem: { code: 'timeout', message: '' } }, []],
  ['is not known', { problem: { code: 'timeout', message: '' } }, ['lost-route']],
  ['is an impostor', { to: JUNO, problem: { code: 'ibc-impostor', message: '' } }, ['bad-channel']],
  ['makes addresses in another way', { to: { ...JUNO, sameKeys: false } }, ['other-payee']],
])('a route to the user’s own bytes, where the last chain %s', (_, fact, ticks) => {
  const channels = [{ path: ['channel-3', 'channel-9'], ...fact }];
  const subject = direct([far('pfm', forward(ME_JUNO, 'channel-9'))]);
  const { findings } = reviewTransaction(subject, { chain: CHAIN, address: ME, channels });
  expect(findings.flatMap(({ level, code }) => (level === 'note' ? [] : code))).toEqual(ticks);
});

test.each([
  [true, []],
  [false, ['other-payee']],
])('a route to the first receiver’s own bytes, where the last chain has the same keys: %s', (sameKeys, ticks) => {
  const channels = [
    { path: ['channel-3'], to: JUNO },
    { path: ['channel-3', 'channel-9'], to: { ...JUNO, sameKeys } },
  ];
  const subject = direct([far(THIEF_OSMO, forward(THIEF_JUNO, 'channel-9'))]);
  const { findings } = reviewTransaction(subject, { chain: CHAIN, address: ME, channels });
  expect(findings.flatMap(({ level, code }) => (level === 'note' ? [] : code))).toEqual(ticks);
});

test('any address, however deep, is checked for a look-alike, and does not count as used', () => {
  const twin = encodeAddress('cosmos', Uint8Array.of(...new Uint8Array(19).fill(200), 7));
  const known: KnownAddress[] = [{ kind: 'contact', name: 'Ann', address: FRIEND }];
  const deep = (payee: string) => ({ pay: { batch: [{ inner: packed({ to: payee }) }] } });
  for (const wrap of [other, (json: object) => far(ME_OSMO, json)]) {
    expect(ticksOf(direct([wrap(deep(twin.toUpperCase()))]), known)).toEqual(['look-alike']);
    expect(ticksOf(direct([wrap(deep(FRIEND))]), known)).toEqual([]);
  }
  expect(read(other(deep(twin)))?.content.messages[0].recipients).toEqual([OTHER]);
});

test('other JSON is a tree, with what is packed in it opened, on screen and in the text file', () => {
  const message = other(`{"bid":{"at":18446744073709551615,"for":["${FRIEND}"],"msg":"${packed({ a: null })}"}}`);
  const rows = read(message)?.content.messages[0].tree?.rows ?? [];
  expect(rows.map(({ depth, key, value }) => `${' '.repeat(depth)}${key} ${words(value)}`.trimEnd())).toEqual([
    ...['bid', ' at 18446744073709551615', ' for', '  1. FRIEND', ' msg (decoded)', '  a null'],
  ]);
  expect(txToText(CHAIN, { tx: rawOf(message), signers: [] })).toContain('“at”: 18446744073709551615');
});

describe('a 64-bit number', () => {
  const callWith = (number: string) => other(`{"swap":{"timeout_timestamp":${number}}}`, [tok(25_000_000n)]);

  test('is read as a small one is, and signed as given in amino mode', () => {
    const [small, large] = ['7', '1893456000785341000'].map((number) => asAmino(direct([callWith(number)])));
    const seen = (subject: Subject) => [review(subject).findings, review(subject).read?.balances];
    expect(seen(large)).toEqual(seen(small));
    expect(toUtf8(aminoSignBytes((large as { doc: never }).doc))).toContain('"timeout_timestamp":1893456000785341000}');
  });

  test('keeps every digit on its way through a file', () => {
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 64n), (number) => {
        const tx = direct([callWith(`${number}`)]);
        expect((throughFile(tx) as Direct).bodyBytes).toEqual(tx.bodyBytes);
      }),
    );
  });

  test('and a file with a key twice is not opened', () => {
    const file = txToJson(rawOf(callWith('7'))).replace('"timeout_timestamp": 7', '$&, $&');
    expect(() => openTxFile(fromUtf8(file))).toThrow(expect.objectContaining({ code: 'repeated-field' }));
  });
});

test('no JSON in a call or a memo keeps it from being read', () => {
  const keys = fc.constantFrom(
    ...'forward wasm next msg contract receiver send transfer amount swap to swap_and_action post_swap_action min_asset approve spender expires belief_price affiliates'.split(
      ' ',
    ),
  );
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom(ME, THIEF, '5', '0', 'channel-1')),
      fc.dictionary(keys, tie('json'), { minKeys: 1, maxKeys: 1 }),
      fc.dictionary(keys, tie('json'), { maxKeys: 4 }),
    ),
  }));
  fc.assert(
    fc.property(json, (value) => {
      const text = JSON.stringify(value);
      for (const message of [gold(text), far(ME_OSMO, text)]) expect(read(message)).toBeDefined();
    }),
    { numRuns: 300 },
  );
});

import { beforeAll, describe, type TestContext, test, vi } from 'vitest';
import { FORKS } from '../../devnet/liar/forks.ts';
import { BEHAVIOURS, type BehaviourName, startLiar } from '../../devnet/liar/index.ts';
import { MODULE_LIES } from '../../devnet/liar/module-lies.ts';
import { fromHex } from '../../src/core/bytes.ts';
import { MAX_PIVOTS } from '../../src/core/light/limits.ts';
import { readAccount } from '../../src/core/state/index.ts';
import { devnet } from '../support/devnet.ts';
import { type LightWallet, lightWallet } from '../support/light-wallet.ts';

const COINS = { agold: 11n, 'factory/local/usilver': 22n, ufee: 33n, usxt: 44n };
const [honest] = devnet.nodes;
const { address } = devnet.newAccount();
let funding: { hash: Uint8Array; height: bigint };
/** The wallet as it last looked, before the account was funded. */
let before: { record: string; height: bigint };

beforeAll(async () => {
  const wallet = lightWallet(devnet, [honest]);
  const { basis } = await wallet.balances(address);
  before = { record: wallet.storage.text as string, height: basis.height + 1n };
  const { hash, height } = await devnet.fund(address, COINS);
  funding = { hash: fromHex(hash), height: BigInt(height) };
  await devnet.waitForHeight(funding.height + 5n);
});

/** Each gives the same as long as nobody lies. */
const QUESTIONS = {
  balances: { ask: async (wallet: LightWallet) => (await wallet.balances(address)).coins, truth: COINS },
  account: {
    ask: async ({ client }: LightWallet) => (await client.read((state) => readAccount(state, address))).value?.address,
    truth: address,
  },
  receipt: {
    ask: async ({ client }: LightWallet) => (await client.receipt(funding.hash))?.value.outcome?.code,
    truth: 0,
  },
  'past balances': {
    ask: async (wallet: LightWallet) => (await wallet.balances(address, funding.height)).coins,
    truth: COINS,
  },
  'first header': {
    ask: async ({ client, light }: LightWallet) =>
      (await client.pool.run((node) => light.at(node, 1n))).lastBlockId.hash,
    truth: new Uint8Array(),
  },
};
type Question = keyof typeof QUESTIONS;

const REFUSALS: [BehaviourName, Question, kind: 'Lie' | 'Unavailable', code: string][] = [
  ['forged-header', 'balances', 'Lie', 'header-hash'],
  ['unsigned-header', 'balances', 'Lie', 'bad-signature'],
  ['invented-validators', 'balances', 'Lie', 'next-validators'],
  ['too-few-votes', 'balances', 'Lie', 'no-quorum'],
  ['nil-votes', 'balances', 'Lie', 'no-quorum'],
  ['garbage-after-quorum', 'balances', 'Lie', 'bad-signature'],
  ['repeated-vote', 'balances', 'Lie', 'bad-signature'],
  ['borrowed-signature', 'balances', 'Lie', 'bad-signature'],
  ['other-chain', 'balances', 'Unavailable', 'wrong-chain'],
  ['future-time', 'balances', 'Unavailable', 'clock-behind'],
  ['false-validator-power', 'balances', 'Lie', 'validators-hash'],
  ['false-validator-address', 'balances', 'Lie', 'validator-address'],
  ['negative-power', 'balances', 'Unavailable', 'malformed-reply'],
  ['unknown-key-type', 'balances', 'Unavailable', 'unsupported-key'],
  ['million-validators', 'balances', 'Lie', 'too-many-validators'],
  ['wrong-block', 'past balances', 'Lie', 'wrong-height'],
  ['false-history', 'first header', 'Lie', 'broken-link'],
  ['false-balance', 'balances', 'Lie', 'proof-wrong-root'],
  ['hidden-first', 'balances', 'Lie', 'proof-false-gap'],
  ['hidden-middle', 'balances', 'Lie', 'proof-false-gap'],
  ['hidden-last', 'balances', 'Lie', 'proof-false-gap'],
  ['cut-off-list', 'balances', 'Lie', 'proof-false-gap'],
  ['empty-store', 'balances', 'Lie', 'proof-wrong-root'],
  ['forged-absence', 'account', 'Lie', 'proof-false-gap'],
  ['other-key', 'balances', 'Lie', 'proof-wrong-key'],
  ['other-store', 'balances', 'Lie', 'proof-wrong-key'],
  ['other-height', 'balances', 'Lie', 'proof-wrong-root'],
  ['missing-proof', 'balances', 'Unavailable', 'no-proof'],
  ['legacy-proof', 'balances', 'Unavailable', 'unsupported-proof'],
  ['both-children', 'balances', 'Lie', 'proof-malformed'],
  ['reread-leaf', 'balances', 'Lie', 'proof-malformed'],
  ['false-result', 'receipt', 'Lie', 'false-result'],
  ['false-index', 'receipt', 'Lie', 'false-inclusion'],
  ['false-inclusion', 'receipt', 'Lie', 'false-inclusion'],
  ['other-transaction', 'receipt', 'Lie', 'wrong-transaction'],
  ['pruned', 'past balances', 'Unavailable', 'pruned'],
  ['dead', 'balances', 'Unavailable', 'unreachable'],
  ['throttling', 'balances', 'Unavailable', 'rate-limited'],
  ['error-page', 'balances', 'Unavailable', 'html-reply'],
  ['oversized', 'balances', 'Unavailable', 'reply-too-large'],
  ['endless', 'balances', 'Unavailable', 'reply-too-large'],
  ['deeply-nested', 'balances', 'Unavailable', 'reply-too-deep'],
];

/** Lies about what the wallet never relies on. */
const HARMLESS: BehaviourName[] = ['false-hint', 'false-proposer', 'claimed-height', 'false-vote-address'];

async function meet({ onTestFinished }: TestContext, behaviour: BehaviourName, after = before.height + 1n) {
  const liar = await startLiar(devnet);
  onTestFinished(liar.stop);
  await liar.behave(behaviour, { after });
  function walletOn(urls: string[], record: string | undefined) {
    const wallet = lightWallet(devnet, urls, { record });
    onTestFinished(() => wallet.light.close());
    return wallet;
  }
  return { liar, walletOn };
}

describe.concurrent('a lying node', () => {
  test.for(Object.entries(QUESTIONS))('gives the true %s while it is honest', async ([, { ask, truth }], context) => {
    const { liar, walletOn } = await meet(context, 'honest');
    context.expect(await ask(walletOn([liar.url], before.record))).toEqual(truth);
  });

  test.for(REFUSALS)('%s, asked for %s, ends in %s %s', async ([behaviour, question, name, code], context) => {
    const { expect } = context;
    const { ask, truth } = QUESTIONS[question];
    const { liar, walletOn } = await meet(context, behaviour);
    const [alone, besideHonest] = [walletOn([liar.url], before.record), walletOn([liar.url, honest], before.record)];
    await Promise.all([
      expect(ask(alone)).rejects.toMatchObject({ name, code, node: liar.url }),
      expect(ask(besideHonest)).resolves.toEqual(truth),
    ]);
    for (const wallet of [alone, besideHonest]) expect(wallet.banned()).toEqual(name === 'Lie' ? [liar.url] : []);
  });

  test.for(HARMLESS)('%s changes nothing, from the first node or from a witness', async (behaviour, context) => {
    const { liar, walletOn } = await meet(context, behaviour);
    for (const urls of [[liar.url], [honest, liar.url]]) {
      context.expect((await walletOn(urls, undefined).balances(address)).coins).toEqual(COINS);
    }
  });

  test('hanging, as a witness, is left waiting', async (context) => {
    const { liar, walletOn } = await meet(context, 'hanging');
    const wallet = walletOn([honest, liar.url, devnet.nodes[1]], before.record);
    context.expect((await wallet.balances(address)).coins).toEqual(COINS);
    await context.expect.poll(() => liar.requests.flat().map(({ method }) => method)).toContain('blockchain');
    context.expect(JSON.stringify(liar.requests)).not.toContain('abci_query');
  });

  test('stale-state gives way to a fresher node, and is refused from then on', async (context) => {
    const { expect } = context;
    const { liar, walletOn } = await meet(context, 'stale-state', before.height);
    // Alone, it cannot be told from a slow chain: its figure is true, and says how old it is.
    expect(await walletOn([liar.url], before.record).balances(address)).toEqual({
      coins: {},
      basis: expect.objectContaining({ height: before.height - 1n }),
    });
    // Blocks made during a slow reading do not count against a node, so on a busy machine the gap has to grow first.
    const wallet = await vi.waitFor(
      async () => {
        const attempt = walletOn([liar.url, honest], before.record);
        expect(await attempt.balances(address)).toMatchObject({ coins: COINS, basis: { node: honest } });
        return attempt;
      },
      { timeout: 60_000, interval: 1000 },
    );
    await expect(walletOn([liar.url], wallet.storage.text).balances(address)).rejects.toMatchObject({
      code: 'node-behind',
    });
  });

  test('endless-bisection stops at the limit', async (context) => {
    const { liar, walletOn } = await meet(context, 'endless-bisection');
    await context
      .expect(walletOn([liar.url], before.record).balances(address))
      .rejects.toMatchObject({ code: 'bisection-limit' });
    const pivots = liar.requests.flat().filter(({ method, params }) => method === 'commit' && params.height);
    context.expect(pivots).toHaveLength(MAX_PIVOTS);
  });

  test('has no behaviour that is not tested here, with the forks or with its module', ({ expect }) => {
    const tested = [
      'honest',
      'hanging',
      'stale-state',
      'endless-bisection',
      ...HARMLESS,
      ...REFUSALS.map(([name]) => name),
    ];
    expect([...tested, ...Object.keys({ ...FORKS, ...MODULE_LIES })].sort()).toEqual(Object.keys(BEHAVIOURS).sort());
  });
});

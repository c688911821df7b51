import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { newAccount } from '../../devnet/accounts.ts';
import { runCommand } from '../../devnet/command.ts';
import { PROGRAMS, type ProgramName, WITH_INDEX } from '../../devnet/programs/catalog.ts';
import { type RealChain, startProgram } from '../../devnet/programs/launch.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { sendFromHome } from '../../scripts/browsers/send-from-home.ts';
import { addLocalChain } from '../../scripts/browsers/set-up-wallet.ts';
import { builtInChains } from '../../src/core/chains/built-in.ts';
import type { Chain } from '../../src/core/chains/index.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { changeStake, claimRewards, useBuiltInChain, voteYes } from '../support/tasks.ts';
import { walletWith } from '../support/wallet.ts';

// The built extension on each real program, one after the other, and judged by that program's own command line.

const { mnemonic: phrase } = newAccount('cosmos');
let browser: Browser;
let page: Page;

beforeAll(async () => {
  ({ browser, page } = await walletWith(BROWSERS[0], { phrase, chains: [] }));
});

const OWN_SETTINGS: Partial<Record<ProgramName, Partial<Chain>>> = {
  evm: {
    coinType: 60,
    keyType: 'ethsecp256k1',
    pubKeyTypeUrl: '/cosmos.evm.crypto.v1.ethsecp256k1.PubKey',
    // Far below what the chain takes, so nothing lands unless its fee market is read.
    feeTokens: [{ denom: 'atest', low: '1', average: '2', high: '3' }],
  },
};

describe.each(Object.keys(PROGRAMS) as ProgramName[])('%s', (name) => {
  const { chainId, token } = PROGRAMS[name];
  const { denom, symbol } = token;
  const whole = 10n ** BigInt(token.decimals);
  const hashes: string[] = [];
  let chain: RealChain;
  let address: string;
  let proposal: Promise<bigint>;

  beforeAll(async () => {
    const settings = name === 'celestia' ? WITH_INDEX : undefined;
    chain = await startProgram(name, {
      mnemonics: [phrase, newAccount('cosmos').mnemonic],
      votingSeconds: 3600,
      settings,
    });
    [{ address }] = chain.accounts;
    proposal = chain.propose('A title');
    proposal.catch(() => {});
    if (builtInChains().some(({ id }) => id === chainId)) await useBuiltInChain(page, chain);
    else await addLocalChain(page, walletChain(chain, OWN_SETTINGS[name]), chain);
  });
  afterAll(async () => {
    if (chain) await Promise.all([page.call('chains.switch', { chainId, enabled: false }), chain.stop()]);
  });

  const held = async (owner: string, height?: bigint) => (await chain.balances(owner, height))[denom];
  const stake = (action: 'Stake' | 'Unstake', amount: string) =>
    changeStake(page, { chainId, validator: chain.validator.operatorAddress }, action, amount);

  async function succeeded(hash: string) {
    hashes.push(hash);
    const found = await chain.query('tx', hash);
    expect(found.code).toBe(0);
    return { ...found, height: BigInt(found.height), fee: BigInt(found.tx.auth_info.fee.amount[0].amount) };
  }

  /** The wallet's proven rewards, once there are some from `after` on, held to the node's at the same height. */
  async function expectRewardsOfNode(after: bigint) {
    const read = async () => (await page.call('staking.rewards', { chainId, address, fresh: true })).last;
    let last = await read();
    await expect
      .poll(async () => {
        last = await read();
        return last && last.basis.height >= after && last.value.total.length > 0;
      })
      .toBe(true);
    expect(last.basis.kind).toBe('proven');
    const total = Object.fromEntries(last.value.total.map((coin) => [coin.denom, coin.amount]));
    expect(total).toEqual(await chain.rewards(address, last.basis.height));
  }

  test('the phrase gives the program’s own address, and its balance is proven', async () => {
    await page.go(`/receive?chainId=${chainId}`);
    await expect.poll(async () => (await page.text()).replace(/\s/g, '')).toContain(address);
    await page.go('/');
    await page.waitForText(new RegExp(`1000 ${symbol}\\s+Proven`));
    expect(await held(address)).toBe(1000n * whole);
  });

  test('a send in amino mode arrives to the last base unit, and what is left is proven', async () => {
    const to = chain.accounts[1].address;
    const hash = await sendFromHome(page, {
      to,
      amount: `1.${'1'.padStart(token.decimals, '0')}`,
      async inReview() {
        await page.click('button', 'Advanced');
        await page.select('Sign mode', 'amino');
        await page.click('button', 'Apply');
      },
    });
    const { tx, height } = await succeeded(hash);
    expect(tx.auth_info.signer_infos[0].mode_info.single.mode).toBe('SIGN_MODE_LEGACY_AMINO_JSON');
    expect(await held(to, height)).toBe(1001n * whole + 1n);
    const amount = await held(address, height);
    await expect
      .poll(() => page.call('balances.view', { chainId, address, fresh: true }))
      .toMatchObject({ last: { value: { coins: [{ denom, amount }] }, basis: { kind: 'proven' } } });
  });

  test('it stakes in direct mode, and proves the rewards that the node names', async () => {
    const { tx, height } = await succeeded(await stake('Stake', '900'));
    expect(tx.auth_info.signer_infos[0].mode_info.single.mode).toBe('SIGN_MODE_DIRECT');
    expect(await chain.query('staking', 'delegations', address)).toMatchObject({
      delegation_responses: [{ balance: { denom, amount: `${900n * whole}` } }],
    });
    await expectRewardsOfNode(height);
    await page.go('/stake');
    await page.waitForText(new RegExp(`Staked 900 ${symbol} Proven.*Rewards \\d`, 's'));
  });

  test('it votes', async () => {
    const id = await proposal;
    await succeeded(await voteYes(page, chainId, id));
    const cast = await chain.query('gov', 'vote', `${id}`, address);
    expect((cast.vote ?? cast).options).toMatchObject([{ option: expect.toBeOneOf(['VOTE_OPTION_YES', 1]) }]);
  });

  test.runIf(name === 'celestia')('its rewards stay right after a top-up and after a full unstake', async () => {
    await expectRewardsOfNode((await succeeded(await stake('Stake', '1'))).height);
    await expectRewardsOfNode((await succeeded(await stake('Unstake', '901'))).height);
  });

  test('it claims', async () => {
    const { height, fee } = await succeeded(await claimRewards(page));
    const [before, after, owed] = await Promise.all([
      held(address, height - 1n),
      held(address, height),
      chain.rewards(address, height - 1n),
    ]);
    expect(owed[denom]).toBeGreaterThan(0n);
    // The claim's own block adds its share first. A chain with a fee market may give some of the fee back.
    expect(after - before + fee).toBeGreaterThanOrEqual(owed[denom]);
    expect((await chain.rewards(address, height))[denom] ?? 0n).toBe(0n);
  });

  test('Activity lists all of it, proven', async () => {
    await page.go(`/activity?chainId=${chainId}`);
    const allRows = () =>
      page.evaluate(() => [...document.querySelectorAll('.activity-row')].map((row) => row.textContent));
    const rows = async () => (await allRows()).filter((row) => !row.startsWith('Genesis'));
    await expect.poll(rows).toHaveLength(hashes.length);
    const listed = await rows();
    expect(listed.join()).toMatch(/Claimed rewards.*Voted.*Staked.*900.*Sent/s);
    // On SDK 0.45 a claim's result holds no amount, so that is only the node's word.
    const marked = listed.filter((row) => /not proven/i.test(row));
    expect(marked).toEqual(name === 'sdk-0.45' ? [listed[0]] : []);
  });

  test.runIf(process.platform === 'linux')('the program listens and connects only on loopback', async () => {
    const all = await runCommand('ss', ['--no-header', '--tcp', '--udp', '--all', '--numeric', '--processes']);
    const sockets = all.split('\n').flatMap((line) => (line.includes(`pid=${chain.pid},`) ? [line.split(/\s+/)] : []));
    expect(sockets.filter(([, state]) => state === 'LISTEN')).toHaveLength(name === 'celestia' ? 4 : 2);
    for (const [, state, , , local, peer] of sockets) {
      expect(local).toMatch(/^127\.0\.0\.1:/);
      if (state !== 'LISTEN') expect(peer).toMatch(/^127\.0\.0\.1:/);
    }
  });

  test('once stopped, its process is gone', async () => {
    await chain.stop();
    expect(() => process.kill(chain.pid, 0)).toThrow('ESRCH');
  });
});

test('the wallet called nothing but loopback', async () => {
  const urls = (await browser.backgroundRequests()).filter((url) => /^(http|ws)/.test(url));
  expect([...new Set(urls.map((url) => new URL(url).hostname))]).toEqual(['127.0.0.1']);
});

import { expect, test } from 'vitest';
import { devnet } from '../support/devnet.ts';

test('genesis records the version of every module, IBC among them', async () => {
  const { module_versions } = await devnet.cli.query('upgrade', 'module-versions');
  const versions = Object.fromEntries(module_versions.map(({ name, version }) => [name, version]));
  const modules = 'auth vesting bank staking slashing distribution mint gov authz feegrant evidence upgrade';
  expect(Object.keys(versions)).toEqual(expect.arrayContaining(modules.split(' ')));
  expect(versions).toMatchObject({ ibc: '8', transfer: '6' });
});

test('the faucet pays many at once, and the command line spends in the second fee token', async () => {
  const [alice, bob] = await Promise.all([
    devnet.fundedAccount({ usxt: 500n, ufee: 20_000n }),
    devnet.fundedAccount({ agold: 10n ** 20n }),
  ]);
  const send = ['bank', 'send', alice.address, bob.address, '200usxt', '--gas', '200000', '--fees'];
  await expect(devnet.tx(alice, [...send, '9999ufee'])).rejects.toThrow('insufficient fee');
  await devnet.tx(alice, [...send, '10000ufee']);
  expect(await devnet.balances(alice.address)).toEqual({ usxt: 300n, ufee: 10_000n });
  expect(await devnet.balances(bob.address)).toEqual({ usxt: 200n, agold: 10n ** 20n });
});

test('a transaction that fails in its block is reported as failed', async () => {
  const { address } = devnet.newAccount();
  await expect(devnet.fund(address, { unheardof: 1n })).rejects.toThrow('insufficient funds');
});

test('the first state is kept, and REST serves it', async () => {
  const [first] = devnet.accounts;
  const response = await fetch(`${devnet.rest}/cosmos/bank/v1beta1/balances/${first.address}`, {
    headers: { 'x-cosmos-block-height': '2' },
  });
  const { balances } = await response.json();
  expect(balances.map(({ denom }) => denom)).toEqual(devnet.tokens.map(({ denom }) => denom).sort());
});

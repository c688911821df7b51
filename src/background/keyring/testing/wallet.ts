import { expect } from 'vitest';
import { TEST_PHRASE } from '../../../core/keys/testing/signers.ts';
import { contactsRoutes } from '../../contacts/routes.ts';
import { keyringRoutes } from '../routes.ts';
import { browser } from './browser.ts';

const routes = { ...keyringRoutes, ...contactsRoutes };
type Routes = typeof routes;

export const call = <N extends keyof Routes>(name: N, params?: Routes[N]['params']) =>
  routes[name].handle(params) as ReturnType<Routes[N]['handle']>;

export const PASSWORD = 'correct horse';
export const HUB = { id: 'hub-1', name: 'Hub', prefix: 'cosmos', coinType: 118, keyType: 'secp256k1' } as const;

export async function newWallet() {
  await browser.newProfile();
  return call('keyring.create', { password: PASSWORD, source: { kind: 'phrase', phrase: TEST_PHRASE } });
}

export const stateNow = async () => (await call('keyring.status')).state;

export const refused = (attempt: Promise<unknown>, code: string) => expect(attempt).rejects.toMatchObject({ code });

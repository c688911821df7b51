import * as v from 'valibot';
import { parseAddress } from '../../core/chains/index.ts';
import { SIGN_MODES, type SignMode } from '../../core/proto/cosmos/tx.ts';
import { addFile } from '../../core/tx/files/combine.ts';
import { MAX_FILE_BYTES, openTxFile } from '../../core/tx/files/open.ts';
import { REPEATS } from '../../core/tx/review/index.ts';
import { checkSignatures } from '../../core/tx/signing/check.ts';
import { withFee } from '../../core/tx/signing/collect.ts';
import { allChains } from '../chains/index.ts';
import { accountsOn, unlockedRoute } from '../keyring/index.ts';
import { bytesUpTo, noParams, route, TxBytes, text } from '../route.ts';
import { lookUp, lookUpAll } from './look-up.ts';
import { addSavedTx, allSavedTxs, changeSavedTx, loadSavedTx, NewSavedTx, removeSavedTx, Uint64 } from './saved.ts';
import { broadcastSavedTx, repeatsWith, setNumbers, signSavedTx } from './signing.ts';
import { statusOf } from './status.ts';
import { summaryOf } from './summary.ts';

const id = text(64);
const address = text(200);
const numbers = { accountNumber: Uint64, sequence: Uint64 };
const shown = { bodyBytes: TxBytes, authInfoBytes: TxBytes };
/** The warnings of a second payment that the user has ticked. */
const ticked = v.optional(v.pipe(v.array(v.picklist(REPEATS)), v.maxLength(REPEATS.length)), []);
const file = bytesUpTo(MAX_FILE_BYTES + 1);

export const transactionsRoutes = {
  'transactions.list': unlockedRoute(noParams, async () =>
    Promise.all((await allSavedTxs()).map((each) => summaryOf(each.id))),
  ),
  /** The SDK's files name no chain. These are the ones whose addresses occur in it, those that are on first. */
  'transactions.likelyChains': route(v.object({ bodyBytes: TxBytes }), async ({ bodyBytes }) => {
    const words = new TextDecoder().decode(bodyBytes).toLowerCase();
    const all = (await allChains()).toSorted((a, b) => Number(b.enabled) - Number(a.enabled));
    const likely = all.filter(({ chain }) => [1, 'valoper1'].some((end) => words.includes(chain.prefix + end)));
    return (likely.length ? likely : all).map(({ chain }) => ({ id: chain.id, name: chain.name }));
  }),
  'transactions.add': unlockedRoute(NewSavedTx, addSavedTx),
  'transactions.get': route(v.object({ id }), async (params) => {
    const { savedTx, chain, enabled } = await loadSavedTx(params.id);
    // What would stop the screen from being drawn, such as a key of an unknown kind, is refused here with its reason.
    checkSignatures(chain, savedTx);
    const accounts = await accountsOn(chain);
    return { draft: savedTx, chain, enabled, accounts, status: await statusOf(params.id, chain, savedTx) };
  }),
  'transactions.remove': unlockedRoute(v.object({ id }), (params) => removeSavedTx(params.id)),
  'transactions.lookUp': route(v.object({ id, again: v.optional(v.boolean()) }), (params) =>
    lookUp(params.id, params.again),
  ),
  'transactions.lookUpAll': unlockedRoute(noParams, lookUpAll),
  'transactions.repeatsWith': route(v.object({ id, address, sequence: Uint64 }), (params) =>
    repeatsWith(params.id, params.address, params.sequence),
  ),
  'transactions.setOffline': route(v.object({ id, offline: v.boolean() }), ({ id, offline }) =>
    changeSavedTx(id, (savedTx) => ({ ...savedTx, offline })),
  ),
  'transactions.setNumbers': route(v.object({ id, address, ...numbers, ticked }), ({ id, ticked, ...given }) =>
    setNumbers(id, given, ticked),
  ),
  'transactions.setFee': route(
    v.object({ id, denom: text(128), amount: v.pipe(v.bigint(), v.minValue(0n)), gasLimit: Uint64, payer: address }),
    ({ id, denom, amount, gasLimit, payer }) =>
      changeSavedTx(id, (savedTx, chain) =>
        withFee(chain, savedTx, {
          amount: amount ? [{ denom, amount }] : [],
          gasLimit,
          payer: parseAddress(payer, chain),
        }),
      ),
  ),
  'transactions.sign': route(
    v.object({
      id,
      accountId: id,
      address,
      mode: v.picklist(Object.keys(SIGN_MODES) as SignMode[]),
      shown: v.object({ ...shown, ...numbers }),
      ticked,
    }),
    signSavedTx,
  ),
  'transactions.broadcast': route(v.object({ id, shown: v.object(shown), ticked }), (params) =>
    broadcastSavedTx(params.id, params.shown, params.ticked),
  ),
  'transactions.combine': route(v.object({ id, file }), (params) =>
    changeSavedTx(params.id, (savedTx, chain) => addFile(chain, savedTx, openTxFile(params.file))),
  ),
};

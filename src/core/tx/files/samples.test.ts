import { expect, test } from 'vitest';
import { fromBase64, fromUtf8 } from '../../bytes.ts';
import { TxRaw } from '../../proto/cosmos/tx.ts';
import { checkSignatures } from '../signing/check.ts';
import { ALICE, CHAIN } from '../testing/cast.ts';
import { addFile } from './combine.ts';
import { openTxFile } from './open.ts';

// One payment in each of the SDK's forms, as Sextant first exported it. These must go on opening, so they are never edited.
const BASE64 =
  'CqEBCpABChwvY29zbW9zLmJhbmsudjFiZXRhMS5Nc2dTZW5kEnAKLWNvc21vczEweGNxcHpya3k2ZWZmMmc1MnFkeWU1M3hrazlqeGt2cnBxNnVxchItY29zbW9zMWEwcXd1emUyaDg1enc3bnFwc2ozZ2EwejlnZXlyZ3dwaGw4ajZ3GhAKBXVhdG9tEgcxNTAwMDAwEgpmw7xyIE1pZXRlGFoSZgpQCkYKHy9jb3Ntb3MuY3J5cHRvLnNlY3AyNTZrMS5QdWJLZXkSIwohAxuExVZ7EmRAmV0+1aq6BWXXHhg0YEgZ/5wX9enV3QePEgQKAggBGAQSEgoMCgV1YXRvbRIDNTAwEMCaDBpAR0sqGa6/QsK+xRThhndY8I3NCcwoRCngSKIGnfdG8Bk6iQ8VdRRqxNRXMFRgj3fI4hagOKpBoHBJJhVX5UTUEg==';
const SIGNED =
  '{"body":{"messages":[{"@type":"/cosmos.bank.v1beta1.MsgSend","from_address":"cosmos10xcqpzrky6eff2g52qdye53xkk9jxkvrpq6uqr","to_address":"cosmos1a0qwuze2h85zw7nqpsj3ga0z9geyrgwphl8j6w","amount":[{"denom":"uatom","amount":"1500000"}]}],"memo":"für Miete","timeout_height":"90","extension_options":[],"non_critical_extension_options":[]},"auth_info":{"signer_infos":[{"public_key":{"@type":"/cosmos.crypto.secp256k1.PubKey","key":"AxuExVZ7EmRAmV0+1aq6BWXXHhg0YEgZ/5wX9enV3QeP"},"mode_info":{"single":{"mode":"SIGN_MODE_DIRECT"}},"sequence":"4"}],"fee":{"amount":[{"denom":"uatom","amount":"500"}],"gas_limit":"200000","payer":"","granter":""},"tip":null},"signatures":["R0sqGa6/QsK+xRThhndY8I3NCcwoRCngSKIGnfdG8Bk6iQ8VdRRqxNRXMFRgj3fI4hagOKpBoHBJJhVX5UTUEg=="]}';
const UNSIGNED =
  '{"body":{"messages":[{"@type":"/cosmos.bank.v1beta1.MsgSend","from_address":"cosmos10xcqpzrky6eff2g52qdye53xkk9jxkvrpq6uqr","to_address":"cosmos1a0qwuze2h85zw7nqpsj3ga0z9geyrgwphl8j6w","amount":[{"denom":"uatom","amount":"1500000"}]}],"memo":"für Miete","timeout_height":"90","extension_options":[],"non_critical_extension_options":[]},"auth_info":{"signer_infos":[],"fee":{"amount":[{"denom":"uatom","amount":"500"}],"gas_limit":"200000","payer":"","granter":""},"tip":null},"signatures":[]}';
const SIGNATURE =
  '{"signatures":[{"public_key":{"@type":"/cosmos.crypto.secp256k1.PubKey","key":"AxuExVZ7EmRAmV0+1aq6BWXXHhg0YEgZ/5wX9enV3QeP"},"data":{"single":{"mode":"SIGN_MODE_DIRECT","signature":"R0sqGa6/QsK+xRThhndY8I3NCcwoRCngSKIGnfdG8Bk6iQ8VdRRqxNRXMFRgj3fI4hagOKpBoHBJJhVX5UTUEg=="}},"sequence":"4"}]}';
const AUX =
  '{"address":"cosmos10xcqpzrky6eff2g52qdye53xkk9jxkvrpq6uqr","sign_doc":{"body_bytes":"CpABChwvY29zbW9zLmJhbmsudjFiZXRhMS5Nc2dTZW5kEnAKLWNvc21vczEweGNxcHpya3k2ZWZmMmc1MnFkeWU1M3hrazlqeGt2cnBxNnVxchItY29zbW9zMWEwcXd1emUyaDg1enc3bnFwc2ozZ2EwejlnZXlyZ3dwaGw4ajZ3GhAKBXVhdG9tEgcxNTAwMDAwEgpmw7xyIE1pZXRlGFo=","public_key":{"@type":"/cosmos.crypto.secp256k1.PubKey","key":"AxuExVZ7EmRAmV0+1aq6BWXXHhg0YEgZ/5wX9enV3QeP"},"chain_id":"test-1","account_number":"18446744073709551615","sequence":"4","tip":null},"mode":"SIGN_MODE_DIRECT_AUX","sig":"xwG/nVBgskrY05NbZQ4PN1TO0ib3fF60D+Fao+ER+j4vuh/1+Ib2j2stUbeMt0wsQUqukLm1Nxml/9puCfKW+g=="}';

const tx = TxRaw.decode(fromBase64(BASE64));
const signers = [{ address: ALICE.address, accountNumber: 2n ** 64n - 1n }];

function transactionIn(text: string) {
  const file = openTxFile(fromUtf8(text));
  return file.kind === 'transaction' ? file : expect.unreachable();
}

test.each(Object.entries({ BASE64, SIGNED }))('%s opens, with a signature that holds', (_, text) => {
  const file = transactionIn(text);
  expect(file.tx).toEqual(tx);
  expect(checkSignatures(CHAIN, { ...file, signers })).toMatchObject([{ complete: true }]);
});

test('the unsigned file and the signature together give the same bytes', () => {
  const unsigned = { ...transactionIn(UNSIGNED), signers };
  expect(addFile(CHAIN, unsigned, openTxFile(fromUtf8(SIGNATURE))).tx).toEqual(tx);
});

test('the aux signature opens, and holds', () => {
  const file = transactionIn(AUX);
  expect(file).toMatchObject({ chainId: CHAIN.id, tx: { bodyBytes: tx.bodyBytes }, signers });
  expect(checkSignatures(CHAIN, file)).toMatchObject([{ keys: [{ mode: 'direct-aux', verdict: 'valid' }] }]);
});

import * as v from 'valibot';
import { SIGNATURE_BYTES } from '../../core/keys/public-key.ts';
import { unlockedRoute } from '../keyring/index.ts';
import { bytesUpTo, noParams, route, text } from '../route.ts';
import { cancelSigning, completeSigning, signaturesWanted } from './pipeline.ts';

const id = text(40);

/** For a wallet page that talks to a device. None of them starts a request, or reaches a key. */
export const signingRoutes = {
  'signing.wanted': unlockedRoute(noParams, signaturesWanted),
  /** `r‖s`, with a low `s`. It gives what the call that asked for the signature gives. */
  'signing.complete': unlockedRoute(v.object({ id, signature: bytesUpTo(SIGNATURE_BYTES) }), (params) =>
    completeSigning(params.id, params.signature),
  ),
  'signing.cancel': route(v.object({ id }), (params) => cancelSigning(params.id)),
};

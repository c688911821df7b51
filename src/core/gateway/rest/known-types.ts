import { toBase64 } from '../../bytes.ts';
import { Fault } from '../../fault.ts';
import { Tx } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { ACCOUNT_TYPES } from '../../state/account-types.ts';
import { ExecLegacyContent } from '../../state/gov-types.ts';
import { DECLARED_TYPES, TYPES } from '../../tx/registry.ts';
import { TendermintClientState } from '../queries/ibc-types.ts';

const IN_REPLIES = [...ACCOUNT_TYPES, ExecLegacyContent, TendermintClientState, Tx];
const inReplies = p.registry(IN_REPLIES);

export const KNOWN_MESSAGES: p.Message[] = [...IN_REPLIES, ...DECLARED_TYPES];

/** What an `Any` in a REST reply may hold. */
export const KNOWN_TYPES: p.Registry = {
  ...TYPES,
  byTypeUrl: (url) => inReplies.byTypeUrl(url) ?? TYPES.byTypeUrl(url),
};

function readOrKeep(url: string): p.Message {
  const type = KNOWN_TYPES.byTypeUrl(url);
  const kept: Pick<p.Message<Uint8Array>, 'decode' | 'toJson'> = {
    decode: (bytes) => bytes,
    toJson(bytes, context) {
      try {
        if (type) return type.toJson(type.decode(bytes), context);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
      }
      return { undecoded: toBase64(bytes) };
    },
  };
  return kept as unknown as p.Message;
}

/** For writing JSON only. What cannot be read is given as its type and its bytes, so it hides nothing beside it. */
export const ANY_TYPES: p.Registry = { ...KNOWN_TYPES, byTypeUrl: readOrKeep };

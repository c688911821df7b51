import * as p from '../../proto/index.ts';
import { readSigningInfo, readSlashingParams, SigningInfo, SLASHING, SlashingParams } from '../../state/slashing.ts';
import { decodeStored, keyOf } from '../../state/stored.ts';
import { found } from '../errors.ts';
import { asksPage, PAGED, paged } from './paging.ts';
import { service, validator } from './query.ts';

const query = service('cosmos.slashing.v1beta1');

export const SLASHING_QUERIES = [
  query('Params', 'params', {}, { params: p.field(1, SlashingParams) }, async (state) => ({
    params: await readSlashingParams(state),
  })),
  query(
    'SigningInfo',
    'signing_infos/{cons_address}',
    { consAddress: validator(1) },
    { valSigningInfo: p.field(1, SigningInfo) },
    async (state, { consAddress }) => ({
      valSigningInfo: found(
        await readSigningInfo(state, consAddress),
        `SigningInfo not found for validator ${consAddress}`,
      ),
    }),
  ),
  query(
    'SigningInfos',
    'signing_infos',
    asksPage(1),
    { info: p.repeated(1, SigningInfo), ...PAGED },
    (state, request) =>
      paged(
        'info',
        { store: state.module(SLASHING), prefix: keyOf(0x01), item: ({ value }) => decodeStored(SigningInfo, value) },
        request.pagination,
      ),
  ),
];

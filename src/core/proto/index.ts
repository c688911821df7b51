// Used as `import * as p`, so that a declaration reads like a .proto file.
export { fromJson, registry, toJson } from './json.ts';
export type { Infer, Json, Kind, Message, Registry } from './kind.ts';
export { field, lazy, message, optional, repeated } from './message.ts';
export { readRecords, readVarint, writeVarint } from './records.ts';
export {
  bool,
  bytes,
  DEC_ONE,
  dec,
  enumeration,
  formatDec,
  int,
  int32,
  int64,
  parseDec,
  sfixed64,
  string,
  uint32,
  uint64,
} from './scalars.ts';
export { Any, Coin, DecCoin, duration, pack, timestamp, unpack } from './well-known.ts';

import descriptor from 'protobufjs/ext/descriptor.js';
import { expect, test } from 'vitest';
import { KNOWN_MESSAGES } from '../../core/gateway/rest/known-types.ts';
import { ENDPOINTS } from '../../core/gateway/services/index.ts';
import { descriptorsOf } from './descriptors.ts';

const { byName, bySymbol } = descriptorsOf(ENDPOINTS, KNOWN_MESSAGES);

test('no file imports itself, by any way round', () => {
  for (const file of byName.values()) {
    const reached = new Set(file.imports);
    for (const { imports } of reached) for (const each of imports) reached.add(each);
    expect(reached.has(file), file.name).toBe(false);
  }
});

test('each type that a field holds is named in full, and is in its file or in one that it imports', () => {
  const fieldsIn = ({ field, nestedType }) => [...field, ...nestedType.flatMap(fieldsIn)];
  for (const { bytes } of byName.values()) {
    const { name, dependency, messageType } = descriptor.FileDescriptorProto.decode(bytes);
    for (const { typeName } of messageType.flatMap(fieldsIn).filter((field) => field.typeName)) {
      expect([name, ...dependency], typeName).toContain(bySymbol.get(typeName.slice(1))?.name);
    }
  }
});

test('fields have the names that the SDK gives them', () => {
  const { messageType } = descriptor.FileDescriptorProto.decode(bySymbol.get('tendermint.types.Commit').bytes);
  const namesOf = (type: string) => messageType.find(({ name }) => name === type).field.map(({ name }) => name);
  expect(namesOf('Commit')).toEqual(['height', 'round', 'block_id', 'signatures']);
  expect(namesOf('CommitSig')).toEqual(['block_id_flag', 'validator_address', 'timestamp', 'signature']);
});

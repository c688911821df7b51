import protobuf from 'protobufjs';
import { snakeCase } from '../core/gateway/rest/queries.ts';
import type * as p from '../core/proto/index.ts';

/** Adds the messages that its fields hold to `reached`. */
function describe({ fields }: p.Message, reached: Set<p.Message>): protobuf.IType {
  const described: Record<string, protobuf.IField & { protoName: string }> = {};
  const oneofs: Record<string, protobuf.IOneOf> = {};
  for (const [key, { number, label, kind, oneof, name }] of Object.entries(fields)) {
    const type = kind.protoType();
    const isScalar = typeof type === 'string';
    if (!isScalar) reached.add(type);
    // Protobuf gives an optional scalar its presence through a `oneof` of its own.
    const isOptionalScalar = isScalar && label === 'optional' && !oneof;
    described[key] = {
      id: number,
      protoName: name ?? snakeCase(key),
      type: isScalar ? type : `.${type.name}`,
      ...(label === 'repeated' && { rule: 'repeated' }),
      ...(isOptionalScalar && { options: { proto3_optional: true } }),
    };
    const group = isOptionalScalar ? `_${key}` : oneof;
    if (group) oneofs[group] = { oneof: [...(oneofs[group]?.oneof ?? []), key] };
  }
  return { fields: described, oneofs };
}

/**
 * The declarations as protobufjs types, with every message that they hold. A field has the name of its property, and an
 * enumeration is an `int32`. Two declarations of one name must agree.
 */
export function protobufRootOf(declarations: readonly p.Message[]): protobuf.Root {
  const types = new Map<string, protobuf.IType>();
  const reached = new Set(declarations);
  for (const declaration of reached) {
    const type = describe(declaration, reached);
    if (JSON.stringify(types.get(declaration.name) ?? type) !== JSON.stringify(type)) {
      throw new Error(`${declaration.name} is declared in two ways.`);
    }
    types.set(declaration.name, type);
  }
  const root = new protobuf.Root();
  // Sorted, so that a message comes before those that are named inside it.
  for (const [name, type] of [...types].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const path = name.split('.');
    root.define(path.slice(0, -1)).add(protobuf.Type.fromJSON(path.at(-1) ?? name, type));
  }
  root.resolveAll();
  return root;
}

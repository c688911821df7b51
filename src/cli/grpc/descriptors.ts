import protobuf from 'protobufjs';
import descriptor from 'protobufjs/ext/descriptor.js';
import type * as p from '../../core/proto/index.ts';
import { protobufRootOf } from '../protobufjs-types.ts';

export interface MethodDeclaration {
  /** Such as `/cosmos.bank.v1beta1.Query/Balance`. */
  path: string;
  request: p.Message;
  response: p.Message;
  /** Both ways. */
  streams?: boolean;
}

export interface ProtoFile {
  name: string;
  /** An encoded `FileDescriptorProto`. */
  bytes: Uint8Array;
  imports: Set<ProtoFile>;
}

export interface Descriptors {
  services: string[];
  byName: Map<string, ProtoFile>;
  /** By the full name of a message, a service or a method. */
  bySymbol: Map<string, ProtoFile>;
}

function rootOf(methods: MethodDeclaration[], others: p.Message[]): protobuf.Root {
  const root = protobufRootOf([...methods.flatMap(({ request, response }) => [request, response]), ...others]);
  for (const { path, request, response, streams } of methods) {
    const [, home = '', service = '', method = ''] = /^\/(.+)\.(\w+)\/(\w+)$/.exec(path) ?? [];
    const namespace = root.define(home);
    if (!namespace.get(service)) namespace.add(new protobuf.Service(service));
    const declared = new protobuf.Method(method, 'rpc', `.${request.name}`, `.${response.name}`, streams, streams);
    (namespace.get(service) as protobuf.Service).add(declared);
  }
  root.resolveAll();
  return root;
}

/** One file for each package. `others` are what an `Any` may hold. */
export function descriptorsOf(methods: MethodDeclaration[], others: p.Message[]): Descriptors {
  const root = rootOf(methods, others);
  const found: Descriptors = { services: [], byName: new Map(), bySymbol: new Map() };

  const files = root.toDescriptor('proto3').file.map((described) => {
    const name = `${described.package?.replaceAll('.', '/')}.proto`;
    const file: ProtoFile = { name, bytes: new Uint8Array(), imports: new Set() };
    const used: string[] = [];
    found.byName.set(name, file);

    // protobufjs names a field's type relative to its message, and lists no imports. Strict clients need both in full.
    function visit(message: descriptor.IDescriptorProto, above: string): void {
      const symbol = `${above}.${message.name}`;
      found.bySymbol.set(symbol, file);
      const { fieldsById } = root.lookupType(`.${symbol}`);
      for (const field of message.field ?? []) {
        const held = fieldsById[field.number ?? 0]?.resolvedType?.fullName;
        if (!held) continue;
        field.typeName = held;
        used.push(held);
      }
      for (const nested of message.nestedType ?? []) visit(nested, symbol);
    }
    for (const message of described.messageType ?? []) visit(message, `${described.package}`);
    for (const service of described.service ?? []) {
      const symbol = `${described.package}.${service.name}`;
      found.services.push(symbol);
      found.bySymbol.set(symbol, file);
      for (const method of service.method ?? []) {
        found.bySymbol.set(`${symbol}.${method.name}`, file);
        used.push(`${method.inputType}`, `${method.outputType}`);
      }
    }
    return { described, file, used };
  });

  for (const { described, file, used } of files) {
    for (const name of used) file.imports.add(found.bySymbol.get(name.slice(1)) ?? file);
    file.imports.delete(file);
    const dependency = [...file.imports].map(({ name }) => name);
    file.bytes = descriptor.FileDescriptorProto.encode({ ...described, name: file.name, dependency }).finish();
  }
  return found;
}
